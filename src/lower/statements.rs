//! Statements.

use tacvm_vm::ir::{self, Builder, Label, Op, Place};

use super::control::ControlFlow;
use super::{Lowerer, representation, set_source};
use crate::tree::{Expr, Stmt, StmtKind, SymbolId};

impl Lowerer<'_> {
    pub(super) fn statement(&mut self, statement: &Stmt) {
        set_source(&mut self.code, statement.span);
        match &statement.kind {
            StmtKind::Declare { variable, value } => self.declare(*variable, value.as_ref()),
            StmtKind::Evaluate(expr) => self.evaluate(expr),
            StmtKind::Block(body) => self.statements(body),
            StmtKind::If { arms, otherwise } => self.if_statement(arms, otherwise),
            StmtKind::Loop { start, condition, step, body } => {
                start.iter().for_each(|start| self.evaluate(start));
                set_source(&mut self.code, statement.span);
                self.loop_statement(condition.as_deref(), |lowerer| {
                    lowerer.statements(body);
                    step.iter().for_each(|step| lowerer.evaluate(step));
                });
            }
            StmtKind::ForEach { variable, array, body } => {
                let (elements, ty) = (self.value(array), array.ty.element());
                let place = self.allocate(*variable);
                set_source(&mut self.code, statement.span);
                self.for_each(elements, ty, |lowerer, _, element| {
                    lowerer.code.assign(representation(ty), place, element);
                    lowerer.statements(body);
                });
            }
            StmtKind::Return(value) => {
                let ty = value.as_ref().map_or(ir::Type::Int, |value| representation(&value.ty));
                let value = value.as_ref().map(|value| self.value(value));
                set_source(&mut self.code, statement.span);
                self.code.perform(Op::Return, ty, value.as_slice());
            }
            StmtKind::Write { value, ends_line } => {
                self.write(value, if *ends_line { b"\n" } else { b"" })
            }
        }
    }

    fn declare(&mut self, variable: SymbolId, value: Option<&Expr>) {
        let ty = &self.symbols[variable].ty;
        let place = self.allocate(variable);
        if value.is_none() && self.symbols[variable].depth == 0 && ty.is_list() {
            // Making a global list empty is no line to stop at.
            self.code.clear_source();
        }
        let (span, value) = (self.code.span, value.map(|value| self.value(value)));
        self.code.span = span;
        let value = value.unwrap_or_else(|| self.initial_value(ty));
        let is_already_so =
            matches!(place, Place::Global(_)) && value == representation(ty).zero().into();
        if !is_already_so {
            self.code.assign(representation(ty), place, value);
        }
    }
}

impl ControlFlow for Lowerer<'_> {
    fn code(&mut self) -> &mut Builder {
        &mut self.code
    }

    fn statements(&mut self, statements: &[Stmt]) {
        crate::stack::deep(|| statements.iter().for_each(|statement| self.statement(statement)));
    }

    fn test(&mut self, condition: &Expr, then: Label, otherwise: Label) {
        self.condition(condition, then, otherwise);
    }
}
