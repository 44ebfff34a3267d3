//! Lets the machine return to any earlier step.
//!
//! No instruction is ever undone. The history keeps a few snapshots of the machine, and an
//! earlier step is reached by restoring the snapshot before it and running forwards. That repeats
//! the run exactly, because the machine depends on nothing but its input, which is on the tape.
//!
//! `set var` is the exception. It leaves a snapshot of its own, which takes the machine's place
//! whenever a replay comes to that step.

use tacvm_vm::{Machine, Snapshot, system_has_room_for};

use super::tape::{Head, Tape};
use crate::run::Console;

const MOST_CHECKPOINTS: usize = 32;
/// How much memory the checkpoints may take together.
const MOST_BYTES: usize = 256 << 20;
const FIRST_INTERVAL: u64 = 1 << 14;
/// Copying this many bytes is taken to cost as much as one step.
const BYTES_PER_STEP: u64 = 4;

#[derive(Debug)]
pub(super) struct History {
    /// In order of time. The first is the start of the program.
    checkpoints: Vec<Checkpoint>,
    /// In order of time, and at most one for a step.
    edits: Vec<Edit>,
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

/// A change that the user has made, and the machine just after it.
#[derive(Debug)]
struct Edit {
    /// `NAME = VALUE`.
    text: String,
    after: Checkpoint,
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
            edits: Vec::new(),
            interval: FIRST_INTERVAL,
            refused_at: 0,
            tape: Tape::default(),
        })
    }

    pub fn take_checkpoint_if_due(&mut self, machine: &Machine) {
        if !self.is_checkpoint_due(machine) {
            return;
        }
        // Checkpoints only save time, so they must not take memory that the program may need.
        let bytes_of_all = MOST_BYTES.min(machine.bytes().saturating_mul(MOST_CHECKPOINTS));
        if !system_has_room_for(2 * bytes_of_all) {
            self.refused_at = machine.steps();
            return;
        }
        let most_checkpoints = MOST_CHECKPOINTS.min(MOST_BYTES / machine.bytes().max(1));
        while self.checkpoints.len() > 1 && self.checkpoints.len() >= most_checkpoints {
            self.drop_every_other_checkpoint();
        }
        self.checkpoints.push(self.checkpoint_of(machine));
    }

    fn checkpoint_of(&self, machine: &Machine) -> Checkpoint {
        Checkpoint { steps: machine.steps(), snapshot: machine.snapshot(), head: self.tape.head }
    }

    fn is_checkpoint_due(&self, machine: &Machine) -> bool {
        let last_taken = self.checkpoints.last().map_or(0, |checkpoint| checkpoint.steps);
        let last_tried = last_taken.max(self.refused_at);
        // A snapshot should cost less than the steps since the last one did.
        let cost_in_steps = machine.bytes() as u64 / BYTES_PER_STEP;
        let is_time = machine.steps() >= last_tried + self.interval + cost_in_steps;
        is_time && machine.bytes() <= MOST_BYTES / 2
    }

    /// Those that are left still cover the whole run, at twice the distance.
    fn drop_every_other_checkpoint(&mut self) {
        let all = std::mem::take(&mut self.checkpoints);
        self.checkpoints = all.into_iter().step_by(2).collect();
        self.interval *= 2;
    }

    /// Takes the machine to the latest checkpoint or edit at or before `steps`.
    pub fn rewind(&mut self, machine: &mut Machine, steps: u64) {
        let first_too_late = self.checkpoints.partition_point(|each| each.steps <= steps);
        let mut checkpoint = &self.checkpoints[first_too_late - 1];
        if let Some(edit) = self.edits.iter().rfind(|edit| edit.after.steps <= steps)
            && edit.after.steps >= checkpoint.steps
        {
            checkpoint = &edit.after;
        }
        machine.restore(&checkpoint.snapshot);
        self.tape.head = checkpoint.head;
    }

    /// Notes that the user has just changed the machine. What came later will now not happen, but
    /// the input stays on the tape.
    pub fn record_edit(&mut self, machine: &Machine, text: &str) {
        let now = machine.steps();
        let mut text = text.to_owned();
        if let Some(earlier) = self.edit_at(now) {
            text = format!("{}, {text}", earlier.text);
        }
        self.forget_from(now);
        self.edits.push(Edit { text, after: self.checkpoint_of(machine) });
        self.tape.forget_later_output();
    }

    /// Makes again the edit of the step that the machine has come to, and returns its text.
    pub fn replay_edit(&mut self, machine: &mut Machine) -> Option<String> {
        let text = self.edit_at(machine.steps())?.text.clone();
        self.rewind(machine, machine.steps());
        Some(text)
    }

    fn edit_at(&self, steps: u64) -> Option<&Edit> {
        let index = self.edits.binary_search_by_key(&steps, |edit| edit.after.steps).ok()?;
        Some(&self.edits[index])
    }

    /// Drops all that is known of this step and the later ones, but for the program's start.
    fn forget_from(&mut self, steps: u64) {
        self.edits.retain(|edit| edit.after.steps < steps);
        self.checkpoints.retain(|each| each.steps < steps || each.steps == 0);
        self.refused_at = self.refused_at.min(steps);
    }

    /// Takes the machine to the start of a new run, which has no edits and writes its output again.
    pub fn restart(&mut self, machine: &mut Machine) {
        if let Some(first) = self.edits.first() {
            self.forget_from(first.after.steps);
        }
        self.rewind(machine, 0);
        self.tape.forget_output();
    }

    /// How many bytes the program has written up to the machine's present step.
    pub fn output_length(&self) -> u64 {
        self.tape.head.output_length
    }

    /// A console that replays what has happened, and uses `console` for the rest.
    pub fn replaying<'a>(&'a mut self, console: &'a mut dyn Console) -> impl Console + 'a {
        self.tape.replaying(console)
    }
}
