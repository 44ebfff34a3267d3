//! Arithmetic, concatenation, and conversions between numbers.
//!
//! Null needs no case of its own: its payloads are zero, so it counts as 0 and as the empty text.

use tacvm_vm::Cell;
use tacvm_vm::ir::{self, Arithmetic, Op, Operand, Relation};

use super::cases::Case;
use super::value::{Value, tag_of};
use super::{DOUBLE, LONG, Lowerer, TAG, TEXT};
use crate::tree::{Expr, Kind, Kinds, Misuse};

/// Two operands that have been brought to the same kind of number.
pub(super) struct Numbers {
    pub kind: Kind,
    pub ty: ir::Type,
    pub operands: [Operand; 2],
}

impl Lowerer<'_> {
    pub(super) fn concatenation(&mut self, expr: &Expr) -> Value {
        let [left, right] = self.operand_values(expr);
        let left = self.refuse(left, Kinds::NUMBER, Misuse::Concatenating);
        let right = self.refuse(right, Kinds::NUMBER, Misuse::Concatenating);
        let texts = [left.payload(Kind::Text), right.payload(Kind::Text)];
        Value::of(Kind::Text, self.code.compute(Op::Concat, TEXT, &texts))
    }

    pub(super) fn arithmetic(&mut self, op: Arithmetic, expr: &Expr) -> Value {
        let [left, right] = self.operand_values(expr);
        let left = self.refuse(left, Kinds::TEXT, |_| Misuse::ArithmeticOnText);
        let right = self.refuse(right, Kinds::TEXT, |_| Misuse::ArithmeticOnText);
        if op == Arithmetic::Div {
            return self.division(left, right);
        }

        // If the result may have either kind, both paths store it. If not, there is one path, and
        // what that computes is the result.
        let kinds = Kinds::of_arithmetic(left.kinds, right.kinds);
        let merged = self.temporaries(kinds);
        let mut computed = Value::NULL;
        self.on_numbers(left, right, |lowerer, numbers| {
            let number = lowerer.code.compute(Op::Arithmetic(op), numbers.ty, &numbers.operands);
            computed = Value::of(numbers.kind, number);
            if kinds.is_mixed() {
                lowerer.store(merged, computed);
            }
        });
        if kinds.is_mixed() { merged.value() } else { computed.narrowed(kinds) }
    }

    /// A quotient is always a double.
    fn division(&mut self, left: Value, right: Value) -> Value {
        let dividend = self.as_double(left);
        let divisor = self.as_double(right);
        let failure = self.failure(Misuse::DivisionByZero);
        self.code.perform(Op::Require(Relation::Ne, failure), DOUBLE, &[divisor, Operand::ZERO]);
        let divide = Op::Arithmetic(Arithmetic::Div);
        Value::of(Kind::Double, self.code.compute(divide, DOUBLE, &[dividend, divisor]))
    }

    /// Lowers `action` on two longs and on two doubles, or on just the pair that can occur.
    ///
    /// ```text
    ///             if left is a double goto on_doubles
    ///             if right is a double goto on_doubles
    ///             <action on longs>
    ///             goto end
    /// on_doubles: <action on both as doubles>
    /// end:
    /// ```
    pub(super) fn on_numbers(
        &mut self,
        left: Value,
        right: Value,
        mut action: impl FnMut(&mut Self, Numbers),
    ) {
        let on_doubles = self.code.label();
        let end = self.code.label();
        for value in [left, right] {
            if value.kinds.may_be(Kinds::DOUBLE) {
                self.jump_if(Relation::Eq, TAG, [value.tag, tag_of(Kind::Double)], on_doubles);
            }
        }
        if left.kinds != Kinds::DOUBLE && right.kinds != Kinds::DOUBLE {
            let operands = [left.payload(Kind::Long), right.payload(Kind::Long)];
            action(self, Numbers { kind: Kind::Long, ty: LONG, operands });
            self.code.jump(end);
        }
        if left.kinds.may_be(Kinds::DOUBLE) || right.kinds.may_be(Kinds::DOUBLE) {
            self.code.place(on_doubles);
            let operands = [self.as_double(left), self.as_double(right)];
            action(self, Numbers { kind: Kind::Double, ty: DOUBLE, operands });
        }
        self.code.place(end);
    }

    /// A number or null as a double.
    pub(super) fn as_double(&mut self, value: Value) -> Operand {
        self.as_kind(value, Kind::Double, |lowerer, other| match other.payload(Kind::Long) {
            Operand::Const(known) => Cell::double(known.as_long() as f64).into(),
            long => lowerer.code.compute(Op::Convert(DOUBLE), LONG, &[long]),
        })
    }

    /// A number or null as a long. A double loses its fraction.
    pub(super) fn as_long(&mut self, value: Value) -> Operand {
        self.as_kind(value, Kind::Long, |lowerer, other| {
            lowerer.code.compute(Op::Convert(LONG), DOUBLE, &[other.payload(Kind::Double)])
        })
    }

    /// The value's payload if it is of this kind, and else what `convert` makes of it.
    fn as_kind(
        &mut self,
        value: Value,
        kind: Kind,
        convert: impl Fn(&mut Self, Value) -> Operand,
    ) -> Operand {
        let kinds_to_convert = value.kinds.without(Kinds::NULL).without(Kinds::of(kind));
        if kinds_to_convert == Kinds::NONE {
            return value.payload(kind);
        }
        let result = self.temporaries(Kinds::of(kind));
        self.split(value, kind, |lowerer, case| {
            let converted = match case {
                Case::Is(value) => value.payload(kind),
                Case::IsNot(other) => convert(lowerer, other),
            };
            lowerer.store(result, Value::of(kind, converted));
        });
        result.value().payload(kind)
    }
}
