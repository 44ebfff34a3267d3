//! The built-in functions. Their arguments have been checked.

use tacvm_vm::Cell;
use tacvm_vm::ir::{self, Label, Op, Operand, Reader, Relation, Style};

use super::Lowerer;
use super::value::{TAG, Value, representation};
use crate::tree::{Builtin, Kind, Kinds, Misuse};

const LONG: ir::Type = ir::Type::Long;
const TEXT: ir::Type = ir::Type::Text;

impl Lowerer<'_> {
    pub(super) fn builtin(&mut self, builtin: Builtin, arguments: &[Value]) -> Value {
        let first = arguments.first().copied().unwrap_or(Value::NULL);
        let (text, long) = (first.payload(Kind::Text), first.payload(Kind::Long));
        match builtin {
            Builtin::Write => {
                arguments.iter().for_each(|&value| self.write(value));
                Value::NULL
            }
            Builtin::Read(kind) => self.nullable(kind, |lowerer, null| lowerer.read(kind, null)),
            Builtin::To(Kind::Double) => Value::of(Kind::Double, self.as_double(first)),
            Builtin::To(Kind::Long) => {
                let truncate = |lowerer: &mut Self, value: Value| {
                    lowerer.code.compute(
                        Op::Convert(LONG),
                        ir::Type::Double,
                        &[value.payload(Kind::Double)],
                    )
                };
                Value::of(Kind::Long, self.as_kind(first, Kind::Long, truncate))
            }
            Builtin::To(_) => Value::of(Kind::Text, text),
            Builtin::Length => Value::of(Kind::Long, self.code.compute(Op::Length, TEXT, &[text])),
            Builtin::FirstByte => {
                Value::of(Kind::Long, self.code.compute(Op::FirstByte, TEXT, &[text]))
            }
            Builtin::ByteText => {
                let failure = self.failure(Misuse::ByteOutOfRange);
                for (relation, bound) in [(Relation::Ge, 0), (Relation::Le, 255)] {
                    self.code.perform(
                        Op::Require(relation, failure),
                        LONG,
                        &[long, Cell::long(bound).into()],
                    );
                }
                Value::of(Kind::Text, self.code.compute(Op::ByteText, TEXT, &[long]))
            }
            Builtin::Substring => self.nullable(Kind::Text, |lowerer, null| {
                let [start, end] = [1, 2].map(|position| arguments[position].payload(Kind::Long));
                let length = lowerer.code.compute(Op::Length, TEXT, &[text]);
                let misfits = [
                    (Relation::Lt, start, Operand::ZERO),
                    (Relation::Gt, start, end),
                    (Relation::Ge, start, length),
                    (Relation::Gt, end, length),
                ];
                for (relation, left, right) in misfits {
                    lowerer.jump_if(relation, LONG, [left, right], null);
                }
                lowerer.code.compute(Op::Substring, TEXT, &[text, start, end])
            }),
        }
    }

    fn write(&mut self, value: Value) {
        for kind in value.kinds.iter() {
            let Some(ty) = representation(kind) else { continue };
            self.split(value, kind, |lowerer, value, is_this_kind| {
                if is_this_kind {
                    lowerer.code.perform(Op::Print(Style::Plain), ty, &[value.payload(kind)]);
                }
            });
        }
    }

    fn read(&mut self, kind: Kind, null: Label) -> Operand {
        let has_input = self.code.compute(Op::Scan(Reader::More), TAG, &[]);
        self.jump_if(Relation::Eq, TAG, [has_input, Operand::ZERO], null);
        let line = self.code.compute(Op::Scan(Reader::Line), TEXT, &[]);
        let Some(ty) = representation(kind).filter(|&ty| ty != TEXT) else { return line };
        let is_number = self.code.compute(Op::IsNumber, ty, &[line]);
        self.jump_if(Relation::Eq, TAG, [is_number, Operand::ZERO], null);
        self.code.compute(Op::Parse, ty, &[line])
    }

    /// What `attempt` computes, or null if it jumps to the label that it is given.
    fn nullable(&mut self, kind: Kind, attempt: impl FnOnce(&mut Self, Label) -> Operand) -> Value {
        let (result, [null, end]) =
            (self.merging(Kinds::of(kind).or(Kinds::NULL)), [(); 2].map(|()| self.code.label()));
        let payload = attempt(self, null);
        self.store(result, Value::of(kind, payload));
        self.code.jump(end);
        self.code.place(null);
        self.store(result, Value::NULL);
        self.code.place(end);
        result.value()
    }
}
