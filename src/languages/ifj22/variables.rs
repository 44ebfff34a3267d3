//! Reading and assigning variables. A variable belongs to its whole function.

use tacvm_vm::Span;

use super::expressions::NOT_YET_INFERRED;
use super::{Ifj22, Node};
use crate::tree::{Expr, ExprKind, Kinds, Rebinding, SymbolId, SymbolKind, Type};

impl Ifj22<'_> {
    /// A variable as a term. If it may have no value, its type says so, and the read is checked.
    pub(super) fn read(&mut self, name: Node) -> Expr {
        let read = self.probe(name);
        let variable = self.variable(name);
        self.assigned.note_read(variable, name.span());
        read
    }

    /// A variable before `??`, where having no value is no error.
    pub(super) fn probe(&mut self, name: Node) -> Expr {
        let variable = self.variable(name);
        let is_sure = self.assigned.is_sure(variable);
        let ty = if is_sure { NOT_YET_INFERRED } else { Type::Dynamic(Kinds::UNSET) };
        self.mention(variable, ty, name.span())
    }

    /// `name = value`. The value has been checked first: in `$x = $x + 1`, `$x` is not yet sure.
    pub(super) fn assign(&mut self, name: Node, operator: Span, value: Expr) -> Expr {
        let variable = self.variable(name);
        self.assigned.note_assignment(variable);
        let target = self.mention(variable, NOT_YET_INFERRED, name.span());
        Expr::new(ExprKind::Assign, NOT_YET_INFERRED, operator, [target, value])
    }

    /// `variable = "$" word`
    pub(super) fn variable(&mut self, name: Node) -> SymbolId {
        match self.checker.scopes.lookup(name.text()) {
            Some(variable) => variable,
            None => self.checker.declare(name, SymbolKind::Variable, NOT_YET_INFERRED),
        }
    }

    /// What a variable's name means here. It may mean a global: see [`super::globals`].
    fn mention(&mut self, variable: SymbolId, ty: Type, span: Span) -> Expr {
        let Some(Rebinding { flag, global }) = self.checker.symbol(variable).rebinding else {
            return self.use_of(variable, ty, span);
        };
        // A `global` statement leaves its variable with a value.
        let global = self.use_of(global, NOT_YET_INFERRED, span);
        if self.assigned.is_sure(flag) {
            return global;
        }
        let flag = Expr::leaf(ExprKind::Variable(flag), NOT_YET_INFERRED, span);
        let local = self.use_of(variable, ty, span);
        Expr::new(ExprKind::Either, NOT_YET_INFERRED, span, [flag, global, local])
    }

    pub(super) fn use_of(&mut self, variable: SymbolId, ty: Type, span: Span) -> Expr {
        self.checker.scopes.note_use(variable, span);
        Expr::leaf(ExprKind::Variable(variable), ty, span)
    }
}
