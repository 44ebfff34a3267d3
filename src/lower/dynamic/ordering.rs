//! `<`, `<=`, `>` and `>=`, for each pair of kinds.

use std::cmp::Ordering;

use tacvm_vm::ir::{Label, Op, Operand, Relation};

use super::cases::Case;
use super::conversions::WithoutNumber;
use super::value::Value;
use super::{Lowerer, TAG, TEXT};
use crate::tree::{Kind, Kinds, Misuse};

/// A comparison by `<`, `<=`, `>` or `>=`, and where it goes on.
#[derive(Clone, Copy)]
pub(super) struct OrderTest {
    pub relation: Relation,
    pub then: Label,
    pub otherwise: Label,
}

impl OrderTest {
    /// Where it goes on if its left operand stands in this order to its right one.
    fn target(self, order: Ordering) -> Label {
        if self.relation.holds(order, Ordering::Equal) { self.then } else { self.otherwise }
    }
}

impl Lowerer<'_> {
    /// Null equals an empty value, and is less than a filled one. A bool has no order.
    pub(super) fn test_order(&mut self, left: Value, right: Value, test: OrderTest) {
        let left = self.refuse(left, Kinds::BOOL, |_| Misuse::OrderingBool);
        let right = self.refuse(right, Kinds::BOOL, |_| Misuse::OrderingBool);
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

    /// Two texts have an order, and so have two numbers. One of each is a fault, unless the
    /// language converts texts.
    fn test_order_without_null(&mut self, left: Value, right: Value, test: OrderTest) {
        self.split(left, Kind::Text, |lowerer, case| match case {
            Case::Is(left) => {
                let right = lowerer.unless_converted(right, Kinds::NUMBER);
                lowerer.test_order_of_text(left, right, test);
            }
            Case::IsNot(left) => {
                let right = lowerer.unless_converted(right, Kinds::TEXT);
                lowerer.test_order_of_number(left, right, test);
            }
        });
    }

    fn unless_converted(&mut self, value: Value, refused: Kinds) -> Value {
        if self.rules.converts_texts {
            return value;
        }
        self.refuse(value, refused, |_| Misuse::OrderingTextAndNumber)
    }

    fn test_order_of_text(&mut self, left: Value, right: Value, test: OrderTest) {
        self.split(right, Kind::Text, |lowerer, case| match case {
            Case::IsNot(right) if right.kinds.may_be(Kinds::NUMBER) => {
                lowerer.compare_mixed(left, right, test);
            }
            Case::Is(right) | Case::IsNot(right) => lowerer.compare_as_texts(left, right, test),
        });
    }

    fn test_order_of_number(&mut self, left: Value, right: Value, test: OrderTest) {
        self.split(right, Kind::Text, |lowerer, case| match case {
            Case::Is(right) => lowerer.compare_mixed(left, right, test),
            Case::IsNot(right) => lowerer.compare_as_numbers(left, right, test),
        });
    }

    /// A text and a number compare as numbers if the text is one whole literal, and else as texts.
    fn compare_mixed(&mut self, left: Value, right: Value, test: OrderTest) {
        let text = if left.kinds == Kinds::TEXT { left } else { right };
        let as_texts = self.code.label();
        let is_literal = self.code.compute(Op::IsNumber, TEXT, &[text.payload(Kind::Text)]);
        self.jump_if(Relation::Eq, TAG, [is_literal, Operand::ZERO], as_texts);
        self.compare_as_numbers(left, right, test);
        self.code.place(as_texts);
        self.compare_as_texts(left, right, test);
    }

    fn compare_as_texts(&mut self, left: Value, right: Value, test: OrderTest) {
        let texts = [self.as_text(left), self.as_text(right)];
        self.code.branch(test.relation, TEXT, texts, test.then, test.otherwise);
    }

    fn compare_as_numbers(&mut self, left: Value, right: Value, test: OrderTest) {
        let OrderTest { relation, then, otherwise } = test;
        let left = self.with_text_as_number(left, WithoutNumber::Zero);
        let right = self.with_text_as_number(right, WithoutNumber::Zero);
        self.on_numbers(left, right, |lowerer, numbers| {
            lowerer.code.branch(relation, numbers.ty, numbers.operands, then, otherwise);
        });
    }
}
