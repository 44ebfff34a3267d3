//! The built-in functions. Each is lowered in place, after its arguments have been checked.

use tacvm_vm::Cell;
use tacvm_vm::ir::{Label, Op, Operand, Reader, Relation, Style};

use super::cases::Case;
use super::conversions::WithoutNumber;
use super::value::{Payload, Value};
use super::{LONG, Lowerer, TAG, TEXT};
use crate::tree::{Builtin, Kind, Kinds, Misuse};

impl Lowerer<'_> {
    pub(super) fn builtin(&mut self, builtin: Builtin, arguments: &[Value]) -> Value {
        let first = arguments.first().copied().unwrap_or(Value::NULL);
        let text = first.payload(Kind::Text);
        match builtin {
            Builtin::Write => {
                for &argument in arguments {
                    self.write(argument);
                }
                Value::NULL
            }
            Builtin::Read(kind) => self.nullable(kind, |lowerer, null| lowerer.read(kind, null)),
            Builtin::To(kind) => self.converted(first, kind),
            Builtin::Length => Value::of(Kind::Long, self.code.compute(Op::Length, TEXT, &[text])),
            Builtin::FirstByte => {
                Value::of(Kind::Long, self.code.compute(Op::FirstByte, TEXT, &[text]))
            }
            Builtin::ByteText => Value::of(Kind::Text, self.byte_text(first.payload(Kind::Long))),
            Builtin::Substring => {
                self.nullable(Kind::Text, |lowerer, null| lowerer.substring(arguments, null))
            }
        }
    }

    fn converted(&mut self, value: Value, kind: Kind) -> Value {
        match kind {
            Kind::Double => {
                let number = self.with_text_as_number(value, WithoutNumber::Zero);
                Value::of(kind, self.as_double(number))
            }
            Kind::Long => {
                let number = self.with_text_as_number(value, WithoutNumber::Zero);
                Value::of(kind, self.as_long(number))
            }
            // Unlike a condition, this takes the text "0" for true.
            Kind::Bool => self.truth_value(|lowerer, yes, no| lowerer.test_filled(value, yes, no)),
            _ => Value::of(Kind::Text, self.as_text(value)),
        }
    }

    /// Null writes nothing, and a bool writes its text.
    ///
    /// ```text
    /// if tag == kind: print payload     (for each payload that the value may have)
    /// ```
    fn write(&mut self, value: Value) {
        for kind in value.kinds.iter() {
            let Some(payload) = Payload::of(kind) else { continue };
            self.split(value, kind, |lowerer, case| {
                let Case::Is(value) = case else { return };
                let print = Op::Print(Style::Plain);
                if kind == Kind::Bool {
                    let text = lowerer.text_of(kind, value.payload(kind));
                    lowerer.code.perform(print, TEXT, &[text]);
                } else {
                    lowerer.code.perform(print, payload.ty, &[value.payload(kind)]);
                }
            });
        }
    }

    /// Reads a line as a kind. Jumps to `null` at the end of the input, or if it is not that kind.
    fn read(&mut self, kind: Kind, null: Label) -> Operand {
        let has_input = self.code.compute(Op::Scan(Reader::More), TAG, &[]);
        self.jump_if(Relation::Eq, TAG, [has_input, Operand::ZERO], null);
        let line = self.code.compute(Op::Scan(Reader::Line), TEXT, &[]);
        let number_type = match Payload::of(kind) {
            Some(payload) if kind != Kind::Text => payload.ty,
            _ => return line,
        };
        let is_number = self.code.compute(Op::IsNumber, number_type, &[line]);
        self.jump_if(Relation::Eq, TAG, [is_number, Operand::ZERO], null);
        self.code.compute(Op::Parse, number_type, &[line])
    }

    /// The text of one byte. A number that is no byte is a fault.
    fn byte_text(&mut self, number: Operand) -> Operand {
        let failure = self.failure(Misuse::ByteOutOfRange);
        let smallest = Cell::long(u8::MIN.into()).into();
        let largest = Cell::long(u8::MAX.into()).into();
        self.code.perform(Op::Require(Relation::Ge, failure), LONG, &[number, smallest]);
        self.code.perform(Op::Require(Relation::Le, failure), LONG, &[number, largest]);
        self.code.compute(Op::ByteText, TEXT, &[number])
    }

    /// Takes a part of a text. Jumps to `null` if the part does not lie in the text.
    fn substring(&mut self, arguments: &[Value], null: Label) -> Operand {
        let [text, start, end] = arguments else { unreachable!("the checker counts arguments") };
        let text = text.payload(Kind::Text);
        let start = start.payload(Kind::Long);
        let end = end.payload(Kind::Long);
        let length = self.code.compute(Op::Length, TEXT, &[text]);
        self.jump_if(Relation::Lt, LONG, [start, Operand::ZERO], null);
        self.jump_if(Relation::Gt, LONG, [start, end], null);
        self.jump_if(Relation::Ge, LONG, [start, length], null);
        self.jump_if(Relation::Gt, LONG, [end, length], null);
        self.code.compute(Op::Substring, TEXT, &[text, start, end])
    }

    /// What `attempt` computes, or null if it jumps to the label that it is given.
    ///
    /// ```text
    ///       result = <attempt>
    ///       goto end
    /// null: result = null
    /// end:
    /// ```
    fn nullable(&mut self, kind: Kind, attempt: impl FnOnce(&mut Self, Label) -> Operand) -> Value {
        let result = self.temporaries(Kinds::of(kind).or(Kinds::NULL));
        let null = self.code.label();
        let end = self.code.label();
        let payload = attempt(self, null);
        self.store(result, Value::of(kind, payload));
        self.code.jump(end);

        self.code.place(null);
        self.store(result, Value::NULL);
        self.code.place(end);
        result.value()
    }
}
