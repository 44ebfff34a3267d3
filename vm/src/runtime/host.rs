//! The two ways in which a machine meets the outside: it calls its host, and it stops.

use std::io;

use super::memory::OutOfMemory;
use super::{Fault, Warning};
use crate::ir::{Cell, Span};

/// The world outside a program.
pub trait Host {
    /// Reads input, as [`io::Read::read`] does. After [`io::ErrorKind::Interrupted`] the machine
    /// checks its limits and asks again.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize>;

    /// Takes the output of one instruction. The machine does not buffer.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Takes a warning about the statement at `pc`, each time that it applies.
    fn warn(&mut self, warning: Warning, pc: usize, span: Span) -> io::Result<()>;

    /// Takes text that the program shows to its author, and that is not its output.
    fn note(&mut self, _text: &str) {}

    /// Called many times a second while the program runs, so that a host which buffers output can
    /// pass it on. An error is one of output, and stops the machine.
    fn tick(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Why a machine is not running. It stands at the instruction that it did not complete.
#[derive(Debug)]
pub enum Stop {
    /// The program ended, with its entry point's result or zero.
    Finished(Cell),
    Fault(Fault),
    StepLimit,
    TimeLimit,
    Interrupted,
    Input(io::Error),
    Output(io::Error),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl From<OutOfMemory> for Stop {
    fn from(error: OutOfMemory) -> Self {
        match error {
            OutOfMemory::Limit => Self::Fault(Fault::OutOfMemory),
            OutOfMemory::Refused => Self::Fault(Fault::MemoryRefused),
        }
    }
}
