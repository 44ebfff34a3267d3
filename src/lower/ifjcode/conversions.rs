//! Conversions. Each costs nothing for a value that is known to need none.

use tacvm_vm::ifjcode::float_literal;

use super::value::{EMPTY, FALSE, NIL, Value, ZERO};
use super::{A, B, Writer};
use crate::tree::{Kind, Kinds, Misuse};

impl Writer<'_> {
    /// An operand of `+`, `-`, `*` or `/` as an int or a float.
    pub(super) fn arithmetic_operand(&mut self, value: &Value) -> Value {
        if !self.rules.converts_texts {
            let not_text = Kinds::ANY.without(Kinds::TEXT);
            let value = self.require(value, not_text, |_| Misuse::ArithmeticOnText);
            return self.as_number(&value);
        }
        let value = self.convert(value, Kind::Text, |writer, text| {
            let error = writer.error_label(Misuse::TextWithoutNumber);
            writer.call_routine("%number_in_string", &[text]);
            writer.page.emit("JUMPIFEQ", &[&error, A, NIL]);
            writer.compute("MOVE", &[A], Kinds::NUMBER)
        });
        self.as_number(&value)
    }

    /// Any value as an int or a float. A string with no number in it is 0.
    pub(super) fn as_number(&mut self, value: &Value) -> Value {
        let value = self.convert(value, Kind::Text, |writer, text| {
            writer.call_routine("%number_in_string", &[text]);
            writer.compute("MOVE", &[A], Kinds::NUMBER.or(Kinds::NULL))
        });
        let value = self.convert(&value, Kind::Null, |_, _| Value::new(ZERO, Kinds::LONG));
        self.convert(&value, Kind::Bool, |writer, truth| {
            Value::new(writer.choose(truth, "int@1", ZERO), Kinds::LONG)
        })
    }

    /// A number as a float.
    pub(super) fn as_float(&mut self, number: &Value) -> Value {
        self.convert(number, Kind::Long, |writer, int| {
            match int.strip_prefix("int@").and_then(|digits| digits.parse::<i64>().ok()) {
                Some(known) => Value::new(float_literal(known as f64), Kinds::DOUBLE),
                None => writer.compute("INT2FLOAT", &[int], Kinds::DOUBLE),
            }
        })
    }

    /// A number as an int.
    pub(super) fn as_int(&mut self, number: &Value) -> Value {
        self.convert(number, Kind::Double, |writer, float| {
            writer.compute("FLOAT2INT", &[float], Kinds::LONG)
        })
    }

    /// Two numbers as two ints or two floats. They must be used at once.
    pub(super) fn matched_numbers(&mut self, left: &Value, right: &Value) -> [Value; 2] {
        if left.is_within(Kinds::LONG) && right.is_within(Kinds::LONG) {
            return [left.clone(), right.clone()];
        }
        if left.kinds == Kinds::DOUBLE || right.kinds == Kinds::DOUBLE {
            return [self.as_float(left), self.as_float(right)];
        }
        self.call_routine("%match_numbers", &[&left.operand, &right.operand]);
        [Value::new(A, Kinds::NUMBER), Value::new(B, Kinds::NUMBER)]
    }

    /// An operand of `.` as a string.
    pub(super) fn joinable(&mut self, value: &Value) -> Value {
        if self.rules.converts_texts {
            return self.as_string(value);
        }
        let value = self.require(value, Kinds::ANY.without(Kinds::NUMBER), Misuse::Concatenating);
        self.as_string(&value)
    }

    pub(super) fn as_string(&mut self, value: &Value) -> Value {
        let mut value = self.convert(value, Kind::Null, |_, _| Value::new(EMPTY, Kinds::TEXT));
        value = self.convert(&value, Kind::Bool, |writer, truth| {
            Value::new(writer.choose(truth, "string@1", EMPTY), Kinds::TEXT)
        });
        for (kind, routine) in [(Kind::Long, "%int_to_string"), (Kind::Double, "%float_to_string")]
        {
            value = self.convert(&value, kind, |writer, number| {
                writer.call_routine(routine, &[number]);
                writer.compute("MOVE", &[A], Kinds::TEXT)
            });
        }
        value
    }

    /// What `change` makes of the value if it has this kind, and else the value itself.
    ///
    /// ```text
    ///       result = value
    ///       unless value is of the kind goto keep
    ///       result = <change>
    /// keep:
    /// ```
    fn convert(
        &mut self,
        value: &Value,
        kind: Kind,
        change: impl FnOnce(&mut Self, &str) -> Value,
    ) -> Value {
        let others = value.kinds.without(Kinds::of(kind));
        if others == value.kinds {
            return value.clone();
        }
        if others == Kinds::NONE {
            return change(self, &value.operand);
        }
        let result = self.page.temporary();
        let keep = self.label("keep");
        self.page.emit("MOVE", &[&result, &value.operand]);
        self.jump_unless_kind(&result, kind, &keep);
        let in_use = self.page.temporaries_in_use;
        let changed = change(self, &result);
        self.page.assign(&result, &changed.operand);
        self.page.temporaries_in_use = in_use;
        self.page.place(&keep);
        Value::new(result, others.or(changed.kinds))
    }

    /// A temporary that holds one of two constants, as the bool `truth` decides.
    fn choose(&mut self, truth: &str, if_true: &str, if_false: &str) -> String {
        let result = self.page.temporary();
        let end = self.label("end_bool");
        self.page.emit("MOVE", &[&result, if_false]);
        self.page.emit("JUMPIFEQ", &[&end, truth, FALSE]);
        self.page.emit("MOVE", &[&result, if_true]);
        self.page.place(&end);
        result
    }
}
