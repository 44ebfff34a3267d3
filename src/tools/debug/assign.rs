//! `set var`, the one command that changes the program's data.
//!
//! The assignment runs in the sandbox like any expression. Only if it succeeds does the program
//! take the sandbox's data, and then the history records the change.

use tacvm_vm::system_has_room_for;

use super::probe::Findings;
use super::signs::Signs;
use super::{Debugger, Refusal};
use crate::run::Console;
use crate::text::diagnostic::quote;
use crate::tools::entry::Purpose;
use crate::tools::inspect::Value;
use crate::tools::split_command;
use crate::tree::SymbolId;

const USAGE: &str = "write `set var NAME = VALUE`";
const LINE_UNDER_WAY: &str = "This line may have read the old value already. \
    If it faults again, go `back` to its start and set the value there.\n";

/// `NAME = VALUE`.
pub(super) struct Assignment<'a> {
    pub place: &'a str,
    pub value: &'a str,
}

impl Debugger {
    /// As in gdb, success has nothing to show.
    pub(super) fn set_variable(
        &mut self,
        argument: &str,
        console: &mut dyn Console,
    ) -> Result<String, Refusal> {
        let text = without_keyword(argument);
        let assignment = Assignment::read(text).ok_or(USAGE)?;
        if self.has_finished() {
            self.refuse_if_ended()?;
        }
        if self.machine.is_handing_over_reference() {
            return Err("the program is in the middle of an operation; `stepi` goes on".to_owned());
        }
        if !system_has_room_for(self.machine.bytes()) {
            return Err("out of memory: the history needs a copy of the data".to_owned());
        }

        if self.machine.image().is_loaded() {
            self.assign_operand(&assignment)?;
        } else {
            self.assign_in_source(&assignment, console)?;
        }
        self.history.record_edit(&self.machine, text);
        // A fault stops before its instruction, which may now succeed.
        let is_after_fault = self.outcome.is_some();
        self.outcome = None;
        self.refresh_watches();
        if is_after_fault && !self.machine.image().is_loaded() {
            return Ok(LINE_UNDER_WAY.to_owned());
        }
        Ok(String::new())
    }

    fn assign_in_source(
        &mut self,
        assignment: &Assignment,
        console: &mut dyn Console,
    ) -> Result<(), Refusal> {
        let frame = self.selected_frame();
        let pc = frame.map(|frame| frame.pc);
        let Assignment { place, value } = assignment;
        let sign = Signs::of(self.program.language).assignment;
        let entry = self.check_entry(&format!("{place} {sign} {value}"), pc)?;
        if !entry.is_assignment {
            return Err(format!("{} cannot be assigned to", quote(place)));
        }
        let targets = entry.targets.clone();
        let (probe, findings) = self.make_probe(entry, Purpose::Effect, pc)?;
        self.run_probe(&probe, frame, Some(console))?;
        for id in targets {
            self.refuse_new_kind(id, &findings)?;
        }
        if let Some(sandbox) = &mut self.sandbox {
            sandbox.commit(&probe.task, &mut self.machine, frame);
        }
        Ok(())
    }

    /// A dynamically typed variable is compiled for only the kinds that the program gives it.
    fn refuse_new_kind(&mut self, id: SymbolId, findings: &Findings) -> Result<(), Refusal> {
        let Some(&storage) = self.program.layout.dynamic.get(&id) else { return Ok(()) };
        let value = self.sandbox_inspector(findings)?.variable(id, None);
        let Some(Value::Dynamic(_, kind)) = value else { return Ok(()) };
        if storage.kinds.iter().any(|held| held == kind) {
            return Ok(());
        }
        self.sandbox()?.clear();
        let name = quote(&self.program.symbols[id].name);
        Err(format!("the program was compiled for a {name} that is never of type {}", kind.name()))
    }
}

impl<'a> Assignment<'a> {
    /// Splits a text at its first `=` or `:=` outside brackets.
    fn read(text: &'a str) -> Option<Self> {
        let mut depth = 0;
        for (offset, character) in text.char_indices() {
            match character {
                '[' | '(' => depth += 1,
                ']' | ')' => depth -= 1,
                '=' if depth == 0 => {
                    let place = text[..offset].trim_end_matches(':').trim();
                    let value = text[offset + 1..].trim();
                    let is_whole = !place.is_empty() && !value.is_empty();
                    return if is_whole { Some(Self { place, value }) } else { None };
                }
                _ => {}
            }
        }
        None
    }
}

/// The argument of `set` without its `var`, which may be left out. It may also be a variable's name.
fn without_keyword(argument: &str) -> &str {
    let (word, rest) = split_command(argument);
    let is_keyword = matches!(word, "var" | "variable") && !rest.starts_with(['=', ':', '[']);
    if is_keyword { rest } else { argument }
}
