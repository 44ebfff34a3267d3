//! Gives each name in the code its variable or label, once the whole text has been read.

use smallvec::SmallVec;

use super::syntax::quote;
use super::{Loader, Problem, ProblemKind, Symbol, TextKind};
use crate::formats::tac::statement::{Access, Opcode, Operand};
use crate::ir::{Cell, Span};

/// A name used as an operand.
pub(super) struct Reference<'a> {
    pub name: &'a str,
    pub span: Span,
    /// The position of its statement.
    pub pc: usize,
    /// Which operand of the statement it is.
    pub position: usize,
}

impl Loader<'_> {
    pub(super) fn resolve(&mut self) {
        // The new statements are the last, but for the one that ends the code.
        let first_pc = self.unit.statements.len() - 1 - self.spans.len();
        let references = std::mem::take(&mut self.references);
        // References were noted in order, so those of one statement are neighbours.
        for uses in references.chunk_by(|one, other| one.pc == other.pc) {
            let statement = self.spans[uses[0].pc - first_pc];
            if let Err(problem) = self.resolve_statement(uses, statement) {
                self.report(problem);
            }
        }
        self.warn_of_indirect_statements(first_pc);
    }

    fn warn_of_indirect_statements(&mut self, first_pc: usize) {
        for index in 0..self.spans.len() {
            if self.unit.statements[first_pc + index].is_indirect() {
                let difference = "would not go to the address that this operand holds";
                self.warn_of_difference(self.spans[index], difference);
            }
        }
    }

    /// A statement gets one error at most, and an unknown name comes before a misused one.
    fn resolve_statement(&mut self, uses: &[Reference], statement: Span) -> Result<(), Problem> {
        let mut symbols: SmallVec<[Symbol; 3]> = SmallVec::new();
        for reference in uses {
            let Some(symbol) = self.find(reference.name) else {
                let message = format!("{} is not defined", quote(reference.name));
                return Err(Problem::new(ProblemKind::Unresolved, reference.span, message));
            };
            symbols.push(symbol);
        }
        for (reference, symbol) in uses.iter().zip(symbols) {
            let operand = match symbol {
                Symbol::Label(index) => self.label_operand(reference, index, statement)?,
                Symbol::Variable(index) => self.variable_operand(reference, index),
            };
            self.unit.statements[reference.pc].operands[reference.position] = operand;
        }
        Ok(())
    }

    /// This text's symbol of that name, or else the latest of a REPL's earlier entries.
    fn find(&self, name: &str) -> Option<Symbol> {
        if let Some(&symbol) = self.names.get(name) {
            return Some(symbol);
        }
        if self.kind == TextKind::File {
            return None;
        }
        let variable = self.unit.variables.iter().rposition(|variable| variable.name == name);
        let Some(label) = self.unit.labels.iter().rposition(|label| label.name == name) else {
            return variable.map(Symbol::Variable);
        };
        // Both exist. Spans grow from entry to entry, so the greater is the later.
        if let Some(variable) = variable
            && self.unit.variables[variable].span > self.unit.labels[label].span
        {
            return Some(Symbol::Variable(variable));
        }
        Some(Symbol::Label(label))
    }

    /// A label is a constant: the address of its statement.
    fn label_operand(
        &self,
        reference: &Reference,
        label: usize,
        statement: Span,
    ) -> Result<Operand, Problem> {
        let opcode = self.unit.statements[reference.pc].opcode;
        if reference.position == 0 && opcode.has_destination() {
            let why = "nothing can be stored in it";
            return Err(misused_label(reference.name, statement, why, "operation target"));
        }
        if reference.position == 1 && matches!(opcode, Opcode::Move { from: Access::Address, .. }) {
            let why = "it is an address already";
            let old_place = "target of address operator";
            return Err(misused_label(reference.name, statement, why, old_place));
        }
        let address = self.unit.code_base.wrapping_add(self.unit.labels[label].pc as u32);
        Ok(Operand::Constant(Cell::addr(address)))
    }

    fn variable_operand(&mut self, reference: &Reference, variable: usize) -> Operand {
        let opcode = self.unit.statements[reference.pc].opcode;
        let is_array = self.unit.variables[variable].length.is_some();
        if is_array && reference.position == 0 && takes_whole_variable(opcode) {
            let what = "would crash or use garbage here; an array's name means its first element";
            self.warn_of_difference(reference.span, what);
        }
        Operand::Variable(self.unit.variables[variable].address)
    }
}

/// The error for a label where a variable must stand. `old_place` is what TAC 0.11 calls the place.
fn misused_label(name: &str, statement: Span, why: &str, old_place: &str) -> Problem {
    let kind = ProblemKind::Invalid(format!("invalid use of constant as {old_place}"));
    Problem::new(kind, statement, format!("{} is a label, so {why}", quote(name)))
}

/// Whether TAC 0.11 takes an array in the first operand as a whole, and not its first element.
fn takes_whole_variable(opcode: Opcode) -> bool {
    use Opcode::{Mema, Move, Param, Pop, Push, Rand, Return, Scan};
    matches!(
        opcode,
        Move { to: Access::Value, .. } | Pop | Scan(_) | Mema | Rand | Push | Param | Return
    )
}
