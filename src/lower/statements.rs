//! Statements.
//!
//! Lowering an expression moves the builder's span into that expression. So a statement sets its
//! own span again before it adds an instruction of its own.

use tacvm_vm::ir::{Builder, Label, Op};

use super::control::ControlFlow;
use super::{INT, Lowerer, representation, set_source};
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
                if let Some(start) = start {
                    self.evaluate(start);
                }
                set_source(&mut self.code, statement.span);
                self.loop_with_step(condition.as_deref(), body, step.as_deref());
            }
            StmtKind::ForEach { variable, array, body } => {
                self.array_loop(statement, *variable, array, body);
            }
            StmtKind::Return(None) => self.code.perform(Op::Return, INT, &[]),
            StmtKind::Return(Some(result)) => {
                let value = self.value(result);
                set_source(&mut self.code, statement.span);
                self.code.perform(Op::Return, representation(&result.ty), &[value]);
            }
            StmtKind::Write { value, ends_line: true } => self.write(value, b"\n"),
            StmtKind::Write { value, ends_line: false } => self.write(value, b""),
            StmtKind::Break(_) | StmtKind::Continue(_) => {
                unreachable!("a statically typed program has no {statement:?}")
            }
        }
    }

    /// `while <condition> { <body>; <step> }`
    fn loop_with_step(&mut self, condition: Option<&Expr>, body: &[Stmt], step: Option<&Expr>) {
        self.loop_statement(condition, |lowerer, _exits| {
            lowerer.statements(body);
            if let Some(step) = step {
                lowerer.evaluate(step);
            }
        });
    }

    /// `for each element of <array> { variable = element; <body> }`
    fn array_loop(&mut self, statement: &Stmt, variable: SymbolId, array: &Expr, body: &[Stmt]) {
        let elements = self.value(array);
        let element_type = array.ty.element();
        let place = self.allocate(variable);
        set_source(&mut self.code, statement.span);
        self.for_each_element(elements, element_type, |lowerer, _index, element| {
            lowerer.code.assign(representation(element_type), place, element);
            lowerer.statements(body);
        });
    }
}

impl ControlFlow for Lowerer<'_> {
    fn code(&mut self) -> &mut Builder {
        &mut self.code
    }

    fn statements(&mut self, statements: &[Stmt]) {
        crate::stack::deep(|| {
            for statement in statements {
                self.statement(statement);
            }
        });
    }

    fn test(&mut self, condition: &Expr, then: Label, otherwise: Label) {
        self.condition(condition, then, otherwise);
    }
}
