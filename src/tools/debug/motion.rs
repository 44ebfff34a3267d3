//! Runs the program forwards.
//!
//! Every motion is the same loop: execute one instruction, check the watches and the breakpoints,
//! and ask whether the goal is reached. Motions differ only in that last question.

use tacvm_vm::{Limits, Stop, listing};

use super::breakpoints::Arrival;
use super::{Debugger, Refusal};
use crate::run::{Adapter, Console, Ending, Outcome};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Motion<'a> {
    /// Until something else stops the program.
    Continue,
    /// To the next line, into calls.
    Step,
    /// To the next line, over calls.
    Next,
    /// To the next instruction.
    Instruction,
    /// Until the selected call has returned.
    Finish,
    /// To a line further down in the selected call, or until that has returned.
    PastLine,
    /// To one of these positions in the selected call, or until that has returned.
    Until(&'a [usize]),
}

/// One stay of the program on a source line. A new line begins when this changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Visit {
    line: usize,
    /// A recursive call may be on the same line as its caller.
    depth: usize,
    /// In a loaded format each instruction is a statement, so each step is a visit of its own.
    step: Option<u64>,
}

/// How a motion ended, if the program can go on.
enum Pause {
    AtGoal,
    AtBreakpointOrWatch,
}

impl Debugger {
    /// Goes to the first line of the program, and returns the text that says where that is.
    pub fn start(&mut self, console: &mut dyn Console) -> String {
        let limits = self.settings.limits.starting_afresh(&self.machine);
        while self.current_line().is_none() {
            if let Err(stop) = self.execute_instruction(&limits, console) {
                return self.stopped(stop, console);
            }
        }
        self.announce_call_and_line()
    }

    /// Runs the program again from its start.
    pub(super) fn restart(&mut self, console: &mut dyn Console) -> Result<String, Refusal> {
        self.history.restart(&mut self.machine);
        self.outcome = None;
        let position = self.start(console);
        let mut text = self.delete_watches_of_later_calls(self.machine.depth());
        self.refresh_watches();
        if self.outcome.is_some() {
            return Ok(text + &position);
        }
        text += &match self.breakpoint_here(Arrival::ByCall) {
            Some(hit) => self.announce_hit(hit) + &position,
            None => self.go(Motion::Continue, 1, console)?,
        };
        Ok(text)
    }

    /// Goes on to a place. With none it is like `next`, but does not go back to an earlier line.
    pub(super) fn until(
        &mut self,
        place: &str,
        console: &mut dyn Console,
    ) -> Result<String, Refusal> {
        if place.is_empty() {
            return self.go(Motion::PastLine, 1, console);
        }
        let positions = self.positions_of(place)?;
        self.go(Motion::Until(&positions), 1, console)
    }

    /// Makes a motion `count` times, unless something stops the program first.
    pub(super) fn go(
        &mut self,
        motion: Motion,
        count: usize,
        console: &mut dyn Console,
    ) -> Result<String, Refusal> {
        self.refuse_if_ended()?;
        let limits = self.settings.limits.starting_afresh(&self.machine);
        let first_depth = self.machine.depth();
        let mut text = String::new();
        for _ in 0..count {
            match self.go_once(motion, &limits, &mut text, console) {
                Ok(Pause::AtGoal) => {}
                Ok(Pause::AtBreakpointOrWatch) => return Ok(text + &self.announce_call_and_line()),
                Err(stop) => return Ok(text + &self.stopped(stop, console)),
            }
        }
        if self.machine.depth() == first_depth {
            text += &self.announce_line();
        } else {
            text += &self.announce_call_and_line();
        }
        if motion == Motion::Instruction {
            let instruction = listing::instruction(self.machine.image(), self.machine.pc());
            text += &format!("  => {instruction}\n");
        }
        Ok(text)
    }

    pub(super) fn refuse_if_ended(&self) -> Result<(), Refusal> {
        let Some(outcome) = &self.outcome else { return Ok(()) };
        let state = match outcome.ending() {
            Ending::Finished => "has ended",
            _ => "cannot go on after a fault",
        };
        Err(format!("the program {state}; `back` steps backwards, and `run` starts again"))
    }

