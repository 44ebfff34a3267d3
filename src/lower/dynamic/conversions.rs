//! Conversions between kinds. The caller has refused the kinds that its language does not convert.

use tacvm_vm::Cell;
use tacvm_vm::ir::{Arithmetic, Op, Operand, Relation};

use super::cases::Case;
use super::value::Value;
use super::{DOUBLE, LONG, Lowerer, Storage, TAG, TEXT};
use crate::tree::{Kind, Kinds, Misuse};

/// The text of true. That of false is empty.
const TRUE_TEXT: &[u8] = b"1";

/// What becomes of a text that does not start with a number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WithoutNumber {
    Zero,
    Fault,
}

impl Lowerer<'_> {
    /// Any value as a text.
    ///
    /// ```text
    /// result = the text payload
    /// if tag == kind: result = <converted>     (for each kind of number, and for bool)
    /// ```
    pub(super) fn as_text(&mut self, value: Value) -> Operand {
        let kinds_to_convert = value.kinds.and(Kinds::NUMBER.or(Kinds::BOOL));
        if kinds_to_convert == Kinds::NONE {
            return value.payload(Kind::Text);
        }
        let result = self.code.temporary(TEXT);
        self.code.copy(TEXT, result, value.payload(Kind::Text));
        for kind in kinds_to_convert.iter() {
            self.split(value, kind, |lowerer, case| {
                if let Case::Is(value) = case {
                    let text = lowerer.text_of(kind, value.payload(kind));
                    lowerer.code.assign(TEXT, result, text);
                }
            });
        }
        result.into()
    }

    /// The text of a number or a bool.
    pub(super) fn text_of(&mut self, kind: Kind, payload: Operand) -> Operand {
        if kind == Kind::Bool {
            // As many bytes as the bool counts, which needs no jump.
            let true_text = self.module.add_text(TRUE_TEXT).into();
            return self.code.compute(Op::Substring, TEXT, &[true_text, Operand::ZERO, payload]);
        }
        let ty = if kind == Kind::Double { DOUBLE } else { LONG };
        self.code.compute(Op::Convert(TEXT), ty, &[payload])
    }

    /// The same value, unless it is a text. That becomes the number that it starts with.
    pub(super) fn with_text_as_number(
        &mut self,
        value: Value,
        without_number: WithoutNumber,
    ) -> Value {
        if !value.kinds.may_be(Kinds::TEXT) {
            return value;
        }
        let result = self.temporaries(value.kinds.without(Kinds::TEXT).or(Kinds::NUMBER));
        self.split(value, Kind::Text, |lowerer, case| match case {
            Case::Is(text) => lowerer.parse_into(result, text.payload(Kind::Text), without_number),
            Case::IsNot(other) => lowerer.store(result, other),
        });
        result.value()
    }

    /// ```text
    ///           literal = the literal that the text starts with
    ///           if literal is no long goto fraction
    ///           result = literal as a long
    ///           goto end
    /// fraction: result = literal as a double
    /// end:
    /// ```
    fn parse_into(&mut self, result: Storage, text: Operand, without_number: WithoutNumber) {
        let literal = self.code.compute(Op::Parse, TEXT, &[text]);
        if without_number == WithoutNumber::Fault {
            let failure = self.failure(Misuse::TextWithoutNumber);
            self.code.perform(Op::Require(Relation::Ne, failure), TEXT, &[literal, Operand::ZERO]);
        }
        let fraction = self.code.label();
        let end = self.code.label();
        let is_long = self.code.compute(Op::IsNumber, LONG, &[literal]);
        self.jump_if(Relation::Eq, TAG, [is_long, Operand::ZERO], fraction);
        let long = self.code.compute(Op::Parse, LONG, &[literal]);
        self.store(result, Value::of(Kind::Long, long));
        self.code.jump(end);

        self.code.place(fraction);
        let double = self.code.compute(Op::Parse, DOUBLE, &[literal]);
        self.store(result, Value::of(Kind::Double, double));
        self.code.place(end);
    }

    /// A number, a bool or null as a double.
    pub(super) fn as_double(&mut self, value: Value) -> Operand {
        self.as_kind(value, Kind::Double, |lowerer, other| match other.payload(Kind::Long) {
            Operand::Const(known) => Cell::double(known.as_long() as f64).into(),
            long => lowerer.code.compute(Op::Convert(DOUBLE), LONG, &[long]),
        })
    }

    /// A number, a bool or null as a long. A double loses its fraction.
    pub(super) fn as_long(&mut self, value: Value) -> Operand {
        if !value.kinds.may_be(Kinds::DOUBLE) {
            return value.payload(Kind::Long);
        }
        self.as_kind(value, Kind::Long, |lowerer, other| {
            let double = other.payload(Kind::Double);
            let whole = lowerer.code.compute(Op::Convert(LONG), DOUBLE, &[double]);
            if !other.kinds.may_be(Kinds::BOOL) {
                return whole;
            }
            // The payload that is not in use is zero, so the sum is the one that is.
            let add = Op::Arithmetic(Arithmetic::Add);
            lowerer.code.compute(add, LONG, &[whole, other.payload(Kind::Bool)])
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
