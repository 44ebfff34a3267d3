//! Runs the program forwards.
//!
//! Every motion is the same loop: execute one instruction, check the watches and the breakpoints,
//! and ask whether the goal is reached. Motions differ only in that last question.

use tacvm_vm::{Limits, Stop, listing};

use super::{Debugger, Refusal};
use crate::run::{Adapter, Console, Ending, Outcome};

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Motion {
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
    Until(Vec<usize>),
}

/// One stay of the program on a source line. A new line begins when this changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Visit {
    line: usize,
    /// A recursive call may be on the same line as its caller.
    depth: usize,
    /// In a loaded format each instruction is a statement, so each step is a visit of its own.
    step: Option<u64>,
}

/// A motion that is made a number of times, and how far that has come.
#[derive(Debug)]
pub(super) struct Moves {
    motion: Motion,
    /// The one under way is among them.
    left: usize,
    /// The depth before the first of them.
    first_depth: usize,
    /// Where the one under way began.
    origin: Origin,
    /// Whether `finish` has seen its call return.
    has_returned: bool,
}

/// Where a motion began. Its goal is measured from there.
#[derive(Clone, Copy, Debug)]
struct Origin {
    visit: Option<Visit>,
    depth: usize,
    selected_depth: usize,
    selected_line: Option<usize>,
}

/// How a motion ended, if the program can go on.
pub(super) enum Pause {
    AtGoal,
    AtBreakpointOrWatch,
}

impl Debugger {
    /// The motion to a place. With none it is like `next`, but does not go back to an earlier line.
    pub(super) fn until(&self, place: &str) -> Result<Motion, Refusal> {
        if place.is_empty() {
            return Ok(Motion::PastLine);
        }
        Ok(Motion::Until(self.positions_of(place)?))
    }

    /// `count` motions from where the program stands.
    pub(super) fn plan(&self, motion: Motion, count: usize) -> Moves {
        let origin = self.origin();
        Moves { motion, left: count, first_depth: origin.depth, origin, has_returned: false }
    }

    fn origin(&self) -> Origin {
        let depth = self.machine.depth();
        Origin {
            visit: self.visit(),
            depth,
            selected_depth: depth.saturating_sub(self.selected_call),
            selected_line: self.selected_frame().and_then(|frame| self.line_at(frame.pc)),
        }
    }

    pub(super) fn go_to_first_line(
        &mut self,
        limits: &Limits,
        console: &mut dyn Console,
    ) -> Result<Pause, Stop> {
        while self.current_line().is_none() {
            self.execute_instruction(limits, console)?;
        }
        Ok(Pause::AtGoal)
    }

    /// Makes the moves that are left, and adds to `text` what the user should hear of on the way.
    pub(super) fn make_moves(
        &mut self,
        moves: &mut Moves,
        limits: &Limits,
        text: &mut String,
        console: &mut dyn Console,
    ) -> Result<Pause, Stop> {
        while moves.left > 0 {
            match self.go_one_instruction(moves, limits, text, console)? {
                None => {}
                Some(Pause::AtBreakpointOrWatch) => return Ok(Pause::AtBreakpointOrWatch),
                Some(Pause::AtGoal) => {
                    moves.left -= 1;
                    moves.origin = self.origin();
                }
            }
        }
        Ok(Pause::AtGoal)
    }

    pub(super) fn refuse_if_ended(&self) -> Result<(), Refusal> {
        let Some(outcome) = &self.outcome else { return Ok(()) };
        let state = match outcome.ending() {
            Ending::Finished => "has ended",
            _ => "cannot go on after a fault",
        };
        Err(format!("the program {state}; `back` steps backwards, and `run` starts again"))
    }

    /// Executes one instruction of a motion, and says whether the motion ends there.
    fn go_one_instruction(
        &mut self,
        moves: &mut Moves,
        limits: &Limits,
        text: &mut String,
        console: &mut dyn Console,
    ) -> Result<Option<Pause>, Stop> {
        let pc = self.machine.pc();
        let frame = self.machine.frames().next();
        let depth_before = self.machine.depth();
        let changes = self.execute_watched(limits, console)?;
        self.history.take_checkpoint_if_due(&self.machine);

        let is_out_of_call = self.machine.depth() < moves.origin.selected_depth;
        if moves.motion == Motion::Finish && is_out_of_call && !moves.has_returned {
            moves.has_returned = true;
            if let Some(value) = self.returned_value(pc, frame) {
                *text += &format!("Value returned: {value}\n");
            }
        }

        *text += &changes;
        if let Some(hit) = self.breakpoint_here(self.arrival_from(pc, depth_before)) {
            *text += &self.announce_hit(hit);
            return Ok(Some(Pause::AtBreakpointOrWatch));
        }
        // Once `main` has returned, there is no line to stop at.
        if !changes.is_empty() && self.machine.backtrace().next().is_some() {
            return Ok(Some(Pause::AtBreakpointOrWatch));
        }
        Ok(if self.is_at_goal(moves) { Some(Pause::AtGoal) } else { None })
    }

    fn is_at_goal(&self, moves: &Moves) -> bool {
        let origin = &moves.origin;
        let depth = self.machine.depth();
        match &moves.motion {
            Motion::Continue => false,
            Motion::Step => self.has_begun_line_since(origin.visit),
            Motion::Next => depth <= origin.depth && self.has_begun_line_since(origin.visit),
            Motion::Instruction => !self.machine.is_at_end(),
            Motion::Finish => moves.has_returned && self.current_line().is_some(),
            Motion::PastLine | Motion::Until(_) if depth != origin.selected_depth => {
                depth < origin.selected_depth && self.current_line().is_some()
            }
            Motion::PastLine => self.current_line() > origin.selected_line,
            Motion::Until(positions) => positions.contains(&self.machine.pc()),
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
        if self.first_line_step.is_none() && self.current_line().is_some() {
            self.first_line_step = Some(self.machine.steps());
        }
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

    /// Says where [`Self::go_to_first_line`] has ended.
    pub(super) fn announce_start(
        &mut self,
        end: Result<Pause, Stop>,
        console: &mut dyn Console,
    ) -> String {
        match end {
            Ok(_) => self.announce_call_and_line(),
            Err(stop) => self.stopped(stop, console),
        }
    }

    /// Says where [`Self::make_moves`] has ended.
    pub(super) fn announce_end(
        &mut self,
        moves: &Moves,
        end: Result<Pause, Stop>,
        console: &mut dyn Console,
    ) -> String {
        match end {
            Ok(Pause::AtGoal) => {}
            Ok(Pause::AtBreakpointOrWatch) => return self.announce_call_and_line(),
            Err(stop) => return self.stopped(stop, console),
        }
        let mut text = if self.machine.depth() == moves.first_depth {
            self.announce_line()
        } else {
            self.announce_call_and_line()
        };
        if moves.motion == Motion::Instruction {
            let instruction = listing::instruction(self.machine.image(), self.machine.pc());
            text += &format!("  => {instruction}\n");
        }
        text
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
        self.attend_to_innermost_call();
        match self.machine.backtrace().next() {
            Some(call) => self.numbered_line(self.line_of(call.span)),
            None => "\n".to_owned(),
        }
    }

    pub(super) fn attend_to_innermost_call(&mut self) {
        self.selected_call = 0;
        self.last_listed = None;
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
