//! Arithmetic, concatenation, comparisons and truth.

use std::cmp::Ordering;

use tacvm_vm::Cell;
use tacvm_vm::ir::{self, Arithmetic, Label, Op, Operand, Relation};

use super::Lowerer;
use super::value::{TAG, Value};
use crate::tree::{Expr, ExprKind, Kind, Kinds, Misuse};

const LONG: ir::Type = ir::Type::Long;
const DOUBLE: ir::Type = ir::Type::Double;
const TEXT: ir::Type = ir::Type::Text;

impl Lowerer<'_> {
    /// Arithmetic, or a concatenation.
    pub(super) fn operation(&mut self, expr: &Expr) -> Value {
        let operands = self.operands(expr);
        let ExprKind::Arithmetic(op) = expr.kind else {
            let texts = operands.map(|operand| {
                self.refuse(operand, Kinds::NUMBER, Misuse::Concatenating).payload(Kind::Text)
            });
            return Value::of(Kind::Text, self.code.compute(Op::Concat, TEXT, &texts));
        };

        let [left, right] =
            operands.map(|operand| self.refuse(operand, Kinds::TEXT, |_| Misuse::ArithmeticOnText));
        if op == Arithmetic::Div {
            let doubles = [left, right].map(|operand| self.as_double(operand));
            let failure = self.failure(Misuse::DivisionByZero);
            self.code.perform(
                Op::Require(Relation::Ne, failure),
                DOUBLE,
                &[doubles[1], Operand::ZERO],
            );
            return Value::of(
                Kind::Double,
                self.code.compute(Op::Arithmetic(op), DOUBLE, &doubles),
            );
        }
        let result = self.merging(Kinds::of_arithmetic(left.kinds, right.kinds));
        let mut only = Value::NULL;
        self.on_numbers(left, right, |lowerer, kind, ty, operands| {
            only = Value::of(kind, lowerer.code.compute(Op::Arithmetic(op), ty, &operands));
            if result.kinds.is_mixed() {
                lowerer.store(result, only);
            }
        });
        if result.kinds.is_mixed() { result.value() } else { only.narrowed(result.kinds) }
    }

    pub(super) fn condition(&mut self, expr: &Expr, then: Label, otherwise: Label) {
        let ExprKind::Compare(relation) = expr.kind else {
            let value = self.value(expr);
            if value.kinds.may_be(Kinds::TEXT) {
                let zero = self.module.add_text(b"0").into();
                self.jump_if(Relation::Eq, TEXT, [value.payload(Kind::Text), zero], otherwise);
            }
            return self.test_filled(value, then, otherwise);
        };
        let [left, right] = self.operands(expr);
        match relation {
            Relation::Eq => self.identical(left, right, then, otherwise),
            Relation::Ne => self.identical(left, right, otherwise, then),
            _ => self.ordered(relation, [left, right], [then, otherwise]),
        }
    }

    /// A number or null as a double.
    pub(super) fn as_double(&mut self, value: Value) -> Operand {
        self.as_kind(value, Kind::Double, |lowerer, whole| match whole.payload(Kind::Long) {
            Operand::Const(known) => Cell::double(known.as_long() as f64).into(),
            long => lowerer.code.compute(Op::Convert(DOUBLE), LONG, &[long]),
        })
    }

    /// The value if it is of this kind, and else what `convert` makes of it.
    pub(super) fn as_kind(
        &mut self,
        value: Value,
        kind: Kind,
        convert: impl Fn(&mut Self, Value) -> Operand,
    ) -> Operand {
        if value.kinds.without(Kinds::NULL).without(Kinds::of(kind)) == Kinds::NONE {
            return value.payload(kind);
        }
        let result = self.merging(Kinds::of(kind));
        self.split(value, kind, |lowerer, value, is_already| {
            let converted = if is_already { value.payload(kind) } else { convert(lowerer, value) };
            lowerer.store(result, Value::of(kind, converted));
        });
        result.value().payload(kind)
    }

    fn operands(&mut self, expr: &Expr) -> [Value; 2] {
        let operands = [0, 1].map(|position| self.value(&expr.operands[position]));
        self.code.span = expr.span;
        operands
    }

    /// Emits `action` on two longs if neither value is a double, and else on two doubles.
    fn on_numbers(
        &mut self,
        left: Value,
        right: Value,
        mut action: impl FnMut(&mut Self, Kind, ir::Type, [Operand; 2]),
    ) {
        let [on_doubles, end] = [(); 2].map(|()| self.code.label());
        for value in [left, right].into_iter().filter(|value| value.kinds.may_be(Kinds::DOUBLE)) {
            self.jump_if(
                Relation::Eq,
                TAG,
                [value.tag, Operand::int(Kind::Double as i32)],
                on_doubles,
            );
        }
        let may_be_whole = ![left.kinds, right.kinds].contains(&Kinds::DOUBLE);
        if may_be_whole {
            action(self, Kind::Long, LONG, [left, right].map(|value| value.payload(Kind::Long)));
            self.code.jump(end);
        }
        if left.kinds.or(right.kinds).may_be(Kinds::DOUBLE) {
            self.code.place(on_doubles);
            let doubles = [left, right].map(|value| self.as_double(value));
            action(self, Kind::Double, DOUBLE, doubles);
        }
        self.code.place(end);
    }

    /// Same kind and same value. Payloads that a value does not use are zero on both sides.
    fn identical(&mut self, left: Value, right: Value, same: Label, different: Label) {
        self.jump_if(Relation::Ne, TAG, [left.tag, right.tag], different);
        for (kind, ty) in [(Kind::Long, LONG), (Kind::Double, DOUBLE), (Kind::Text, TEXT)] {
            if left.kinds.and(right.kinds).may_be(Kinds::of(kind)) {
                self.jump_if(
                    Relation::Ne,
                    ty,
                    [left.payload(kind), right.payload(kind)],
                    different,
                );
            }
        }
        self.code.jump(same);
    }

    /// Null equals an empty value, and is less than any other.
    fn ordered(
        &mut self,
        relation: Relation,
        [left, right]: [Value; 2],
        [then, otherwise]: [Label; 2],
    ) {
        let exit =
            |order: Ordering| if relation.holds(order, Ordering::Equal) { then } else { otherwise };
        self.split(left, Kind::Null, |lowerer, left, is_null| match is_null {
            true => lowerer.test_filled(right, exit(Ordering::Less), exit(Ordering::Equal)),
            false => lowerer.split(right, Kind::Null, |lowerer, right, is_null| match is_null {
                true => lowerer.test_filled(left, exit(Ordering::Greater), exit(Ordering::Equal)),
                false => lowerer.ordered_values(relation, [left, right], [then, otherwise]),
            }),
        });
    }

    fn ordered_values(
        &mut self,
        relation: Relation,
        [left, right]: [Value; 2],
        [then, otherwise]: [Label; 2],
    ) {
        self.split(left, Kind::Text, |lowerer, left, is_text| {
            let right =
                lowerer.refuse(right, if is_text { Kinds::NUMBER } else { Kinds::TEXT }, |_| {
                    Misuse::OrderingTextAndNumber
                });
            if is_text {
                lowerer.code.branch(
                    relation,
                    TEXT,
                    [left, right].map(|value| value.payload(Kind::Text)),
                    then,
                    otherwise,
                );
            } else {
                lowerer.on_numbers(left, right, |lowerer, _, ty, operands| {
                    lowerer.code.branch(relation, ty, operands, then, otherwise)
                });
            }
        });
    }

    /// Whether a value is other than null, zero and the empty text.
    fn test_filled(&mut self, value: Value, filled: Label, empty: Label) {
        for (kind, ty) in [(Kind::Long, LONG), (Kind::Double, DOUBLE), (Kind::Text, TEXT)] {
            if value.kinds.may_be(Kinds::of(kind)) {
                self.jump_if(Relation::Ne, ty, [value.payload(kind), Operand::ZERO], filled);
            }
        }
        self.code.jump(empty);
    }

    pub(super) fn jump_if(
        &mut self,
        relation: Relation,
        ty: ir::Type,
        operands: [Operand; 2],
        target: Label,
    ) {
        if let (TAG, [Operand::Const(left), Operand::Const(right)]) = (ty, operands) {
            if relation.holds(left.as_int(), right.as_int()) {
                self.code.jump(target);
            }
            return;
        }
        let next = self.code.label();
        self.code.branch(relation, ty, operands, target, next);
        self.code.place(next);
    }
}
