//! `reverse-next`, `reverse-finish` and `reverse-continue`.
//!
//! Each looks for the last step at which something was so. It replays the stretch since the last
//! checkpoint, then the stretch before that one, and so on until it has found one.

use tacvm_vm::Limits;

use super::back::AT_START;
use super::breakpoints::{Arrival, Hit};
use super::{Debugger, Refusal};
use crate::run::Console;

const INTERRUPTED: &str = "interrupted; the program is where it was";

/// A step at which `reverse-continue` stops, and why.
struct Event {
    step: u64,
    changes: String,
    hit: Option<Hit>,
}

impl Debugger {
    /// Goes back `count` lines, over calls.
    pub(super) fn reverse_next(
        &mut self,
        count: usize,
        console: &mut dyn Console,
    ) -> Result<String, Refusal> {
        self.go_back(console, |debugger, console| {
            let mut target = None;
            for _ in 0..count {
                let Some(step) = debugger.find_line_over_calls(console)? else { break };
                debugger.travel_to(step, console);
                target = Some(step);
            }
            target.ok_or_else(|| AT_START.to_owned())
        })
    }

    /// Goes back to just before the selected call was made.
    pub(super) fn reverse_finish(&mut self, console: &mut dyn Console) -> Result<String, Refusal> {
        if self.machine.backtrace().nth(self.selected_call + 1).is_none() {
            return Err("no line of the program has made this call".to_owned());
        }
        let depth = self.machine.depth().saturating_sub(self.selected_call);
        self.go_back(console, |debugger, console| {
            let is_in_caller = |at: &Self| at.machine.depth() < depth && at.visit().is_some();
            let call = debugger.find_last(debugger.machine.steps(), is_in_caller, console)?;
            call.ok_or_else(|| AT_START.to_owned())
        })
    }

    /// Goes back to the last breakpoint, or to just before the last change of a watched value.
    pub(super) fn reverse_continue(
        &mut self,
        console: &mut dyn Console,
    ) -> Result<String, Refusal> {
        let now = self.machine.steps();
        let mut reason = String::new();
        let mut hit = None;
        let deletions = self.jump_back(console, |debugger, console| {
            if let Some(event) = debugger.find_last_event(console)? {
                reason = event.changes;
                hit = event.hit;
                return Ok(event.step);
            }
            reason = "This is the start of the program.\n".to_owned();
            debugger.travel_to(0, console);
            debugger.advance_until(now, |at| at.visit().is_some(), console);
            let first_line = debugger.machine.steps();
            if first_line < now { Ok(first_line) } else { Err(AT_START.to_owned()) }
        })?;
        if let Some(hit) = hit {
            reason += &self.announce_hit(hit);
        }
        Ok(deletions + &reason + &self.announce_call_and_line())
    }

    /// [`Self::jump_back`], which then says where the program is.
    pub(super) fn go_back(
        &mut self,
        console: &mut dyn Console,
        find: impl FnOnce(&mut Self, &mut dyn Console) -> Result<u64, Refusal>,
    ) -> Result<String, Refusal> {
        let depth = self.machine.depth();
        let had_ended = self.outcome.is_some();
        let routine = self.machine.frames().next().map(|frame| frame.routine);
        let deletions = self.jump_back(console, find)?;

        let new_routine = self.machine.frames().next().map(|frame| frame.routine);
        if had_ended || self.machine.depth() != depth || new_routine != routine {
            Ok(deletions + &self.announce_call_and_line())
        } else {
            Ok(deletions + &self.announce_line())
        }
    }

    /// Goes to the step that `find` gives, which may move the machine as it likes. Returns a line
    /// for each watch that ends on the way.
    fn jump_back(
        &mut self,
        console: &mut dyn Console,
        find: impl FnOnce(&mut Self, &mut dyn Console) -> Result<u64, Refusal>,
    ) -> Result<String, Refusal> {
        let now = self.machine.steps();
        let target = match find(self, console) {
            Ok(target) => target,
            Err(reason) => {
                self.travel_to(now, console);
                self.refresh_watches();
                return Err(reason);
            }
        };
        let mut deletions = String::new();
        if self.deepest_watched_call() > 0 {
            let least_depth = self.least_depth_between(target, now, console);
            deletions = self.delete_watches_of_later_calls(least_depth);
        }
        self.travel_to(target, console);
        self.refresh_watches();
        self.outcome = None;
        Ok(deletions)
    }

    /// The fewest calls that were in progress at any step from `start` to `end`.
    fn least_depth_between(&mut self, start: u64, end: u64, console: &mut dyn Console) -> usize {
        let no_limits = Limits::default();
        self.travel_to(start, console);
        let mut least = self.machine.depth();
        while self.machine.steps() < end {
            if self.execute_instruction(&no_limits, console).is_err() {
                break;
            }
            least = least.min(self.machine.depth());
        }
        least
    }

