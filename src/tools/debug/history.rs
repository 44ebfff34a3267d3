//! Going backwards: restore an earlier snapshot, and run forwards to the moment wanted.
//!
//! The machine is deterministic but for its input, which is recorded. Output that has been
//! written once is not written again.

use std::io;

use tacvm_vm::{Machine, Snapshot, system_has_room_for};

use crate::run::Console;
use crate::text::diagnostic::Report;

const MOST_CHECKPOINTS: usize = 32;
const MOST_BYTES: usize = 256 << 20;

#[derive(Debug)]
pub(super) struct History {
    /// In order of time. The first is the start of the program.
    checkpoints: Vec<Checkpoint>,
    /// The least number of steps between two checkpoints.
    interval: u64,
    /// The step at which there was last no room for a checkpoint.
    refused_at: u64,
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
    input: Vec<u8>,
    /// Where in `input` each read ended.
    read_ends: Vec<usize>,
    written: u64,
    head: Head,
}

#[derive(Clone, Copy, Debug, Default)]
struct Head {
    reads: usize,
    written: u64,
}

impl History {
    /// `None` if the system has no room for a copy of the program's data.
    pub fn new(machine: &Machine) -> Option<Self> {
        if !system_has_room_for(machine.bytes()) {
            return None;
        }
        let start = Checkpoint { steps: 0, snapshot: machine.snapshot(), head: Head::default() };
        Some(Self {
            checkpoints: vec![start],
            interval: 1 << 14,
            refused_at: 0,
            tape: Tape::default(),
        })
    }

    /// Takes a checkpoint if one is due. When there are too many, every other one goes.
    pub fn note(&mut self, machine: &Machine) {
        let latest = self.checkpoints.last().map_or(0, |checkpoint| checkpoint.steps);
        let latest = latest.max(self.refused_at);
        // A snapshot should cost less than the steps since the last one did.
        if machine.steps() < latest + self.interval + machine.bytes() as u64 / 4
            || machine.bytes() > MOST_BYTES / 2
        {
            return;
        }
        // Checkpoints only save time, so they must not take memory that the program may need.
        if !system_has_room_for(
            2 * MOST_BYTES.min(machine.bytes().saturating_mul(MOST_CHECKPOINTS)),
        ) {
            self.refused_at = machine.steps();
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
        let Tape { input, read_ends, head, .. } = &mut *self.tape;
        if head.reads == read_ends.len() {
            make_room(input, buffer.len())?;
            make_room(read_ends, 1)?;
            let length = self.console.read(buffer)?;
            input.extend_from_slice(&buffer[..length]);
            read_ends.push(input.len());
        }
        let start = if head.reads == 0 { 0 } else { read_ends[head.reads - 1] };
        let mut recorded = &input[start..read_ends[head.reads]];
        head.reads += 1;
        io::Read::read(&mut recorded, buffer)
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

/// Grows a part of the tape, unless that would leave no memory to report an error with.
fn make_room<T>(recording: &mut Vec<T>, extra: usize) -> io::Result<()> {
    if recording.capacity() - recording.len() >= extra {
        return Ok(());
    }
    let step = extra.max(recording.len() / 4);
    if !system_has_room_for(step * size_of::<T>()) {
        return Err(io::ErrorKind::OutOfMemory.into());
    }
    Ok(recording.try_reserve_exact(step)?)
}
