//! Reading and changing variables, and `??`, which may read one that has no value.

use tacvm_vm::ir::Relation;

use super::value::{Value, tag_of};
use super::{Lowerer, TAG};
use crate::lower::expressions::operands_of;
use crate::tree::{Expr, ExprKind, Kinds, Misuse, Operator, SymbolId};

impl Lowerer<'_> {
    /// Reads a variable. That is checked only where the tree says that it may be unset.
    pub(super) fn variable(&mut self, read: &Expr) -> Value {
        let value = self.unchecked(read);
        let name = &self.symbols[symbol_of(read)].name;
        self.refuse(value, Kinds::UNSET, |_| Misuse::Unassigned { variable: name })
    }

    /// The value of an expression. If that is a variable, it may be unset.
    fn unchecked(&mut self, expr: &Expr) -> Value {
        match expr.kind {
            ExprKind::Variable(variable) => {
                self.code.span = expr.span;
                self.layout.dynamic[&variable].value().narrowed(expr.ty.kinds())
            }
            ExprKind::Either => {
                let result = self.temporaries(expr.ty.kinds());
                self.on_either(expr, |lowerer, variable| {
                    let value = lowerer.unchecked(variable);
                    lowerer.store(result, value);
                });
                result.value()
            }
            _ => self.value(expr),
        }
    }

    pub(super) fn assignment(&mut self, assignment: &Expr) -> Value {
        let [target, value] = operands_of(assignment);
        let value = self.value(value);
        self.code.span = assignment.span;
        self.assign(target, value)
    }

    /// An [`ExprKind::Update`].
    pub(super) fn modification(
        &mut self,
        operator: Operator,
        yields_old: bool,
        update: &Expr,
    ) -> Value {
        let [target, operand] = operands_of(update);
        let operand = self.value(operand);
        let current = self.variable(target);
        self.code.span = update.span;
        let old = if yields_old { Some(self.kept(current)) } else { None };
        let new = self.apply(operator, current, operand);
        let stored = self.assign(target, new);
        old.unwrap_or(stored)
    }

    /// Stores a value, and gives it back.
    fn assign(&mut self, target: &Expr, value: Value) -> Value {
        let ExprKind::Variable(variable) = target.kind else {
            self.on_either(target, |lowerer, variable| {
                lowerer.assign(variable, value);
            });
            return value;
        };
        let storage = self.layout.dynamic[&variable];
        self.store(storage, value);
        // The value may have been computed straight into the variable, and so be only there.
        storage.value().narrowed(value.kinds)
    }

    /// ```text
    ///         if flag goto bound else free
    /// bound:  <action on the global>
    ///         goto end
    /// free:   <action on the local>
    /// end:
    /// ```
    fn on_either(&mut self, either: &Expr, mut action: impl FnMut(&mut Self, &Expr)) {
        let [flag, global, local] = operands_of(either);
        let bound = self.code.label();
        let free = self.code.label();
        let end = self.code.label();
        self.condition(flag, bound, free);

        self.code.place(bound);
        action(self, global);
        self.code.jump(end);

        self.code.place(free);
        action(self, local);
        self.code.place(end);
    }

    /// ```text
    ///         if <first> is null or unset goto absent
    ///         result = first
    ///         goto end
    /// absent: result = <fallback>
    /// end:
    /// ```
    pub(super) fn coalescing(&mut self, expr: &Expr) -> Value {
        let [first, fallback] = operands_of(expr);
        let first = self.unchecked(first);
        if !first.kinds.may_be(Kinds::ABSENT) {
            return first;
        }
        let result = self.temporaries(expr.ty.kinds());
        let absent = self.code.label();
        let end = self.code.label();
        self.code.span = expr.span;
        for kind in first.kinds.and(Kinds::ABSENT).iter() {
            self.jump_if(Relation::Eq, TAG, [first.tag, tag_of(kind)], absent);
        }
        self.store(result, first.narrowed(first.kinds.without(Kinds::ABSENT)));
        self.code.jump(end);

        self.code.place(absent);
        let fallback = self.value(fallback);
        self.store(result, fallback);
        self.code.place(end);
        result.value()
    }
}

/// The variable that a message about a read names. Of two, only the local can be unset.
fn symbol_of(read: &Expr) -> SymbolId {
    match (&read.kind, &read.operands[..]) {
        (ExprKind::Variable(variable), _) => *variable,
        (ExprKind::Either, [_flag, _global, local]) => symbol_of(local),
        _ => unreachable!("{read:?} is no variable"),
    }
}
