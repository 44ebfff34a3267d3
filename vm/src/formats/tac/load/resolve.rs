//! Gives each name in the code its variable or label.

use super::syntax::quote;
use super::{Loader, Problem, ProblemKind, Symbol};
use crate::formats::tac::statement::{Access, Opcode, Operand};
use crate::ir::{Cell, Span};

/// A name used as an operand.
pub(super) struct Reference<'a> {
    pub name: &'a str,
    pub span: Span,
    pub pc: usize,
    pub position: usize,
}

impl Loader<'_> {
    pub(super) fn resolve(&mut self) {
        let references = std::mem::take(&mut self.references);
        let first_pc = self.unit.statements.len() - 1 - self.spans.len();
        for uses in references.chunk_by(|one, other| one.pc == other.pc) {
            let span = self.spans[uses[0].pc - first_pc];
            let symbols = uses.iter().map(|each| {
                let unresolved = || {
                    Problem::new(
                        ProblemKind::Unresolved,
                        each.span,
                        format!("{} is not defined", quote(each.name)),
                    )
                };
                self.find(each.name).ok_or_else(unresolved)
            });
            let outcome = symbols.collect::<Result<Vec<Symbol>, Problem>>().and_then(|symbols| {
                uses.iter()
                    .zip(symbols)
                    .try_for_each(|(reference, symbol)| self.bind(reference, symbol, span))
            });
            if let Err(problem) = outcome {
                self.report(problem);
            }
        }
        for (pc, span) in (first_pc..).zip(self.spans.clone()) {
            if self.unit.statements[pc].is_indirect() {
                self.differs(span, "would not go to the address that this operand holds");
            }
        }
    }

    /// This text's symbol of that name, or else the latest of a REPL's earlier entries.
    fn find(&self, name: &str) -> Option<Symbol> {
        self.names.get(name).copied().or_else(|| {
            let unit = Some(&self.unit).filter(|_| self.is_entry)?;
            let variable = unit.variables.iter().rposition(|variable| variable.name == name);
            let label = unit.labels.iter().rposition(|label| label.name == name);
            let variable =
                variable.map(|index| (unit.variables[index].span, Symbol::Variable(index)));
            let label = label.map(|index| (unit.labels[index].span, Symbol::Label(index)));
            variable
                .into_iter()
                .chain(label)
                .max_by_key(|&(span, _)| span)
                .map(|(_, symbol)| symbol)
        })
    }

    fn bind(
        &mut self,
        reference: &Reference,
        symbol: Symbol,
        statement: Span,
    ) -> Result<(), Problem> {
        let Reference { name, span, pc, position } = *reference;
        let opcode = self.unit.statements[pc].opcode;
        let invalid = |what: &str, legacy: &str| {
            let kind = ProblemKind::Invalid(format!("invalid use of constant as {legacy}"));
            Err(Problem::new(kind, statement, format!("{} is a label, so {what}", quote(name))))
        };
        self.unit.statements[pc].operands[position] = match (symbol, position, opcode) {
            (Symbol::Label(_), 0, _) if opcode.has_destination() => {
                return invalid("nothing can be stored in it", "operation target");
            }
            (Symbol::Label(_), 1, Opcode::Move { from: Access::Address, .. }) => {
                return invalid("it is an address already", "target of address operator");
            }
            (Symbol::Label(index), ..) => Operand::Constant(Cell::addr(
                self.unit.code_base.wrapping_add(self.unit.labels[index].pc as u32),
            )),
            (Symbol::Variable(index), ..) => {
                use Opcode::{Mema, Move, Param, Pop, Push, Rand, Return, Scan};
                let takes_whole_variable = matches!(
                    opcode,
                    Move { to: Access::Value, .. }
                        | Pop
                        | Scan(_)
                        | Mema
                        | Rand
                        | Push
                        | Param
                        | Return
                );
                if self.unit.variables[index].length.is_some()
                    && position == 0
                    && takes_whole_variable
                {
                    self.differs(
                        span,
                        "would crash or use garbage here; an array's name means its first element",
                    );
                }
                Operand::Variable(self.unit.variables[index].address)
            }
        };
        Ok(())
    }
}
