//! The frames and the data stack of a stopped program, for `BREAK`, the debugger and the REPL.

use std::fmt;

use super::statement::{Area, Operand};
use super::{Purpose, Unit, notation};
use crate::runtime::State;
use crate::runtime::dynamic::{Depth, Frames, Value};

/// How many variables of a frame, or values of the stack, are listed.
const MOST_LISTED: usize = 200;

/// The data of a stopped IFJcode program. It displays as its three frames and its data stack.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Memory<'a> {
    unit: &'a Unit,
    state: &'a State,
}

/// `GF`, `LF` or `TF`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FrameView<'a> {
    pub name: &'static str,
    /// `None` if there is no such frame now.
    pub variables: Option<Vec<(&'a str, Value)>>,
}

/// A variable of one frame. It stays that frame's when others are pushed or popped.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Variable {
    slot: u32,
    /// `None` in `GF`.
    depth: Option<Depth>,
}

impl Unit {
    pub(crate) fn memory<'a>(&'a self, state: &'a State) -> Memory<'a> {
        Memory { unit: self, state }
    }
}

impl<'a> Memory<'a> {
    fn all_frames(&self) -> &'a Frames {
        &self.state.dynamic.frames
    }

    pub fn frames(&self) -> [FrameView<'a>; 3] {
        let local = self.all_frames().local();
        let temporary = self.all_frames().temporary();
        [
            FrameView { name: "GF", variables: Some(self.globals()) },
            FrameView { name: "LF", variables: local.map(|depth| self.variables_at(depth)) },
            FrameView { name: "TF", variables: temporary.map(|depth| self.variables_at(depth)) },
        ]
    }

    /// The frame that is `LF` again after this many `POPFRAME`s, if there is one.
    pub fn frame_under_local(&self, distance: usize) -> Option<FrameView<'a>> {
        if distance >= self.local_frame_count() {
            return None;
        }
        let depth = self.all_frames().depth() - distance as Depth;
        Some(FrameView { name: "LF", variables: Some(self.variables_at(depth)) })
    }

    fn globals(&self) -> Vec<(&'a str, Value)> {
        let mut globals = Vec::new();
        for (purpose, slot) in self.unit.slots.iter().zip(&self.state.dynamic.slots) {
            if let Purpose::Global(name) = purpose
                && slot.is_visible(self.all_frames().depth())
            {
                globals.push((&**name, slot.value()));
            }
        }
        globals
    }

    fn variables_at(&self, depth: Depth) -> Vec<(&'a str, Value)> {
        let mut variables = Vec::new();
        for slot in self.all_frames().slots_of(depth) {
            if let Some(value) = self.all_frames().find(depth, slot, &self.state.dynamic.slots) {
                variables.push((self.unit.name_of(slot), value));
            }
        }
        variables
    }

    /// How many local frames are pushed. Only the last is `LF`.
    pub fn local_frame_count(&self) -> usize {
        self.all_frames().count() as usize
    }

    /// The data stack, bottom first.
    pub fn stack(&self) -> &'a [Value] {
        &self.state.dynamic.stack
    }

    /// The variable that `LF@x` stands for now, though it may be declared only later. A name
    /// without a frame means the first that is declared, of `LF`, `TF` and `GF`. While no frame
    /// is pushed, `LF@x` stands for none.
    pub fn variable(&self, text: &str) -> Option<Variable> {
        if let Some((frame, name)) = text.split_once('@') {
            let operand = self.unit.known_variable(Area::named(frame)?, name)?;
            if operand.area == Area::Local && self.local_frame_count() == 0 {
                return None;
            }
            return Some(self.variable_of(operand));
        }
        for area in [Area::Local, Area::Temporary, Area::Global] {
            if let Some(operand) = self.unit.known_variable(area, text)
                && self.value(self.variable_of(operand)).is_some()
            {
                return Some(self.variable_of(operand));
            }
        }
        None
    }

    fn variable_of(&self, operand: Operand) -> Variable {
        let local = self.all_frames().depth();
        let depth = match operand.area {
            Area::Local => Some(local),
            Area::Temporary => Some(local + 1),
            Area::Constant | Area::Global => None,
        };
        Variable { slot: operand.slot_at(local), depth }
    }

    /// `None` while the variable is not declared.
    pub fn value(&self, variable: Variable) -> Option<Value> {
        let slots = &self.state.dynamic.slots;
        let slot = slots.get(variable.slot as usize)?;
        match variable.depth {
            Some(depth) => self.all_frames().find(depth, variable.slot, slots),
            None if slot.is_visible(self.all_frames().depth()) => Some(slot.value()),
            None => None,
        }
    }

    /// A value as a constant, such as `int@5`. A long string is cut short.
    pub fn show(&self, value: Value) -> String {
        notation::shown(value, &self.state.texts)
    }

    fn write_frame(&self, frame: &FrameView, f: &mut fmt::Formatter) -> fmt::Result {
        let Some(variables) = &frame.variables else {
            return writeln!(f, "{}: there is none", frame.name);
        };
        write!(f, "{}", frame.name)?;
        if frame.name == "LF" && self.local_frame_count() > 1 {
            write!(f, ", the top of {} frames", self.local_frame_count())?;
        }
        writeln!(f, "{}", if variables.is_empty() { ": empty" } else { ":" })?;
        for &(name, value) in variables.iter().take(MOST_LISTED) {
            writeln!(f, "  {name} = {}", self.show(value))?;
        }
        write_omitted(variables.len(), f)
    }
}

impl fmt::Display for Memory<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for frame in &self.frames() {
            self.write_frame(frame, f)?;
        }
        if self.stack().is_empty() {
            return writeln!(f, "data stack: empty");
        }
        writeln!(f, "data stack, the top first:")?;
        for &value in self.stack().iter().rev().take(MOST_LISTED) {
            writeln!(f, "  {}", self.show(value))?;
        }
        write_omitted(self.stack().len(), f)
    }
}

fn write_omitted(count: usize, f: &mut fmt::Formatter) -> fmt::Result {
    if count > MOST_LISTED {
        writeln!(f, "  ... {} more", count - MOST_LISTED)?;
    }
    Ok(())
}
