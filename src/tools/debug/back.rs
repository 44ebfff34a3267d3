//! Steps backwards.
//!
//! The machine only runs forwards, and nothing records where each line began. So `back` replays
//! the run from a checkpoint to find the step at which an earlier line began, and then replays it
//! once more to stop at that step.

use std::collections::VecDeque;

use tacvm_vm::Limits;

use super::{Debugger, Refusal};
use crate::run::Console;

pub(super) const AT_START: &str = "this is the start of the program";

impl Debugger {
    /// Goes back to where a line last began, `count` times, or as far as there are lines.
    pub(super) fn back(
        &mut self,
        count: usize,
        console: &mut dyn Console,
    ) -> Result<String, Refusal> {
        self.go_back(console, |debugger, console| {
            debugger.find_earlier_line(count, console)?.ok_or_else(|| AT_START.to_owned())
        })
    }

    /// The step to go back to. It searches the stretch since the last checkpoint, then the stretch
    /// before that one, and so on until it has passed the beginnings of `count` lines.
    fn find_earlier_line(
        &mut self,
        count: usize,
        console: &mut dyn Console,
    ) -> Result<Option<u64>, Refusal> {
        let now = self.machine.steps();
        let mut earliest = None;
        let mut missing = count;
        let mut stretch_end = now;
        while missing > 0 && stretch_end > 0 {
            self.history.rewind(&mut self.machine, stretch_end - 1);
            let stretch_start = self.machine.steps();
            // A line that begins at this very step is not an earlier one.
            let last_step = stretch_end.min(now - 1);
            let beginnings = self.replay_line_beginnings(last_step, missing, console)?;
            if let Some(&first) = beginnings.front() {
                earliest = Some(first);
            }
            missing -= beginnings.len();
            stretch_end = stretch_start;
        }
        Ok(earliest)
    }

    /// Runs up to `last_step`, and returns the steps at which a line began, in order of time.
    /// Only the last `most` of them are kept.
    fn replay_line_beginnings(
        &mut self,
        last_step: u64,
        most: usize,
        console: &mut dyn Console,
    ) -> Result<VecDeque<u64>, Refusal> {
        let no_limits = Limits::default();
        let mut beginnings = VecDeque::new();
        let mut last_visit = self.visit();
        if self.machine.steps() == 0 && last_visit.is_some() {
            beginnings.push_back(0);
        }
        while self.machine.steps() < last_step {
            self.refuse_if_interrupted()?;
            if self.execute_instruction(&no_limits, console).is_err() {
                break;
            }
            let visit = self.visit();
            if visit.is_none() || visit == last_visit {
                continue;
            }
            last_visit = visit;
            beginnings.push_back(self.machine.steps());
            if beginnings.len() > most {
                beginnings.pop_front();
            }
        }
        Ok(beginnings)
    }

    /// Puts the machine as it was after this many steps.
    pub(super) fn travel_to(&mut self, steps: u64, console: &mut dyn Console) {
        let no_limits = Limits::default();
        self.history.rewind(&mut self.machine, steps);
        while self.machine.steps() < steps {
            if self.execute_instruction(&no_limits, console).is_err() {
                break;
            }
        }
    }
}
