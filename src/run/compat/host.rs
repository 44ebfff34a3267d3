//! The machine's host under `--compat`.

use std::io;

use tacvm_vm::tac::{Warning, compat_texts};
use tacvm_vm::{Host, Span, Tag};

use super::{Position, TacFlags};
use crate::run::Console;
use crate::run::observe::Observer;
use crate::text::SourceText;

/// Writes each type warning into the program's output, every time, as TAC 0.11 does.
pub(super) struct CompatHost<'a> {
    pub console: &'a mut dyn Console,
    pub source: &'a SourceText,
    pub flags: TacFlags,
}

impl CompatHost<'_> {
    /// TAC 0.11 leaves its stream in hexadecimal after it has written an address, which `-s` and
    /// `-d` do too. The numbers in a warning then come out that way.
    fn is_hexadecimal(&self, last_printed: Option<Tag>) -> bool {
        if self.flags.step {
            return true;
        }
        match last_printed {
            Some(tag) => tag == Tag::Addr,
            None => self.flags.listing,
        }
    }
}

impl Observer for CompatHost<'_> {
    fn console(&mut self) -> &mut dyn Console {
        self.console
    }
}

impl Host for CompatHost<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.console.read(buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.console.write(bytes)
    }

    fn tick(&mut self) -> io::Result<()> {
        self.console.tick()
    }

    fn warn(&mut self, warning: Warning, _: usize, span: Span) -> io::Result<()> {
        let Warning::Type { mismatch, last_printed, .. } = warning else { return Ok(()) };
        let Position { line, column } = Position::of(span, self.source);
        let place = if self.is_hexadecimal(last_printed) {
            format!("{line:x},{column:x}")
        } else {
            format!("{line},{column}")
        };
        let message = compat_texts::warning(mismatch);
        let text = format!("warning: {}({place}): {message}\n", self.source.name());
        self.write(text.as_bytes())
    }
}
