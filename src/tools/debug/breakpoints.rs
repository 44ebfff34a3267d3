//! Breakpoints, and the commands that they share with watches.
//!
//! The code is never patched. A breakpoint is a list of positions in it, and the debugger looks
//! through those after each instruction.

use rustc_hash::FxHashSet;

use super::{Debugger, Refusal};
use crate::text::diagnostic::{nearest, quote};

#[derive(Debug)]
pub(super) struct Breakpoint {
    number: usize,
    /// `FILE:LINE`.
    place: String,
    positions: Vec<usize>,
    /// A function that starts with a loop comes back to its first instruction. A breakpoint on
    /// the function must not stop it then.
    is_only_for_calls: bool,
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
    /// The number of a breakpoint that stops the machine where it stands.
    pub(super) fn breakpoint_here(&self, arrival: Arrival) -> Option<usize> {
        let pc = self.machine.pc();
        for breakpoint in &self.breakpoints {
            let applies = arrival == Arrival::ByCall || !breakpoint.is_only_for_calls;
            if applies && breakpoint.positions.contains(&pc) {
                return Some(breakpoint.number);
            }
        }
        None
    }

    /// Sets a breakpoint at `LINE`, `FILE:LINE` or `NAME`, or with none of them at this line.
    pub(super) fn add_breakpoint(&mut self, argument: &str) -> Result<String, Refusal> {
        let line = if argument.is_empty() { self.current_line() } else { line_number(argument) };
        let positions = match line {
            Some(line) => self.positions_of_line(line)?,
            None => vec![self.position_of_name(argument)?],
        };
        let image = self.machine.image();
        let place = match image.span(positions[0]) {
            Some(span) => self.place(span),
            None => "the end".to_owned(),
        };
        // In a loaded format the name is a label, which a jump may reach as well as a call.
        let is_only_for_calls = line.is_none() && !image.is_loaded();

        let number = self.next_number();
        let breakpoint = Breakpoint { number, place, positions, is_only_for_calls };
        let text = breakpoint.describe();
        self.breakpoints.push(breakpoint);
        Ok(text)
    }

    /// The number for a new breakpoint or watch.
    pub(super) fn next_number(&mut self) -> usize {
        self.last_number += 1;
        self.last_number
    }

    /// In each function, the first instruction of this line, or of the next one that has code.
    fn positions_of_line(&self, wanted: usize) -> Result<Vec<usize>, Refusal> {
        let image = self.machine.image();
        let lines_with_code = image.spans().flatten().map(|span| self.line_of(span));
        let Some(line) = lines_with_code.filter(|&line| line >= wanted).min() else {
            return Err(format!("there is no code on or after line {wanted}"));
        };

        let mut positions = Vec::new();
        let mut routines_seen = FxHashSet::default();
        for (pc, span) in image.spans().enumerate() {
            let Some(span) = span else { continue };
            let routine = image.routine_at(pc);
            if self.line_of(span) == line && !routines_seen.contains(&routine) {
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
                targets.push(Target { name: &routine.name, pc: routine.code.start });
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
    fn describe(&self) -> String {
        format!("Breakpoint {} at {}\n", self.number, self.place)
    }
}

/// The number in `LINE` or `FILE:LINE`. A program has one file, so its name does not matter.
fn line_number(argument: &str) -> Option<usize> {
    argument.rsplit(':').next()?.parse().ok()
}
