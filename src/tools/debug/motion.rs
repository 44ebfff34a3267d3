//! Moving through a run, forwards and backwards.

use tacvm_vm::{Limits, Stop, listing};

use super::{Debugger, Refusal};
use crate::run::{Adapter, Console, Ending, Outcome};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Motion {
    Continue,
    Step,
    Next,
    Instruction,
    Finish,
}

/// A line, and the depth of the call that is on it. In TAC each step is a line of its own.
type Moment = (usize, usize, u64);

impl Debugger {
    /// Goes to the first line of the program, and returns the text that says where that is.
    pub fn start(&mut self, console: &mut dyn Console) -> String {
        let limits = self.settings.limits.starting_afresh(&self.machine);
        while self.line().is_none() {
            if let Err(stop) = self.step(&limits, console) {
                return self.stopped(stop, console);
            }
        }
        self.describe_position(true)
    }

    pub(super) fn restart(&mut self, console: &mut dyn Console) -> Result<String, Refusal> {
        self.history.rewind(&mut self.machine, 0);
        self.history.forget_output();
        self.outcome = None;
        let position = self.start(console);
        self.refresh_watches();
        match self.breakpoints.hit(self.machine.pc(), true) {
            _ if self.outcome.is_some() => Ok(position),
            Some(number) => Ok(format!("Breakpoint {number}, {position}")),
            None => self.go(Motion::Continue, 1, console),
        }
    }

    pub(super) fn go(
        &mut self,
        motion: Motion,
        count: usize,
        console: &mut dyn Console,
    ) -> Result<String, Refusal> {
        if let Some(outcome) = &self.outcome {
            let how = if outcome.ending() == Ending::Finished {
                "has ended"
            } else {
                "cannot go on after a fault"
            };
            return Err(format!(
                "the program {how}; `back` steps backwards, and `run` starts again"
            ));
        }
        let limits = self.settings.limits.starting_afresh(&self.machine);
        let first_depth = self.machine.depth();
        let mut text = String::new();
        for _ in 0..count {
            match self.go_once(motion, &limits, &mut text, console) {
                Ok(true) => {}
                Ok(false) => return Ok(text + &self.describe_position(true)),
                Err(stop) => return Ok(text + &self.stopped(stop, console)),
            }
        }
        text += &self.describe_position(self.machine.depth() != first_depth);
        if motion == Motion::Instruction {
            text += &format!(
                "  => {}\n",
                listing::instruction(self.machine.image(), self.machine.pc())
            );
        }
        Ok(text)
    }

    /// Makes one motion, and says whether it got there before a breakpoint or a watch stopped it.
    fn go_once(
        &mut self,
        motion: Motion,
        limits: &Limits,
        text: &mut String,
        console: &mut dyn Console,
    ) -> Result<bool, Stop> {
        let (from, mut depth) = (self.moment(), self.machine.depth());
        let outer_depth =
            depth.saturating_sub(if motion == Motion::Finish { self.selected } else { 0 });
        let mut has_returned = false;
        loop {
            let (pc, function) = (self.machine.pc(), self.machine.frames().next());
            self.step(limits, console)?;
            self.history.note(&self.machine);
            let has_entered =
                self.machine.depth() > std::mem::replace(&mut depth, self.machine.depth());
            if motion == Motion::Finish
                && depth < outer_depth
                && !std::mem::replace(&mut has_returned, true)
            {
                text.extend(
                    self.returned_value(pc, function)
                        .map(|value| format!("Value returned: {value}\n")),
                );
            }
            let is_watched = self.check_watches(pc, text);
            if let Some(number) = self.breakpoints.hit(self.machine.pc(), has_entered) {
                *text += &format!("Breakpoint {number}, ");
                return Ok(false);
            }
            if is_watched {
                return Ok(false);
            }
            let is_on_new_line = || self.moment().is_some_and(|moment| Some(moment) != from);
            let has_arrived = match motion {
                Motion::Continue => false,
                Motion::Instruction => !self.machine.is_at_end(),
                Motion::Step => is_on_new_line(),
                Motion::Next => depth <= outer_depth && is_on_new_line(),
                Motion::Finish => has_returned && self.line().is_some(),
            };
            if has_arrived {
                return Ok(true);
            }
        }
    }

    /// Goes back to where a line last began, `count` times.
    pub(super) fn back(
        &mut self,
        count: usize,
        console: &mut dyn Console,
    ) -> Result<String, Refusal> {
        let (now, depth) = (self.machine.steps(), self.machine.depth());
        let limits = Limits::default();
        let mut beginnings: Vec<u64> = Vec::new();
        // Replays ever earlier stretches, from a checkpoint each, until enough are found.
        let mut end = now;
        while beginnings.len() < count && end > 0 {
            self.history.rewind(&mut self.machine, end - 1);
            let (start, mut found) = (self.machine.steps(), std::collections::VecDeque::new());
            let mut current = self.moment();
            found.extend(current.filter(|_| start == 0).map(|_| 0));
            while self.machine.steps() < end.min(now - 1) && self.step(&limits, console).is_ok() {
                if self.moment().is_some_and(|moment| current.replace(moment) != Some(moment)) {
                    found.push_back(self.machine.steps());
                    found.drain(..found.len().saturating_sub(count));
                }
            }
            beginnings.extend(found.iter().rev());
            end = start;
        }

        let target = beginnings.iter().take(count).next_back().copied();
        self.history.rewind(&mut self.machine, target.unwrap_or(now));
        while self.machine.steps() < target.unwrap_or(now) && self.step(&limits, console).is_ok() {}
        target.ok_or("this is the start of the program")?;
        let has_ended = self.outcome.take().is_some();
        self.refresh_watches();
        Ok(self.describe_position(has_ended || self.machine.depth() != depth))
    }

    fn step(&mut self, limits: &Limits, console: &mut dyn Console) -> Result<(), Stop> {
        let mut console = self.history.replaying(console);
        self.machine
            .step(&mut Adapter::new(&mut console, &self.program.sources, &mut self.warned), limits)
    }

    fn moment(&self) -> Option<Moment> {
        let step = if self.machine.image().tac().is_some() { self.machine.steps() } else { 0 };
        self.line().map(|line| (line, self.machine.depth(), step))
    }

    fn stopped(&mut self, stop: Stop, console: &mut dyn Console) -> String {
        let outcome =
            Outcome::of(stop, &self.machine, &self.program.sources, &self.settings.limits);
        let text = match outcome.ending() {
            Ending::Finished => format!("The program ended with status {}.\n", outcome.status()),
            Ending::Interrupted => format!("Interrupted, {}", self.describe_position(true)),
            _ => {
                console.report(outcome.report());
                format!("Stopped, {}", self.describe_position(true))
            }
        };
        self.outcome = Some(outcome)
            .filter(|outcome| matches!(outcome.ending(), Ending::Finished | Ending::Fault));
        text
    }

    /// The line that the program has stopped on, and if asked for, the call that it is in.
    fn describe_position(&mut self, names_call: bool) -> String {
        (self.selected, self.listed) = (0, None);
        let call = self.machine.backtrace().next();
        let heading = call
            .filter(|_| names_call)
            .map(|call| self.describe_call(call) + "\n")
            .unwrap_or_default();
        heading
            + &call.map_or("\n".to_owned(), |call| {
                self.source_line(self.source().line(call.span.start))
            })
    }
}
