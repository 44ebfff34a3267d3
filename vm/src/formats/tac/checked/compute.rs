//! TAC's arithmetic, logic, casts and random numbers.

use super::Checked;
use crate::formats::tac::statement::{General, Operand};
use crate::ir::{Arithmetic, Cell, Tag, Type, eval};
use crate::runtime::{Difference, Fault, Mismatch, Stop, Warning};

impl Checked<'_> {
    /// Computes in the type of the destination, or for a temporary in that of the first source.
    pub(super) fn general(
        &mut self,
        op: General,
        dest: Operand,
        sources: &[Operand],
    ) -> Result<(), Stop> {
        let first = self.read(sources[0])?;
        let tag = self.declared_type(dest)?.unwrap_or(first.tag());
        let [left, right] = self.read_sources(sources, tag)?;
        let a = left.to(tag);
        let b = right.to(tag);

        // Chars and addresses compute as signed ints.
        let ty = if tag == Tag::Float { Type::Float } else { Type::Int };
        let result = match op {
            General::Arithmetic(op) => self.arithmetic(op, ty, a, b)?,
            General::Minus => eval::negate(ty, a),
            General::Compare(relation) => Cell::int(eval::compare(relation, ty, a, b).into()),
            General::Not => Cell::int((!a.is_true()).into()),
            General::And | General::Or => {
                let ours = logic(op, a, b);
                let theirs = logic(op, left.to(Tag::Char), right.to(Tag::Char));
                if ours != theirs {
                    self.warn(Warning::Differs(Difference::TestsLowByte))?;
                }
                Cell::int(ours.into())
            }
        };
        let place = self.locate(dest)?;
        self.store(place, result.to(tag))
    }

    /// Computes in ints. Without an `op`, it is `bnot`.
    pub(super) fn integer(
        &mut self,
        op: Option<Arithmetic>,
        dest: Operand,
        sources: &[Operand],
    ) -> Result<(), Stop> {
        let place = self.locate(dest)?;
        let tag = self.fixed_type(place).unwrap_or(Tag::Int);
        self.expect(Mismatch::IntegerTarget, tag, Tag::Int)?;
        let [left, right] = self.read_sources(sources, tag)?;
        let a = left.to(Tag::Int);
        let b = right.to(Tag::Int);
        let result = match op {
            Some(op) => self.arithmetic(op, Type::Int, a, b)?,
            None => Cell::int(!a.as_int()),
        };
        self.store(place, result)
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
        let place = self.locate(dest)?;
        self.store_narrowly(place, value.to(from).to(to))
    }

    pub(super) fn random(&mut self, dest: Operand) -> Result<(), Stop> {
        let value = next_random(&mut self.state.seed) % i32::MAX as u64;
        self.assign(dest, Cell::int(value as i32))
    }

    /// The type of a destination that is not a temporary.
    fn declared_type(&self, dest: Operand) -> Result<Option<Tag>, Fault> {
        if matches!(dest, Operand::Temporary { .. }) {
            return Ok(None);
        }
        let place = self.locate(dest)?;
        Ok(self.fixed_type(place))
    }

    /// Reads one or two sources, with a warning for each that is not of type `tag`.
    fn read_sources(&mut self, sources: &[Operand], tag: Tag) -> Result<[Cell; 2], Stop> {
        let mut values = [Cell::ZERO; 2];
        for (value, &source) in values.iter_mut().zip(sources) {
            *value = self.read(source)?;
            self.expect(Mismatch::Operand, value.tag(), tag)?;
        }
        Ok(values)
    }

    fn arithmetic(&mut self, op: Arithmetic, ty: Type, a: Cell, b: Cell) -> Result<Cell, Stop> {
        let divides_ints = ty == Type::Int && matches!(op, Arithmetic::Div | Arithmetic::Rem);
        if divides_ints && a.as_int() == i32::MIN && b.as_int() == -1 {
            self.warn(Warning::Differs(Difference::DivisionOverflows))?;
        }
        match eval::arithmetic(op, ty, a, b) {
            Some(result) => Ok(result),
            None => Err(Fault::DivisionByZero { dividend: a.as_int().into() }.into()),
        }
    }
}

/// `and` or `or`.
fn logic(op: General, a: Cell, b: Cell) -> bool {
    if op == General::And { a.is_true() && b.is_true() } else { a.is_true() || b.is_true() }
}

/// SplitMix64. It is written out so that a seed gives the same numbers in every release.
fn next_random(seed: &mut u64) -> u64 {
    *seed = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let mut mixed = *seed;
    mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    mixed ^ (mixed >> 31)
}
