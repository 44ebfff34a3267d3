//! Breakpoints, and the commands that they share with watches.
//!
//! The code is never patched. A breakpoint is a list of positions in it, and the debugger looks
//! through those after each instruction.

use rustc_hash::FxHashSet;

use super::conditions::Condition;
use super::{Debugger, Refusal};
use crate::text::diagnostic::{nearest, quote};

#[derive(Debug)]
pub(super) struct Breakpoint {
    pub number: usize,
    /// `None` for a label at the end of the code.
    pub line: Option<usize>,
    /// `FILE:LINE`.
    place: String,
    positions: Vec<usize>,
    /// A function that starts with a loop comes back to its first instruction. A breakpoint on
    /// the function must not stop it then.
    is_only_for_calls: bool,
    lifetime: Lifetime,
    condition: Option<Condition>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lifetime {
    UntilDeleted,
    OneStop,
}

/// A reason to stop at a breakpoint.
#[derive(Default)]
pub(super) struct Hit {
    /// The breakpoints here whose conditions hold.
    numbers: Vec<usize>,
    /// A line for each condition that could not be evaluated. That counts as true.
    failures: String,
}

/// How the machine came to the instruction that it stands at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrival {
    ByCall,
    Otherwise,
}

/// A label or a function, and where it begins.
struct Target<'a> {
    name: &'a str,
    pc: usize,
}

impl Debugger {
    /// How the machine came here, if one instruction ago it was at this position and depth.
    pub(super) fn arrival_from(&self, pc: usize, depth: usize) -> Arrival {
        let is_by_call = self.machine.depth() > depth || self.prologues.contain(pc);
        if is_by_call { Arrival::ByCall } else { Arrival::Otherwise }
    }

    /// Whether a breakpoint stops the machine where it stands.
    pub(super) fn breakpoint_here(&mut self, arrival: Arrival) -> Option<Hit> {
        let pc = self.machine.pc();
        if !self.breakpoints.iter().any(|breakpoint| breakpoint.is_at(pc, arrival)) {
            return None;
        }
        let mut hit = Hit::default();
        // A condition needs the whole debugger, so the breakpoints leave it meanwhile.
        let breakpoints = std::mem::take(&mut self.breakpoints);
        for breakpoint in breakpoints.iter().filter(|each| each.is_at(pc, arrival)) {
            let number = breakpoint.number;
            match breakpoint.condition.as_ref().map(|condition| self.holds(condition)) {
                Some(Ok(false)) => continue,
                Some(Ok(true)) | None => {}
                Some(Err(reason)) => {
                    hit.failures +=
                        &format!("The condition of breakpoint {number} failed: {reason}\n");
                }
            }
            hit.numbers.push(number);
        }
        self.breakpoints = breakpoints;
        if hit.numbers.is_empty() { None } else { Some(hit) }
    }

    /// The words before the place of a stop. Temporary breakpoints have then done their job.
    pub(super) fn announce_hit(&mut self, hit: Hit) -> String {
        let first = self.breakpoints.iter().find(|each| hit.numbers.contains(&each.number));
        let title = first.map(Breakpoint::title).unwrap_or_default();
        self.breakpoints.retain(|each| {
            each.lifetime == Lifetime::UntilDeleted || !hit.numbers.contains(&each.number)
        });
        format!("{}{title}, ", hit.failures)
    }

    /// Sets a breakpoint at a place, or with none at this line. `if CONDITION` may follow.
    pub(super) fn add_breakpoint(
        &mut self,
        argument: &str,
        lifetime: Lifetime,
    ) -> Result<String, Refusal> {
        let (wanted, condition_text) = split_condition(argument);
        let positions = match self.current_line() {
            Some(line) if wanted.is_empty() => self.positions_of_line(line)?,
            _ => self.positions_of(wanted)?,
        };
        let mut condition = None;
        if let Some(text) = condition_text {
            condition = Some(self.compile_condition(text, &positions)?);
        }
        let image = self.machine.image();
        let span = image.span(positions[0]);
        let line = span.map(|span| self.line_of(span));
        let place = match span {
            Some(span) => self.place(span),
            None => "the end".to_owned(),
        };
        let is_name = !wanted.is_empty() && line_number(wanted).is_none();
        // In a loaded format the name is a label, which a jump may reach as well as a call.
        let is_only_for_calls = is_name && !image.is_loaded();

        let number = self.next_number();
        let breakpoint =
            Breakpoint { number, line, place, positions, is_only_for_calls, lifetime, condition };
        let text = breakpoint.describe();
        self.breakpoints.push(breakpoint);
        Ok(text)
    }

    /// Gives a breakpoint a condition, or with an empty text takes its condition away.
    pub(super) fn set_condition(&mut self, number: usize, text: &str) -> Result<String, Refusal> {
        let Some(index) = self.breakpoints.iter().position(|each| each.number == number) else {
            return Err(format!("there is no breakpoint {number}"));
        };
        let mut condition = None;
        if !text.is_empty() {
            let positions = self.breakpoints[index].positions.clone();
            condition = Some(self.compile_condition(text, &positions)?);
        }
        self.breakpoints[index].condition = condition;
        Ok(self.breakpoints[index].describe())
    }

