//! Going backwards: restore an earlier snapshot, and run forwards to the moment wanted.
//!
//! The machine is deterministic but for its input, which is recorded. Output that has been
//! written once is not written again.

use std::io;

use tacvm_vm::{Machine, Snapshot};

use crate::{Console, Report};

const MOST_CHECKPOINTS: usize = 32;
const MOST_BYTES: usize = 256 << 20;

#[derive(Debug)]
pub(super) struct History {
    /// In order of time. The first is the start of the program.
    checkpoints: Vec<Checkpoint>,
    /// The least number of steps between two checkpoints.
    interval: u64,
    tape: Tape,
}

#[derive(Debug)]
struct Checkpoint {
    steps: u64,
    snapshot: Snapshot,
    head: Head,
}

/// All the input and the amount of output so far, and where in them the machine stands.
#[derive(Debug, Default)]
struct Tape {
    reads: Vec<Vec<u8>>,
    written: u64,
    head: Head,
}

#[derive(Clone, Copy, Debug, Default)]
struct Head {
    reads: usize,
    written: u64,
}

impl History {
    pub fn new(machine: &Machine) -> Self {
        let start = Checkpoint { steps: 0, snapshot: machine.snapshot(), head: Head::default() };
        Self { checkpoints: vec![start], interval: 1 << 14, tape: Tape::default() }
    }

    /// Takes a checkpoint if one is due. When there are too many, every other one goes.
    pub fn note(&mut self, machine: &Machine) {
        let latest = self.checkpoints.last().map_or(0, |checkpoint| checkpoint.steps);
        // A snapshot should cost less than the steps since the last one did.
        if machine.steps() < latest + self.interval + machine.bytes() as u64 / 4
            || machine.bytes() > MOST_BYTES / 2
        {
            return;
        }
        while self.checkpoints.len() > 1
            && self.checkpoints.len() >= MOST_CHECKPOINTS.min(MOST_BYTES / machine.bytes().max(1))
        {
            self.checkpoints =
                std::mem::take(&mut self.checkpoints).into_iter().step_by(2).collect();
            self.interval *= 2;
        }
        self.checkpoints.push(Checkpoint {
            steps: machine.steps(),
            snapshot: machine.snapshot(),
            head: self.tape.head,
        });
    }

    /// Takes the machine to the latest checkpoint at or before `steps`.
    pub fn rewind(&mut self, machine: &mut Machine, steps: u64) {
        let checkpoint = &self.checkpoints
            [self.checkpoints.partition_point(|checkpoint| checkpoint.steps <= steps) - 1];
        machine.restore(&checkpoint.snapshot);
        self.tape.head = checkpoint.head;
    }

    /// Lets the output be written again.
    pub fn forget_output(&mut self) {
        self.tape.written = 0;
    }

    /// A console that replays what has happened, and uses `console` for the rest.
    pub fn replaying<'a>(&'a mut self, console: &'a mut dyn Console) -> impl Console + 'a {
        Replay { tape: &mut self.tape, console }
    }
}

struct Replay<'a> {
    tape: &'a mut Tape,
    console: &'a mut dyn Console,
}

impl Console for Replay<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.tape.head.reads == self.tape.reads.len() {
            let length = self.console.read(buffer)?;
            self.tape.reads.push(buffer[..length].to_vec());
        }
        self.tape.head.reads += 1;
        io::Read::read(&mut &*self.tape.reads[self.tape.head.reads - 1], buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.tape.head.written >= self.tape.written {
            self.console.write(bytes)?;
        }
        self.tape.head.written += bytes.len() as u64;
        self.tape.written = self.tape.written.max(self.tape.head.written);
        Ok(())
    }

    fn tick(&mut self) -> io::Result<()> {
        self.console.tick()
    }

    fn report(&mut self, report: &Report) {
        self.console.report(report);
    }
}
