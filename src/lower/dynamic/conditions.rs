//! Comparisons and truth, which become jumps.
//!
//! Null, zero and the empty text are called empty here, and every other value is filled.

use std::cmp::Ordering;

use tacvm_vm::ir::{Label, Operand, Relation};

use super::cases::Case;
use super::value::{Payload, Value};
use super::{Lowerer, TAG, TEXT};
use crate::tree::{Expr, ExprKind, Kind, Kinds, Misuse};

/// The one filled value that is false.
const FALSE_TEXT: &[u8] = b"0";

/// A comparison by `<`, `<=`, `>` or `>=`, and where it goes on.
#[derive(Clone, Copy)]
struct OrderTest {
    relation: Relation,
    then: Label,
    otherwise: Label,
}

impl OrderTest {
    /// Where it goes on if its left operand stands in this order to its right one.
    fn target(self, order: Ordering) -> Label {
        if self.relation.holds(order, Ordering::Equal) { self.then } else { self.otherwise }
    }
}

impl Lowerer<'_> {
    /// Jumps to `then` if the expression is true, and else to `otherwise`.
    pub(super) fn condition(&mut self, expr: &Expr, then: Label, otherwise: Label) {
        let ExprKind::Compare(relation) = expr.kind else {
            let value = self.value(expr);
            self.test_truth(value, then, otherwise);
            return;
        };
        let [left, right] = self.operand_values(expr);
        match relation {
            Relation::Eq => self.test_identical(left, right, then, otherwise),
            Relation::Ne => self.test_identical(left, right, otherwise, then),
            _ => self.test_order(left, right, OrderTest { relation, then, otherwise }),
        }
    }

    /// Evaluates a comparison only for the faults that it may have.
    pub(super) fn discard_comparison(&mut self, comparison: &Expr) {
        let next = self.code.label();
        self.condition(comparison, next, next);
        self.code.place(next);
    }

    fn test_truth(&mut self, value: Value, then: Label, otherwise: Label) {
        if value.kinds.may_be(Kinds::TEXT) {
            let false_text = self.module.add_text(FALSE_TEXT).into();
            self.jump_if(Relation::Eq, TEXT, [value.payload(Kind::Text), false_text], otherwise);
        }
        self.test_filled(value, then, otherwise);
    }

    /// ```text
    /// if payload != 0 goto filled     (for each payload that the value may have)
    /// goto empty
    /// ```
    fn test_filled(&mut self, value: Value, filled: Label, empty: Label) {
        for kind in value.kinds.iter() {
            if let Some(payload) = Payload::of(kind) {
                let operands = [value.payload(kind), Operand::ZERO];
                self.jump_if(Relation::Ne, payload.ty, operands, filled);
            }
        }
        self.code.jump(empty);
    }

    /// Payloads that the two values do not use are zero in both, so comparing them does no harm.
    ///
    /// ```text
    /// if left.tag != right.tag goto different
    /// if left.payload != right.payload goto different     (for each payload that both may have)
    /// goto same
    /// ```
    fn test_identical(&mut self, left: Value, right: Value, same: Label, different: Label) {
        self.jump_if(Relation::Ne, TAG, [left.tag, right.tag], different);
        for kind in left.kinds.and(right.kinds).iter() {
            if let Some(payload) = Payload::of(kind) {
                let operands = [left.payload(kind), right.payload(kind)];
                self.jump_if(Relation::Ne, payload.ty, operands, different);
            }
        }
        self.code.jump(same);
    }

    /// Null equals an empty value, and is less than a filled one.
    fn test_order(&mut self, left: Value, right: Value, test: OrderTest) {
        self.split(left, Kind::Null, |lowerer, case| match case {
            Case::Is(_) => {
                let less = test.target(Ordering::Less);
                let equal = test.target(Ordering::Equal);
                lowerer.test_filled(right, less, equal);
            }
            Case::IsNot(left) => lowerer.test_order_with_left_not_null(left, right, test),
        });
    }

    /// The same, once only the right operand can be null.
    fn test_order_with_left_not_null(&mut self, left: Value, right: Value, test: OrderTest) {
        self.split(right, Kind::Null, |lowerer, case| match case {
            Case::Is(_) => {
                let greater = test.target(Ordering::Greater);
                let equal = test.target(Ordering::Equal);
                lowerer.test_filled(left, greater, equal);
            }
            Case::IsNot(right) => lowerer.test_order_without_null(left, right, test),
        });
    }

    /// Two texts have an order, and so have two numbers. One of each is a fault.
    fn test_order_without_null(&mut self, left: Value, right: Value, test: OrderTest) {
        let OrderTest { relation, then, otherwise } = test;
        self.split(left, Kind::Text, |lowerer, case| match case {
            Case::Is(left) => {
                let right = lowerer.refuse(right, Kinds::NUMBER, |_| Misuse::OrderingTextAndNumber);
                let texts = [left.payload(Kind::Text), right.payload(Kind::Text)];
                lowerer.code.branch(relation, TEXT, texts, then, otherwise);
            }
            Case::IsNot(left) => {
                let right = lowerer.refuse(right, Kinds::TEXT, |_| Misuse::OrderingTextAndNumber);
                lowerer.on_numbers(left, right, |lowerer, numbers| {
                    lowerer.code.branch(relation, numbers.ty, numbers.operands, then, otherwise);
                });
            }
        });
    }
}
