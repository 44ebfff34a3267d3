//! The commands that only look.

use tacvm_vm::{Call, Frame, listing};

use super::{Debugger, Refusal};
use crate::tools::inspect::{MOST_ELEMENTS, Value};
use crate::tree::SymbolKind;

/// How many calls, cells or blocks a listing shows.
const MOST_LINES: usize = 50;
/// How many elements of an argument the line for a call shows.
const ARGUMENT_ELEMENTS: usize = 5;

impl Debugger {
    pub(super) fn print(&self, text: &str) -> Result<String, Refusal> {
        if text.is_empty() {
            return Err("write `print NAME`".to_owned());
        }
        let (inspector, frame) = (self.inspector(), self.frame());
        let value = inspector.value(&inspector.path(text, frame)?, frame)?;
        Ok(format!("{text} = {}\n", inspector.show(&value)))
    }

    pub(super) fn locals(&self) -> String {
        let Some(frame) = self.frame() else { return String::new() };
        let inspector = self.inspector();
        let mut named = self.variables(frame, MOST_ELEMENTS, |_| true);
        if self.machine.image().tac().is_some() {
            let end = self
                .selected
                .checked_sub(1)
                .and_then(|callee| self.machine.frames().nth(callee))
                .map(|callee| callee.stack_start);
            let cells =
                self.machine.stack().iter().take(end.unwrap_or(usize::MAX)).skip(frame.stack_start);
            let cells = cells.enumerate().map(|(number, &cell)| (format!("#{number}"), cell));
            let temporaries =
                self.machine.slots(frame).map(|(name, _, cell)| (name.to_owned(), cell));
            named.extend(
                cells.chain(temporaries).map(|(name, cell)| {
                    format!("{name} = {}", inspector.show(&Value::Tagged(cell)))
                }),
            );
        }
        shortened(named.into_iter(), "There are no local variables.")
    }

    /// `name = value` for the local variables of some kinds. A program that is all one body has
    /// only globals, which then take their place.
    fn variables(
        &self,
        frame: Frame,
        elements: usize,
        is_wanted: impl Fn(SymbolKind) -> bool,
    ) -> Vec<String> {
        let inspector = self.inspector();
        let has_locals = self.program.symbols.iter().any(|(_, symbol)| symbol.depth > 0);
        let locals = inspector
            .in_scope(Some(frame))
            .filter(|(_, symbol)| (symbol.depth > 0) == has_locals && is_wanted(symbol.kind));
        locals
            .filter_map(|(id, symbol)| {
                Some(format!(
                    "{} = {}",
                    symbol.name,
                    inspector.show_at_most(&inspector.variable(id, Some(frame))?, elements)
                ))
            })
            .collect()
    }

    /// `f(n = 3) at FILE:LINE`.
    pub(super) fn describe_call(&self, call: Call) -> String {
        let place = self.place(call.span);
        match self.machine.image().tac() {
            _ if call.function.is_empty() => format!("at {place}"),
            Some(_) => format!("{} at {place}", call.function),
            None => format!(
                "{}({}) at {place}",
                call.function,
                self.variables(call.frame, ARGUMENT_ELEMENTS, |kind| kind == SymbolKind::Parameter)
                    .join(", ")
            ),
        }
    }

    /// What the instruction at `pc` has just returned from the function of `frame`.
    pub(super) fn returned_value(&self, pc: usize, frame: Option<Frame>) -> Option<String> {
        let raw = self.machine.stored_by(pc)?;
        let function = self
            .program
            .layout
            .functions
            .iter()
            .find(|(_, id)| Some(**id) == frame.map(|frame| frame.routine));
        let inspector = self.inspector();
        let typed =
            |(&symbol, _)| inspector.show(&inspector.returned(&self.program.symbols[symbol].ty));
        Some(function.map_or(raw, typed))
    }

    pub(super) fn backtrace(&self) -> String {
        let calls = self.machine.backtrace().enumerate();
        let line = |(number, call)| {
            if number < MOST_LINES {
                format!("#{number}  {}", self.describe_call(call))
            } else {
                String::new()
            }
        };
        shortened(calls.map(line), "No call is in progress.")
    }

    pub(super) fn select(&mut self, number: usize) -> Result<String, Refusal> {
        let call = self
            .machine
            .backtrace()
            .nth(number)
            .ok_or_else(|| format!("there is no call #{number}"))?;
        let text = format!(
            "#{number}  {}\n{}",
            self.describe_call(call),
            self.source_line(self.source().line(call.span.start))
        );
        (self.selected, self.listed) = (number, None);
        Ok(text)
    }

    /// Ten lines around a place, or after the last ones shown.
    pub(super) fn list(&mut self, place: &str) -> Result<String, Refusal> {
        const LINES: usize = 10;
        let line_at = |pc| self.machine.image().span(pc).map(|span| self.source().line(span.start));
        let current = self.frame().and_then(|frame| line_at(frame.pc));
        let around = |line: Option<usize>| line.unwrap_or(1).saturating_sub(LINES / 2).max(1);
        let first = match (place, place.parse()) {
            ("", _) => self.listed.map_or(around(current), |last| last + 1),
            (_, Ok(line)) => around(Some(line)),
            _ => around(line_at(self.position_of_name(place)?)),
        };
        let lines = first..=first.saturating_add(LINES - 1).min(self.source().line_count());
        if lines.is_empty() {
            return Err(format!("the file ends at line {}", self.source().line_count()));
        }
        self.listed = Some(*lines.end());
        Ok(lines
            .map(|line| {
                format!(
                    "{} {}",
                    if Some(line) == current { "=>" } else { "  " },
                    self.source_line(line)
                )
            })
            .collect())
    }

    /// TAC's stack, or for compiled code the named slots of each frame.
    pub(super) fn stack(&self) -> String {
        let machine = &self.machine;
        if machine.image().tac().is_some() {
            return shortened(self.inspector().stack(self.frame()), "The stack is empty.");
        }
        let lines = machine.backtrace().flat_map(|call| {
            let declared: Vec<&str> = self
                .inspector()
                .in_scope(Some(call.frame))
                .map(|(id, _)| &*self.program.symbols[id].name)
                .collect();
            let slots = machine.slots(call.frame).filter(move |(name, ..)| {
                name.split(['\'', '.']).next().is_some_and(|name| declared.contains(&name))
            });
            let slots = slots
                .map(|(name, ty, value)| format!("  {name} = {}", machine.describe(ty, value)));
            std::iter::once(format!("frame of {}", call.function)).chain(slots)
        });
        shortened(lines.take(MOST_LINES), "The stack is empty.")
    }

    pub(super) fn heap(&self) -> String {
        let machine = &self.machine;
        let blocks = machine.heap_blocks().map(|(address, cells)| {
            format!("{address:#x}  {}", machine.describe_block(address, cells))
        });
        let texts = machine.heap_texts().map(|text| {
            format!(
                "text of {} bytes, {}",
                text.len(),
                listing::quoted(&text[..text.len().min(60)])
            )
        });
        shortened(blocks.chain(texts), "The heap is empty.")
    }
}

/// The first lines of many, and a count of the rest.
fn shortened(mut lines: impl Iterator<Item = String>, if_none: &str) -> String {
    let text: String = lines.by_ref().take(MOST_LINES).map(|line| line + "\n").collect();
    match lines.count() {
        _ if text.is_empty() => format!("{if_none}\n"),
        0 => text,
        rest => format!("{text}... {rest} more\n"),
    }
}
