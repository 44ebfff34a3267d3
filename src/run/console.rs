//! The world outside a running program.
//!
//! A user of the library supplies a [`Console`]. The machine wants a [`Host`], which knows nothing
//! of sources or reports, and [`Adapter`] makes the one into the other.

use std::io;

use tacvm_vm::tac::Warning;
use tacvm_vm::{Host, Span};

use super::observe::Observer;
use crate::text::Sources;
use crate::text::diagnostic::{Diagnostic, MAX_SHOWN, Report};

/// A running program's input and output.
pub trait Console {
    /// Reads input, as [`io::Read::read`] does. Returning [`io::ErrorKind::Interrupted`] now and
    /// then lets the limits stop a program that waits.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize>;

    /// Takes output. It comes in small pieces, so a file is best buffered.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Takes messages that arise during the run.
    fn report(&mut self, _report: &Report) {}

    /// Takes other text that is meant for the user and is not the program's output.
    fn note(&mut self, _text: &str) {}

    /// Called many times a second while the program runs, so that a console which buffers output
    /// can pass it on. An error is one of output, and stops the program.
    fn tick(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A [`Console`] as the machine's host. It reports a warning only the first time that an
/// instruction gives it.
pub(crate) struct Adapter<'a> {
    console: &'a mut dyn Console,
    sources: &'a Sources,
    warned: &'a mut Warned,
    /// Whether the program's notes, such as those of IFJcode's `DPRINT`, are dropped.
    pub is_silent: bool,
}

/// The warnings that a machine has given.
#[derive(Debug, Default)]
pub(crate) struct Warned {
    /// For each instruction, a bit for each kind of warning that it has given.
    kinds: Vec<u32>,
    count: usize,
}

impl Warned {
    /// Counts a warning, unless the instruction at `pc` has given one of its kind before.
    /// Returns whether it was counted.
    fn add(&mut self, warning: &Warning, pc: usize) -> bool {
        if let Some(kind) = warning.kind() {
            if self.kinds.len() <= pc {
                self.kinds.resize(pc + 1, 0);
            }
            let bit = 1 << kind;
            if self.kinds[pc] & bit != 0 {
                return false;
            }
            self.kinds[pc] |= bit;
        }
        self.count += 1;
        true
    }
}

impl<'a> Adapter<'a> {
    pub fn new(console: &'a mut dyn Console, sources: &'a Sources, warned: &'a mut Warned) -> Self {
        Self { console, sources, warned, is_silent: false }
    }

    /// Says how many warnings were not shown.
    pub fn finish(self) {
        if self.warned.count > MAX_SHOWN {
            let omitted = self.warned.count - MAX_SHOWN;
            self.console.report(&Report::omitted_warnings(self.sources, omitted));
        }
    }
}

impl Observer for Adapter<'_> {
    fn console(&mut self) -> &mut dyn Console {
        self.console
    }
}

impl Host for Adapter<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.console.read(buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.console.write(bytes)
    }

    fn note(&mut self, text: &str) {
        if !self.is_silent {
            self.console.note(text);
        }
    }

    fn tick(&mut self) -> io::Result<()> {
        self.console.tick()
    }

    fn warn(&mut self, warning: Warning, pc: usize, span: Span) -> io::Result<()> {
        let is_new = self.warned.add(&warning, pc);
        if is_new && self.warned.count <= MAX_SHOWN {
            let warning = Diagnostic::warning(span, warning.to_string()).maybe_hint(warning.hint());
            self.console.report(&Report::single(self.sources, warning));
        }
        Ok(())
    }
}

/// A console that reads from a slice, and keeps what it is given.
pub(crate) struct MemoryConsole<'a> {
    input: &'a [u8],
    pub output: Vec<u8>,
    pub warnings: Vec<Report>,
    capacity: usize,
}

impl<'a> MemoryConsole<'a> {
    /// Output past `capacity` bytes is an error.
    pub fn new(input: &'a [u8], capacity: usize) -> Self {
        Self { input, output: Vec::new(), warnings: Vec::new(), capacity }
    }
}

impl Console for MemoryConsole<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        io::Read::read(&mut self.input, buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let room = self.capacity - self.output.len();
        let kept = &bytes[..bytes.len().min(room)];
        self.output.try_reserve(kept.len())?;
        self.output.extend_from_slice(kept);
        if bytes.len() > room {
            let reason = format!("it is longer than {} bytes", self.capacity);
            return Err(io::Error::new(io::ErrorKind::QuotaExceeded, reason));
        }
        Ok(())
    }

    fn report(&mut self, report: &Report) {
        self.warnings.push(report.clone());
    }
}
