//! Makes it harmless to run a stretch of the program twice: input is recorded and given again,
//! and output that has been written once is not written again.

use std::io;

use tacvm_vm::system_has_room_for;

use crate::run::Console;
use crate::text::diagnostic::Report;

/// All the input and the amount of output so far, and where in them the machine stands.
#[derive(Debug, Default)]
pub(super) struct Tape {
    input: Vec<u8>,
    /// Where in `input` each read ended.
    read_ends: Vec<usize>,
    /// How many bytes of output the user has seen.
    bytes_shown: u64,
    pub head: Head,
}

/// A position on the tape.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Head {
    reads: usize,
    /// The program's notes are among them.
    bytes_written: u64,
    /// How many of those bytes are output.
    pub output_length: u64,
}

impl Tape {
    pub fn forget_output(&mut self) {
        self.bytes_shown = 0;
    }

    /// What the program writes from here on may differ from what it wrote before.
    pub fn forget_later_output(&mut self) {
        self.bytes_shown = self.head.bytes_written;
    }

    pub fn replaying<'a>(&'a mut self, console: &'a mut dyn Console) -> impl Console + 'a {
        Replay { tape: self, console }
    }

    fn is_output_new(&self) -> bool {
        self.head.bytes_written >= self.bytes_shown
    }

    fn pass_output(&mut self, length: usize) {
        self.head.bytes_written += length as u64;
        self.bytes_shown = self.bytes_shown.max(self.head.bytes_written);
    }

    /// Adds one read from the real console to the end of the tape.
    fn record_read(&mut self, console: &mut dyn Console, buffer: &mut [u8]) -> io::Result<()> {
        make_room(&mut self.input, buffer.len())?;
        make_room(&mut self.read_ends, 1)?;
        let length = console.read(buffer)?;
        self.input.extend_from_slice(&buffer[..length]);
        self.read_ends.push(self.input.len());
        Ok(())
    }

    /// The bytes of the read under the head, which then moves past it.
    fn play_read(&mut self) -> &[u8] {
        let index = self.head.reads;
        self.head.reads += 1;
        let start = if index == 0 { 0 } else { self.read_ends[index - 1] };
        &self.input[start..self.read_ends[index]]
    }
}

struct Replay<'a> {
    tape: &'a mut Tape,
    console: &'a mut dyn Console,
}

impl Console for Replay<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.tape.head.reads == self.tape.read_ends.len() {
            self.tape.record_read(self.console, buffer)?;
        }
        let mut recorded = self.tape.play_read();
        io::Read::read(&mut recorded, buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.tape.is_output_new() {
            self.console.write(bytes)?;
        }
        self.tape.pass_output(bytes.len());
        self.tape.head.output_length += bytes.len() as u64;
        Ok(())
    }

    fn note(&mut self, text: &str) {
        if self.tape.is_output_new() {
            self.console.note(text);
        }
        self.tape.pass_output(text.len());
    }

    fn tick(&mut self) -> io::Result<()> {
        self.console.tick()
    }

    fn report(&mut self, report: &Report) {
        self.console.report(report);
    }
}

/// Grows a part of the tape, unless that would leave no memory to report an error with.
fn make_room<T>(recording: &mut Vec<T>, extra: usize) -> io::Result<()> {
    if recording.capacity() - recording.len() >= extra {
        return Ok(());
    }
    let growth = extra.max(recording.len() / 4);
    if !system_has_room_for(growth * size_of::<T>()) {
        return Err(io::ErrorKind::OutOfMemory.into());
    }
    Ok(recording.try_reserve_exact(growth)?)
}
