//! Runs programs again and again on one input, and records what they print.

use std::io::{self, ErrorKind, Read};

use super::lines::is_blank;
use super::visible::LONGEST_CHARACTER;
use crate::compile::Program;
use crate::run::{Console, Ending, Outcome, Settings};
use crate::text::diagnostic::{Report, Severity};

/// How much output is compared. A program that writes more is taken to be endless.
const MOST_OUTPUT: usize = 64 << 20;
/// How much input is kept for the later runs.
const MOST_INPUT: usize = 64 << 20;
/// How far the TAC's output may exceed twice the source's. All the excess is blanks and line
/// ends, so this is what stops a loop that prints only those.
const MOST_EXCESS: usize = 1 << 20;

/// One side's run.
pub(super) struct Recording<'a> {
    /// What the side is called in a finding.
    pub name: &'static str,
    pub program: &'a Program,
    pub output: Vec<u8>,
    pub warnings: Vec<Report>,
    pub outcome: Outcome,
}

impl Recording<'_> {
    pub fn has_finished(&self) -> bool {
        self.outcome.ending() == Ending::Finished
    }

    /// Its fault, or the instruction by which it ended early. Empty if it just ran to its end.
    pub fn last_place(&self) -> Report {
        if !self.has_finished() {
            return self.outcome.report().clone();
        }
        let message = format!("the {} ends here, with status {}", self.name, self.outcome.status());
        self.outcome.exit_place.reworded(Severity::Note, message)
    }

    /// Whether something other than the program itself ended the run.
    pub fn was_cut_short(&self) -> bool {
        !matches!(self.outcome.ending(), Ending::Finished | Ending::Fault)
    }
}

/// Keeps the input, so that each run gets the same.
pub(super) struct Runner<'a> {
    console: &'a mut dyn Console,
    settings: &'a Settings,
    input: Vec<u8>,
    has_input_ended: bool,
}

impl<'a> Runner<'a> {
    pub fn new(console: &'a mut dyn Console, settings: &'a Settings) -> Self {
        Self { console, settings, input: Vec::new(), has_input_ended: false }
    }

    /// Runs the source.
    pub fn record<'p>(&mut self, program: &'p Program) -> Recording<'p> {
        let mut output = Vec::new();
        let mut keep = |bytes: &[u8]| append(&mut output, bytes, MOST_OUTPUT);
        let outcome = self.run(program, &mut keep, &mut Vec::new());
        Recording { name: "source", program, output, warnings: Vec::new(), outcome }
    }

    /// Runs the compiled code, until it prints something other than `expected`. Other blanks and line ends
    /// do not stop it, since the rest of its output tells whether they are all that differs.
    pub fn record_against<'p>(&mut self, program: &'p Program, expected: &[u8]) -> Recording<'p> {
        let mut follower = Follower { remaining: expected, bytes_astray: 0 };
        let most = MOST_OUTPUT.min(2 * expected.len() + MOST_EXCESS);
        let mut output = Vec::new();
        let mut keep = |bytes: &[u8]| {
            append(&mut output, bytes, most)?;
            follower.follow(bytes)
        };
        let mut warnings = Vec::new();
        let outcome = self.run(program, &mut keep, &mut warnings);
        Recording { name: program.language.title(), program, output, warnings, outcome }
    }

    /// Stops a program at the instruction that writes the byte at `offset` of its output.
    pub fn run_to(&mut self, program: &Program, offset: usize) -> Outcome {
        let mut written = 0;
        let mut count = |bytes: &[u8]| {
            written += bytes.len();
            if written > offset { Err(ErrorKind::Other.into()) } else { Ok(()) }
        };
        self.run(program, &mut count, &mut Vec::new())
    }

    fn run(&mut self, program: &Program, write: &mut Write, warnings: &mut Vec<Report>) -> Outcome {
        let settings = self.settings;
        let mut probe = Probe { runner: self, position: 0, write, warnings };
        program.run_on(&mut probe, settings)
    }
}

/// Takes a piece of output. An error stops the program.
type Write<'a> = dyn FnMut(&[u8]) -> io::Result<()> + 'a;

/// The console of one run.
struct Probe<'a, 'r, 'w> {
    runner: &'a mut Runner<'r>,
    /// How much of the input this run has read.
    position: usize,
    write: &'a mut Write<'w>,
    warnings: &'a mut Vec<Report>,
}

impl Console for Probe<'_, '_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let runner = &mut *self.runner;
        if self.position == runner.input.len() && !runner.has_input_ended {
            let length = runner.console.read(buffer)?;
            append(&mut runner.input, &buffer[..length], MOST_INPUT)?;
            runner.has_input_ended = length == 0;
        }
        let mut unread = &runner.input[self.position..];
        let length = Read::read(&mut unread, buffer)?;
        self.position += length;
        Ok(length)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        (self.write)(bytes)
    }

    fn report(&mut self, report: &Report) {
        self.warnings.push(report.clone());
    }
}

/// Follows an output along the expected one, overlooking all blanks and line ends.
struct Follower<'a> {
    remaining: &'a [u8],
    /// How many bytes have come since the two parted.
    bytes_astray: usize,
}

impl Follower<'_> {
    /// Takes the next piece of the output, and fails once the two have parted.
    fn follow(&mut self, bytes: &[u8]) -> io::Result<()> {
        for &byte in bytes {
            if self.bytes_astray > 0 {
                self.bytes_astray += 1;
                continue;
            }
            let is_expected = self.accept(byte);
            if !is_expected {
                self.bytes_astray = 1;
            }
        }
        // TAC prints a character one byte at a time, and half of one would look like bad UTF-8.
        let may_be_in_character = bytes.last().is_some_and(|last| !last.is_ascii());
        if self.bytes_astray == 0 || (may_be_in_character && self.bytes_astray < LONGEST_CHARACTER)
        {
            return Ok(());
        }
        Err(io::Error::other("it differs from the source's"))
    }

    /// Moves past the next expected byte that is not blank, and says whether it was this one.
    fn accept(&mut self, byte: u8) -> bool {
        if is_blank(byte) {
            return true;
        }
        while let Some((&next, rest)) = self.remaining.split_first() {
            self.remaining = rest;
            if !is_blank(next) {
                return next == byte;
            }
        }
        false
    }
}

/// Adds to a buffer. Running out of memory, as under `ulimit -v`, is an error and not an abort.
fn append(buffer: &mut Vec<u8>, bytes: &[u8], most: usize) -> io::Result<()> {
    /// What is left for the rest of the process, which cannot survive a failed allocation.
    const HEADROOM: usize = 4 << 20;

    let length = buffer.len() + bytes.len();
    if length > most {
        return Err(io::Error::other(format!("it is longer than {} MiB", most >> 20)));
    }
    if length > buffer.capacity() {
        let capacity = length + length / 2;
        buffer.try_reserve_exact(capacity + HEADROOM - buffer.len())?;
        buffer.shrink_to(capacity);
    }
    buffer.extend_from_slice(bytes);
    Ok(())
}