    /// Makes one motion, and adds to `text` what the user should hear of on the way.
    fn go_once(
        &mut self,
        motion: Motion,
        limits: &Limits,
        text: &mut String,
        console: &mut dyn Console,
    ) -> Result<Pause, Stop> {
        let first_visit = self.visit();
        let first_depth = self.machine.depth();
        let selected_depth = first_depth.saturating_sub(self.selected_call);
        let selected_line = self.selected_frame().and_then(|frame| self.line_at(frame.pc));
        let mut has_returned = false;
        loop {
            let pc = self.machine.pc();
            let frame = self.machine.frames().next();
            let depth_before = self.machine.depth();
            let changes = self.execute_watched(limits, console)?;
            self.history.take_checkpoint_if_due(&self.machine);
            let depth = self.machine.depth();

            if motion == Motion::Finish && depth < selected_depth && !has_returned {
                has_returned = true;
                if let Some(value) = self.returned_value(pc, frame) {
                    *text += &format!("Value returned: {value}\n");
                }
            }

            *text += &changes;
            if let Some(hit) = self.breakpoint_here(self.arrival_from(pc, depth_before)) {
                *text += &self.announce_hit(hit);
                return Ok(Pause::AtBreakpointOrWatch);
            }
            // Once `main` has returned, there is no line to stop at.
            if !changes.is_empty() && self.machine.backtrace().next().is_some() {
                return Ok(Pause::AtBreakpointOrWatch);
            }

            let is_at_goal = match motion {
                Motion::Continue => false,
                Motion::Step => self.has_begun_line_since(first_visit),
                Motion::Next => depth <= first_depth && self.has_begun_line_since(first_visit),
                Motion::Instruction => !self.machine.is_at_end(),
                Motion::Finish => has_returned && self.current_line().is_some(),
                Motion::PastLine | Motion::Until(_) if depth != selected_depth => {
                    depth < selected_depth && self.current_line().is_some()
                }
                Motion::PastLine => self.current_line() > selected_line,
                Motion::Until(positions) => positions.contains(&self.machine.pc()),
            };
            if is_at_goal {
                return Ok(Pause::AtGoal);
            }
        }
    }

    /// Executes one instruction, and then any `set var` that followed it before.
    pub(super) fn execute_instruction(
        &mut self,
        limits: &Limits,
        console: &mut dyn Console,
    ) -> Result<(), Stop> {
        self.step_machine(limits, console)?;
        self.history.replay_edit(&mut self.machine);
        Ok(())
    }

    /// [`Self::execute_instruction`], which returns a line for each change of a watched value.
    pub(super) fn execute_watched(
        &mut self,
        limits: &Limits,
        console: &mut dyn Console,
    ) -> Result<String, Stop> {
        let pc = self.machine.pc();
        self.step_machine(limits, console)?;
        let mut changes = self.check_watches(pc);
        if let Some(edit) = self.history.replay_edit(&mut self.machine) {
            changes += &self.check_watches_after_edit(&edit);
        }
        Ok(changes)
    }

    fn step_machine(&mut self, limits: &Limits, console: &mut dyn Console) -> Result<(), Stop> {
        let mut console = self.history.replaying(console);
        let mut host = Adapter::new(&mut console, &self.program.sources, &mut self.warned);
        self.machine.step(&mut host, limits)
    }

    /// `None` while the next instruction has no source line.
    pub(super) fn visit(&self) -> Option<Visit> {
        let line = self.current_line()?;
        let step = if self.machine.image().is_loaded() { Some(self.machine.steps()) } else { None };
        Some(Visit { line, depth: self.machine.depth(), step })
    }

    /// Whether the machine stands on a line, and on another visit than `earlier`.
    fn has_begun_line_since(&self, earlier: Option<Visit>) -> bool {
        let visit = self.visit();
        visit.is_some() && visit != earlier
    }

    /// Says why the machine stopped by itself. After a limit or Ctrl-C the program can go on.
    fn stopped(&mut self, stop: Stop, console: &mut dyn Console) -> String {
        let outcome =
            Outcome::of(stop, &self.machine, &self.program.sources, &self.settings.limits);
        let text = match outcome.ending() {
            Ending::Finished => format!("The program ended with status {}.\n", outcome.status()),
            Ending::Interrupted => format!("Interrupted, {}", self.announce_call_and_line()),
            _ => {
                console.report(outcome.report());
                format!("Stopped, {}", self.announce_call_and_line())
            }
        };
        if matches!(outcome.ending(), Ending::Finished | Ending::Fault) {
            self.outcome = Some(outcome);
        }
        text
    }

    /// Turns the user's attention to where the program has stopped, and returns that line.
    pub(super) fn announce_line(&mut self) -> String {
        self.selected_call = 0;
        self.last_listed = None;
        match self.machine.backtrace().next() {
            Some(call) => self.numbered_line(self.line_of(call.span)),
            None => "\n".to_owned(),
        }
    }

    /// [`Self::announce_line`], under a heading that names the call.
    pub(super) fn announce_call_and_line(&mut self) -> String {
        let line = self.announce_line();
        match self.machine.backtrace().next() {
            Some(call) => format!("{}\n{line}", self.describe_call(call)),
            None => line,
        }
    }
}
