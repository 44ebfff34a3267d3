//! The built-in functions. Most are one instruction, once their arguments have been checked.

use super::value::{EMPTY, Value, ZERO};
use super::{A, Writer};
use crate::tree::{Builtin, Kind, Kinds};

impl Writer<'_> {
    pub(super) fn builtin(&mut self, builtin: Builtin, arguments: &[Value]) -> Value {
        let first = arguments.first().cloned().unwrap_or_else(Value::null);
        match builtin {
            Builtin::Write => {
                for argument in arguments {
                    self.page.emit("WRITE", &[&argument.operand]);
                }
                Value::null()
            }
            Builtin::Read(kind) => {
                self.compute("READ", &[kind.name()], Kinds::of(kind).or(Kinds::NULL))
            }
            Builtin::To(Kind::Long) => {
                let number = self.as_number(&first);
                self.as_int(&number)
            }
            Builtin::To(Kind::Double) => {
                let number = self.as_number(&first);
                self.as_float(&number)
            }
            Builtin::To(Kind::Bool) => {
                self.call_routine("%is_filled", &[&first.operand]);
                self.compute("MOVE", &[A], Kinds::BOOL)
            }
            Builtin::To(_) => self.as_string(&first),
            Builtin::Length => self.compute("STRLEN", &[&first.operand], Kinds::LONG),
            // A number that is no byte gives the status that the language wants.
            Builtin::ByteText => self.compute("INT2CHAR", &[&first.operand], Kinds::TEXT),
            Builtin::FirstByte => self.first_byte(&first.operand),
            Builtin::Substring => {
                let operands: Vec<&str> = arguments.iter().map(|each| &*each.operand).collect();
                self.call_routine("%substring", &operands);
                self.compute("MOVE", &[A], Kinds::TEXT.or(Kinds::NULL))
            }
        }
    }

    fn first_byte(&mut self, string: &str) -> Value {
        let result = self.page.temporary();
        let end = self.label("empty");
        self.page.emit("MOVE", &[&result, ZERO]);
        self.page.emit("JUMPIFEQ", &[&end, string, EMPTY]);
        self.page.emit("STRI2INT", &[&result, string, ZERO]);
        self.page.place(&end);
        Value::new(result, Kinds::LONG)
    }
}
