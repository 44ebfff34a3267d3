//! The commands that look at the program's data and calls. None of them moves the machine.

use tacvm_vm::{Call, Frame};

use super::{Debugger, Refusal};
use crate::languages::Language;
use crate::tools::inspect::MOST_ELEMENTS;
use crate::tools::inspect::memory::{EMPTY_STACK, MOST_LINES, listed, shortened};
use crate::tree::{SymbolId, SymbolKind};

/// How many elements of an argument the line for a call shows.
const ARGUMENT_ELEMENTS: usize = 5;

impl Debugger {
    /// The parameters of the selected call. In TAC they are the cells of its frame.
    pub(super) fn arguments(&self) -> String {
        let mut lines = Vec::new();
        if let Some(frame) = self.selected_frame() {
            lines = self.show_variables(&self.parameters(frame), frame, MOST_ELEMENTS);
            lines.extend(
                self.tac_local_lines(frame).into_iter().filter(|line| line.starts_with('#')),
            );
        }
        shortened(lines.into_iter(), "There are no arguments.")
    }

    fn parameters(&self, frame: Frame) -> Vec<SymbolId> {
        let mut parameters = self.local_variables(frame);
        parameters.retain(|&id| self.program.symbols[id].kind == SymbolKind::Parameter);
        parameters
    }

    pub(super) fn locals(&self) -> String {
        if let Some(frames) = self.inspector().ifjcode_memory() {
            return frames;
        }
        let Some(frame) = self.selected_frame() else { return String::new() };
        let variables = self.local_variables(frame);
        let mut lines = self.show_variables(&variables, frame, MOST_ELEMENTS);
        lines.extend(self.tac_local_lines(frame));
        shortened(lines.into_iter(), "There are no local variables.")
    }

    /// `#0 = 1` for each cell of the selected call's frame, and then `$0 = 1` for each temporary.
    fn tac_local_lines(&self, frame: Frame) -> Vec<String> {
        let mut lines = Vec::new();
        let callee = match self.selected_call {
            0 => None,
            number => self.machine.frames().nth(number - 1),
        };
        let inspector = self.inspector();
        for local in inspector.tac_locals(frame, callee) {
            lines.push(format!("{} = {}", local.name, inspector.show(&local.value)));
        }
        lines
    }

    /// A program that is all one body has only globals, which then count as its local variables.
    fn local_variables(&self, frame: Frame) -> Vec<SymbolId> {
        let symbols = &self.program.symbols;
        let mut variables = self.inspector().in_scope(Some(frame));
        // In IFJ22 the globals are the main body's own variables.
        let is_in_main_body = self.program.language == Language::Ifj22 && self.is_outermost(frame);
        if symbols.iter().any(|(_, symbol)| symbol.depth > 0) && !is_in_main_body {
            variables.retain(|&id| symbols[id].depth > 0);
        }
        variables
    }

    fn is_outermost(&self, frame: Frame) -> bool {
        self.machine.backtrace().last().is_some_and(|call| call.frame.routine == frame.routine)
    }

    /// `name = value` for each of the variables that has a value.
    fn show_variables(&self, ids: &[SymbolId], frame: Frame, most_elements: usize) -> Vec<String> {
        let inspector = self.inspector();
        let mut shown = Vec::new();
        for &id in ids {
            if let Some(value) = inspector.variable(id, Some(frame))
                && !value.is_unset()
            {
                let name = &self.program.symbols[id].name;
                shown.push(format!("{name} = {}", inspector.show_at_most(&value, most_elements)));
            }
        }
        shown
    }

    /// `f(n = 3) at FILE:LINE`.
    pub(super) fn describe_call(&self, call: Call) -> String {
        let place = self.place(call.span);
        if call.function.is_empty() {
            return format!("at {place}");
        }
        // A loaded format does not declare parameters.
        if self.machine.image().is_loaded() {
            return format!("{} at {place}", call.function);
        }
        let parameters = self.parameters(call.frame);
        let arguments = self.show_variables(&parameters, call.frame, ARGUMENT_ELEMENTS);
        format!("{}({}) at {place}", call.function, arguments.join(", "))
    }

    /// What the instruction at `pc` has just returned from the function of `frame`.
    pub(super) fn returned_value(&self, pc: usize, frame: Option<Frame>) -> Option<String> {
        let machine_value = self.machine.stored_by(pc)?;
        let Some(function) = frame.and_then(|frame| self.function_of(frame)) else {
            return Some(machine_value);
        };
        let inspector = self.inspector();
        let value = inspector.returned(&self.program.symbols[function].ty);
        Some(inspector.show(&value))
    }

    /// The function of the source that a frame runs.
    fn function_of(&self, frame: Frame) -> Option<SymbolId> {
        for (&symbol, &routine) in &self.program.layout.functions {
            if routine == frame.routine {
                return Some(symbol);
            }
        }
        None
    }

    pub(super) fn backtrace(&self) -> String {
        let mut calls = self.machine.backtrace();
        let mut lines = Vec::new();
        for (number, call) in calls.by_ref().take(MOST_LINES).enumerate() {
            lines.push(format!("#{number}  {}", self.describe_call(call)));
        }
        listed(&lines, calls.count(), "No call is in progress.")
    }

    /// Makes `print` and `locals` look at another call of the backtrace.
    pub(super) fn select(&mut self, number: usize) -> Result<String, Refusal> {
        let Some(call) = self.machine.backtrace().nth(number) else {
            return Err(format!("there is no call #{number}"));
        };
        let line = self.numbered_line(self.line_of(call.span));
        let mut text = format!("#{number}  {}\n{line}", self.describe_call(call));
        if number > 0 && self.program.language == Language::Ifjcode {
            text += "A call owns no frame in IFJcode, so `print` and `locals` still show the present ones.\n";
        }
        self.selected_call = number;
        self.last_listed = None;
        Ok(text)
    }

    /// The stack of a low-level format, or for compiled code the slots of each frame.
    pub(super) fn stack(&self) -> String {
        if let Some(listing) = self.inspector().loaded_stack_listing(self.selected_frame()) {
            return listing;
        }
        let mut lines = Vec::new();
        for call in self.machine.backtrace() {
            lines.push(format!("frame of {}", call.function));
            lines.extend(self.slot_lines(call.frame));
            if lines.len() >= MOST_LINES {
                lines.truncate(MOST_LINES);
                break;
            }
        }
        listed(&lines, 0, EMPTY_STACK)
    }

    /// The slots of the variables that are in scope, as the machine sees them.
    fn slot_lines(&self, frame: Frame) -> Vec<String> {
        let in_scope = self.inspector().in_scope(Some(frame));
        let mut lines = Vec::new();
        for (name, ty, cell) in self.machine.slots(frame) {
            // A slot has its variable's name, and maybe a suffix that starts with `'` or `.`.
            let variable = name.split(['\'', '.']).next().unwrap_or(name);
            if in_scope.iter().any(|&id| *self.program.symbols[id].name == *variable) {
                lines.push(format!("  {name} = {}", self.machine.describe(ty, cell)));
            }
        }
        lines
    }

    pub(super) fn heap(&self) -> String {
        self.inspector().heap_listing()
    }
}
