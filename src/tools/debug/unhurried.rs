//! A console for the work that cannot be put aside: going backwards, and evaluating expressions.

use std::io;

use crate::run::Console;
use crate::text::diagnostic::Report;

/// Passes everything on, but takes no notice when a tick asks for a pause.
pub(super) struct Unhurried<'a>(pub &'a mut dyn Console);

impl Console for Unhurried<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write(bytes)
    }

    fn report(&mut self, report: &Report) {
        self.0.report(report);
    }

    fn note(&mut self, text: &str) {
        self.0.note(text);
    }

    fn tick(&mut self) -> io::Result<()> {
        match self.0.tick() {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(()),
            result => result,
        }
    }
}
