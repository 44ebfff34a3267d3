//! Arithmetic and concatenation.
//!
//! Null needs no case of its own: its payloads are zero, so it counts as 0 and as the empty text.

use tacvm_vm::ir::{self, Arithmetic, Op, Operand, Relation};

use super::conversions::WithoutNumber;
use super::value::{Value, tag_of};
use super::{DOUBLE, LONG, Lowerer, TAG, TEXT};
use crate::tree::{Kind, Kinds, Misuse, Operator};

/// Two operands that have been brought to the same kind of number.
pub(super) struct Numbers {
    pub kind: Kind,
    pub ty: ir::Type,
    pub operands: [Operand; 2],
}

impl Lowerer<'_> {
    pub(super) fn apply(&mut self, operator: Operator, left: Value, right: Value) -> Value {
        match operator {
            Operator::Arithmetic(op) => self.arithmetic(op, left, right),
            Operator::Concat => {
                let texts = [self.joined_operand(left), self.joined_operand(right)];
                Value::of(Kind::Text, self.code.compute(Op::Concat, TEXT, &texts))
            }
        }
    }

    fn joined_operand(&mut self, mut operand: Value) -> Operand {
        if !self.rules.converts_texts {
            operand = self.refuse(operand, Kinds::NUMBER, Misuse::Concatenating);
        }
        self.as_text(operand)
    }

    fn arithmetic_operand(&mut self, operand: Value) -> Value {
        if self.rules.converts_texts {
            return self.with_text_as_number(operand, WithoutNumber::Fault);
        }
        self.refuse(operand, Kinds::TEXT, |_| Misuse::ArithmeticOnText)
    }

    fn arithmetic(&mut self, op: Arithmetic, left: Value, right: Value) -> Value {
        let left = self.arithmetic_operand(left);
        let right = self.arithmetic_operand(right);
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
}