    /// The step at which the last line began that is not in a deeper call. That may be this line.
    fn find_line_over_calls(&mut self, console: &mut dyn Console) -> Result<Option<u64>, Refusal> {
        let depth = if self.visit().is_some() { self.machine.depth() } else { usize::MAX };
        let is_on_line = |at: &Self| at.machine.depth() <= depth && at.visit().is_some();
        let Some(on_line) = self.find_last(self.machine.steps(), is_on_line, console)? else {
            return Ok(None);
        };
        self.travel_to(on_line, console);
        let visit = self.visit();
        let depth = self.machine.depth();

        let is_on_other_line =
            |at: &Self| at.machine.depth() <= depth && at.visit().is_some() && at.visit() != visit;
        let before_line = self.find_last(on_line, is_on_other_line, console)?;
        self.travel_to(before_line.unwrap_or(0), console);
        self.advance_until(on_line, |at| at.visit() == visit, console);
        Ok(Some(self.machine.steps()))
    }

    /// The last step before `end` at which the machine was as wanted.
    fn find_last(
        &mut self,
        end: u64,
        is_wanted: impl Fn(&Self) -> bool,
        console: &mut dyn Console,
    ) -> Result<Option<u64>, Refusal> {
        let mut stretch_end = end;
        while stretch_end > 0 {
            self.refuse_if_interrupted()?;
            self.history.rewind(&mut self.machine, stretch_end - 1);
            let stretch_start = self.machine.steps();
            let found = self.last_in_stretch(stretch_end, &is_wanted, console);
            if found.is_some() {
                return Ok(found);
            }
            stretch_end = stretch_start;
        }
        Ok(None)
    }

    /// Runs up to `end`, and returns the last step before it at which the machine was as wanted.
    fn last_in_stretch(
        &mut self,
        end: u64,
        is_wanted: impl Fn(&Self) -> bool,
        console: &mut dyn Console,
    ) -> Option<u64> {
        let mut found = None;
        while self.advance_until(end, &is_wanted, console) {
            found = Some(self.machine.steps());
            if self.execute_instruction(&Limits::default(), console).is_err() {
                break;
            }
        }
        found
    }

    /// Runs until the machine is as wanted, and says whether that came before the step `end`.
    fn advance_until(
        &mut self,
        end: u64,
        is_wanted: impl Fn(&Self) -> bool,
        console: &mut dyn Console,
    ) -> bool {
        let no_limits = Limits::default();
        while self.machine.steps() < end {
            if is_wanted(self) {
                return true;
            }
            if self.execute_instruction(&no_limits, console).is_err() {
                break;
            }
        }
        false
    }

    fn find_last_event(&mut self, console: &mut dyn Console) -> Result<Option<Event>, Refusal> {
        let now = self.machine.steps();
        let watched_depth = self.deepest_watched_call();
        let mut stretch_end = now;
        while stretch_end > 0 {
            self.refuse_if_interrupted()?;
            self.history.rewind(&mut self.machine, stretch_end - 1);
            let stretch_start = self.machine.steps();

            // Before a watched variable's call began, its cells belonged to other calls.
            let mut call = None;
            if watched_depth > 0 {
                let is_outside = |at: &Self| at.machine.depth() < watched_depth;
                call = self.last_in_stretch(stretch_end, is_outside, console);
                self.travel_to(call.map_or(stretch_start, |step| step + 1), console);
            }
            let arrival =
                if call.is_some() || stretch_start == 0 { Some(Arrival::ByCall) } else { None };
            let event = self.last_event_in_stretch(stretch_end, now, arrival, console)?;
            if event.is_some() {
                return Ok(event);
            }
            if let Some(step) = call {
                self.travel_to(step, console);
                if self.machine.backtrace().next().is_none() {
                    // This is the call with which the program starts.
                    return Ok(None);
                }
                let changes = self.delete_watches_of_later_calls(self.machine.depth());
                return Ok(Some(Event { step, changes, hit: None }));
            }
            stretch_end = stretch_start;
        }
        Ok(None)
    }

    /// Runs up to `end`, and returns the last event before `now`. A breakpoint where it starts is
    /// left to the stretch before, unless `arrival` says how the machine came there.
    fn last_event_in_stretch(
        &mut self,
        end: u64,
        now: u64,
        mut arrival: Option<Arrival>,
        console: &mut dyn Console,
    ) -> Result<Option<Event>, Refusal> {
        let no_limits = Limits::default();
        let mut event = None;
        self.refresh_watches();
        loop {
            let step = self.machine.steps();
            if step < now
                && let Some(arrival) = arrival
                && let Some(hit) = self.breakpoint_here(arrival)
            {
                self.refuse_if_interrupted()?;
                event = Some(Event { step, changes: String::new(), hit: Some(hit) });
            }
            if step >= end {
                return Ok(event);
            }
            let pc = self.machine.pc();
            let depth = self.machine.depth();
            let Ok(changes) = self.execute_watched(&no_limits, console) else { return Ok(event) };
            if !changes.is_empty() {
                let hit = event.filter(|event| event.step == step).and_then(|event| event.hit);
                event = Some(Event { step, changes, hit });
            }
            arrival = Some(self.arrival_from(pc, depth));
        }
    }

    pub(super) fn refuse_if_interrupted(&self) -> Result<(), Refusal> {
        if self.is_interrupted() { Err(INTERRUPTED.to_owned()) } else { Ok(()) }
    }
}
