//! TAC's arithmetic, logic and casts.

use super::Checked;
use crate::formats::tac::statement::{General, Operand};
use crate::formats::tac::{Difference, Mismatch, Warning};
use crate::ir::{Arithmetic, Cell, Tag, Type, eval};
use crate::machine::{Fault, Stop};

impl Checked<'_> {
    pub(super) fn general(
        &mut self,
        op: General,
        dest: Operand,
        sources: &[Operand],
    ) -> Result<(), Stop> {
        let first = self.read(sources[0])?;
        let tag = self.declared_type(dest)?.unwrap_or(first.tag());
        let written = self.sources(sources, tag)?;
        let [a, b] = written.map(|source| source.to(tag));

        // Chars and addresses compute as signed ints.
        let ty = if tag == Tag::Float { Type::Float } else { Type::Int };
        let result = match op {
            General::Arithmetic(op) => self.arithmetic(op, ty, a, b)?,
            General::Minus => eval::negate(ty, a),
            General::Compare(relation) => Cell::int(eval::compare(relation, ty, a, b).into()),
            General::Not => Cell::int((!a.is_true()).into()),
            General::And | General::Or => {
                let combine = |[a, b]: [Cell; 2]| {
                    if op == General::And {
                        a.is_true() && b.is_true()
                    } else {
                        a.is_true() || b.is_true()
                    }
                };
                if combine([a, b]) != combine(written.map(|source| source.to(Tag::Char))) {
                    self.warn(Warning::Differs(Difference::TestsLowByte))?;
                }
                Cell::int(combine([a, b]).into())
            }
        };
        self.store(self.locate(dest)?, result.to(tag), false)
    }

    pub(super) fn integer(
        &mut self,
        op: Option<Arithmetic>,
        dest: Operand,
        sources: &[Operand],
    ) -> Result<(), Stop> {
        let place = self.locate(dest)?;
        let tag = self.fixed_type(place).unwrap_or(Tag::Int);
        self.expect(Mismatch::IntegerTarget, tag, Tag::Int)?;
        let [a, b] = self.sources(sources, tag)?.map(|source| source.to(Tag::Int));
        let result =
            op.map_or(Ok(Cell::int(!a.as_int())), |op| self.arithmetic(op, Type::Int, a, b))?;
        self.store(place, result, false)
    }

    pub(super) fn cast(
        &mut self,
        from: Tag,
        to: Tag,
        dest: Operand,
        source: Operand,
    ) -> Result<(), Stop> {
        if let Some(declared) = self.declared_type(dest)? {
            self.expect(Mismatch::CastTarget, declared, to)?;
        }
        let value = self.read(source)?;
        self.expect(Mismatch::CastSource, value.tag(), from)?;
        self.store(self.locate(dest)?, value.to(from).to(to), true)
    }

    /// The type of a destination that is not a temporary.
    fn declared_type(&self, dest: Operand) -> Result<Option<Tag>, Fault> {
        if matches!(dest, Operand::Temporary { .. }) {
            Ok(None)
        } else {
            Ok(self.fixed_type(self.locate(dest)?))
        }
    }

    /// Reads one or two sources, with a warning for each that is not of type `tag`.
    fn sources(&mut self, sources: &[Operand], tag: Tag) -> Result<[Cell; 2], Stop> {
        let mut values = [Cell::ZERO; 2];
        for (value, &source) in values.iter_mut().zip(sources) {
            *value = self.read(source)?;
            self.expect(Mismatch::Operand, value.tag(), tag)?;
        }
        Ok(values)
    }

    fn arithmetic(&mut self, op: Arithmetic, ty: Type, a: Cell, b: Cell) -> Result<Cell, Stop> {
        let divides_ints = ty == Type::Int && matches!(op, Arithmetic::Div | Arithmetic::Rem);
        if divides_ints && (a.as_int(), b.as_int()) == (i32::MIN, -1) {
            self.warn(Warning::Differs(Difference::DivisionOverflows))?;
        }
        Ok(eval::arithmetic(op, ty, a, b)
            .ok_or(Fault::DivisionByZero { dividend: a.as_int().into() })?)
    }
}
