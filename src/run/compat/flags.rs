//! TAC 0.11's flags. They work with and without `--compat`, and do nothing in other languages.

use std::io;

use tacvm_vm::tac::compat_texts;
use tacvm_vm::{Host, Machine};

/// TAC 0.11's flags. All of them write to the program's output.
#[derive(Clone, Copy, Debug, Default)]
pub struct TacFlags {
    /// `-v`: names each phase.
    pub verbose: bool,
    /// `-d`: lists the table and the code before running.
    pub listing: bool,
    /// `-l`: adds the labels to the listing.
    pub labels: bool,
    /// `-s`: lists each instruction before it runs.
    pub step: bool,
}

impl TacFlags {
    /// Writes what comes before the program's own output.
    pub(in crate::run) fn announce_run(
        self,
        machine: &Machine,
        host: &mut dyn Host,
    ) -> io::Result<()> {
        let Some(unit) = machine.image().tac() else { return Ok(()) };
        if self.verbose {
            host.write(b"parsing...\ncompiling...\n")?;
        }
        if self.listing {
            compat_texts::listing(unit, self.labels, |bytes| host.write(bytes))?;
        }
        if self.verbose {
            host.write(b"running...\n")?;
        }
        Ok(())
    }

    /// Writes what comes before the next instruction.
    pub(in crate::run) fn announce_step(
        self,
        machine: &Machine,
        host: &mut dyn Host,
    ) -> io::Result<()> {
        if self.step
            && !machine.is_at_end()
            && let Some(unit) = machine.image().tac()
        {
            host.write(compat_texts::line(unit, machine.pc()).as_bytes())?;
        }
        Ok(())
    }
}
