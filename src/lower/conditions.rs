//! Conditions, which become jumps.
//!
//! A condition is given the two labels to go on at. So `not` costs no instruction, and the right
//! side of `and` or `or` is skipped when the left side decides.

use tacvm_vm::ir::{self, Label, Op, Operand, Relation};

use super::expressions::operands_of;
use super::{INT, Lowerer, ONE, representation};
use crate::tree::{Expr, ExprKind};

impl Lowerer<'_> {
    /// Jumps to `then` if the expression is true, and else to `otherwise`.
    pub(super) fn condition(&mut self, expr: &Expr, then: Label, otherwise: Label) {
        crate::stack::deep(|| match expr.kind {
            ExprKind::Not => {
                let [operand] = operands_of(expr);
                self.condition(operand, otherwise, then);
            }
            //            if <left> goto undecided else otherwise
            // undecided: if <right> goto then else otherwise
            ExprKind::And => {
                let [left, right] = operands_of(expr);
                let undecided = self.code.label();
                self.condition(left, undecided, otherwise);
                self.code.place(undecided);
                self.condition(right, then, otherwise);
            }
            //            if <left> goto then else undecided
            // undecided: if <right> goto then else otherwise
            ExprKind::Or => {
                let [left, right] = operands_of(expr);
                let undecided = self.code.label();
                self.condition(left, then, undecided);
                self.code.place(undecided);
                self.condition(right, then, otherwise);
            }
            ExprKind::Compare(relation) => {
                let [left, _] = operands_of(expr);
                let operands = self.compared_operands(expr);
                self.code.branch(relation, compared_type(left), operands, then, otherwise);
            }
            // if <expr> != 0 goto then else otherwise
            _ => {
                let ty = compared_type(expr);
                let value = self.comparable(expr);
                self.code.span = expr.span;
                self.code.branch(Relation::Ne, ty, [value, ty.zero().into()], then, otherwise);
            }
        });
    }

    /// 1 or 0, for a comparison. That takes one instruction, and no jump.
    pub(super) fn comparison_value(&mut self, relation: Relation, comparison: &Expr) -> Operand {
        let [left, _] = operands_of(comparison);
        let operands = self.compared_operands(comparison);
        self.code.compute(Op::Compare(relation), compared_type(left), &operands)
    }

    /// 1 or 0, for an expression that is evaluated by jumping.
    ///
    /// ```text
    ///            if <expr> goto then else otherwise
    /// then:      result = 1; goto end
    /// otherwise: result = 0
    /// end:
    /// ```
    pub(super) fn truth_value(&mut self, expr: &Expr) -> Operand {
        let result = self.code.temporary(INT);
        let then = self.code.label();
        let otherwise = self.code.label();
        let end = self.code.label();
        self.condition(expr, then, otherwise);

        self.code.place(then);
        self.code.copy(INT, result, ONE);
        self.code.jump(end);

        self.code.place(otherwise);
        self.code.copy(INT, result, Operand::ZERO);
        self.code.place(end);
        result.into()
    }

    fn compared_operands(&mut self, comparison: &Expr) -> [Operand; 2] {
        let [left, right] = operands_of(comparison);
        let mut first = self.comparable(left);
        if right.has_effects {
            first = self.kept(first, compared_type(left));
        }
        let second = self.comparable(right);
        self.code.span = comparison.span;
        [first, second]
    }

    /// A value in the form in which it is compared: for a list object, its cells.
    fn comparable(&mut self, expr: &Expr) -> Operand {
        if expr.ty.is_list() { self.cells(expr) } else { self.value(expr) }
    }
}

/// The type of what [`Lowerer::comparable`] gives.
fn compared_type(expr: &Expr) -> ir::Type {
    if expr.ty.is_list() { ir::Type::List } else { representation(&expr.ty) }
}