    /// The instructions at which `LINE`, `FILE:LINE` or `NAME` begins. There is at least one.
    pub(super) fn positions_of(&self, place: &str) -> Result<Vec<usize>, Refusal> {
        match line_number(place) {
            Some(line) => self.positions_of_line(line),
            None => Ok(vec![self.position_of_name(place)?]),
        }
    }

    /// The number for a new breakpoint or watch.
    pub(super) fn next_number(&mut self) -> usize {
        self.last_number += 1;
        self.last_number
    }

    /// In each function, the first instruction of this line, or of the next one that has code.
    fn positions_of_line(&self, wanted: usize) -> Result<Vec<usize>, Refusal> {
        let image = self.machine.image();
        let lines_with_code = (0..image.spans().count()).filter_map(|pc| self.line_at(pc));
        let Some(line) = lines_with_code.filter(|&line| line >= wanted).min() else {
            return Err(format!("there is no code on or after line {wanted}"));
        };

        let mut positions = Vec::new();
        let mut routines_seen = FxHashSet::default();
        for pc in 0..image.spans().count() {
            if self.line_at(pc) != Some(line) {
                continue;
            }
            let routine = image.routine_at(pc);
            if !routines_seen.contains(&routine) {
                routines_seen.insert(routine);
                positions.push(pc);
            }
        }
        Ok(positions)
    }

    /// Where a label or a function begins.
    pub(super) fn position_of_name(&self, name: &str) -> Result<usize, Refusal> {
        let targets = self.targets();
        if let Some(target) = targets.iter().find(|target| target.name == name) {
            return Ok(target.pc);
        }
        let mut message = format!("there is no function or label {}", quote(name));
        if let Some(near) = nearest(name, targets.iter().map(|target| target.name)) {
            message += &format!("; did you mean `{near}`?");
        }
        Err(message)
    }

    fn targets(&self) -> Vec<Target<'_>> {
        let image = self.machine.image();
        let mut targets = Vec::new();
        for label in image.labels() {
            targets.push(Target { name: &label.name, pc: label.pc });
        }
        for routine in image.routines() {
            if !routine.is_entry_point() {
                let pc = self.prologues.skip(routine.code.start);
                targets.push(Target { name: &routine.name, pc });
            }
        }
        targets
    }

    /// Removes a breakpoint or a watch. As in gdb, success has nothing to show.
    pub(super) fn delete(&mut self, number: usize) -> Result<String, Refusal> {
        if let Some(index) = self.breakpoints.iter().position(|each| each.number == number) {
            self.breakpoints.remove(index);
        } else if let Some(index) = self.watches.iter().position(|each| each.number == number) {
            self.watches.remove(index);
        } else {
            return Err(format!("there is no breakpoint {number}"));
        }
        Ok(String::new())
    }

    pub(super) fn delete_all(&mut self) -> String {
        self.breakpoints.clear();
        self.watches.clear();
        String::new()
    }

    /// A line for each breakpoint and each watch.
    pub(super) fn describe_breakpoints(&self) -> String {
        if self.breakpoints.is_empty() && self.watches.is_empty() {
            return "There are no breakpoints or watches.\n".to_owned();
        }
        let mut text = String::new();
        for breakpoint in &self.breakpoints {
            text += &breakpoint.describe();
        }
        for watch in &self.watches {
            text += &watch.describe();
        }
        text
    }
}

impl Breakpoint {
    fn is_at(&self, pc: usize, arrival: Arrival) -> bool {
        (arrival == Arrival::ByCall || !self.is_only_for_calls) && self.positions.contains(&pc)
    }

    fn title(&self) -> String {
        match self.lifetime {
            Lifetime::UntilDeleted => format!("Breakpoint {}", self.number),
            Lifetime::OneStop => format!("Temporary breakpoint {}", self.number),
        }
    }

    fn describe(&self) -> String {
        match &self.condition {
            Some(condition) => {
                format!("{} at {} if {}\n", self.title(), self.place, condition.text)
            }
            None => format!("{} at {}\n", self.title(), self.place),
        }
    }
}

/// Splits `PLACE if CONDITION`, where either part may be missing. A lone `if` is a label's name.
fn split_condition(argument: &str) -> (&str, Option<&str>) {
    for (offset, word) in argument.match_indices("if") {
        let before = &argument[..offset];
        let after = &argument[offset + word.len()..];
        let starts_word = before.is_empty() || before.ends_with(char::is_whitespace);
        let ends_word = after.is_empty() || after.starts_with([' ', '\t', '(']);
        if starts_word && ends_word && argument != word {
            return (before.trim(), Some(after.trim()));
        }
    }
    (argument, None)
}

/// The number in `LINE` or `FILE:LINE`. A program has one file, so its name does not matter.
fn line_number(argument: &str) -> Option<usize> {
    argument.rsplit(':').next()?.parse().ok()
}
