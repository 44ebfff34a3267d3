//! What the operations on values mean. Both tiers use these functions, so they cannot disagree.

use std::cmp::Ordering;

use super::Dialect;
use super::dialect::Rounding;
use super::statement::Operation;
use crate::ir::text::{literal_text, short_text};
use crate::ir::{Cell, Relation};
use crate::runtime::dynamic::{Kind, Slot, Value};
use crate::runtime::memory::{OutOfMemory, Texts};

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    WrongTypes,
    DivisionByZero,
    /// The least int, divided by -1.
    QuotientTooLarge,
    NoSuchIndex,
    NoSuchByte,
    EmptyReplacement,
    /// It takes memory or a long time, so [`Calculator::apply`] does not do it.
    Laborious,
}

/// Strings that are longer than this are not compared by [`Calculator::apply`].
const LONGEST_COMPARED: usize = 256;

#[derive(Clone, Copy)]
pub(crate) struct Calculator<'a> {
    pub dialect: Dialect,
    pub texts: &'a Texts,
}

impl Calculator<'_> {
    /// An operation on one value ignores `b`. A string that results is a constant, so nobody has
    /// to count references to it.
    #[inline(always)]
    pub fn apply(self, operation: Operation, a: Value, b: Value) -> Result<Value, Refusal> {
        use Kind::{Bool, Float, Int, String};
        let int = |number| Value::int(self.dialect.wrap(number));
        let result = match (operation, a.kind, b.kind) {
            (Operation::Add, Int, Int) => int(a.as_int().wrapping_add(b.as_int())),
            (Operation::Sub, Int, Int) => int(a.as_int().wrapping_sub(b.as_int())),
            (Operation::Mul, Int, Int) => int(a.as_int().wrapping_mul(b.as_int())),
            (Operation::IntDiv, Int, Int) => Value::int(self.quotient(a.as_int(), b.as_int())?),
            (Operation::Add, Float, Float) => Value::float(a.as_float() + b.as_float()),
            (Operation::Sub, Float, Float) => Value::float(a.as_float() - b.as_float()),
            (Operation::Mul, Float, Float) => Value::float(a.as_float() * b.as_float()),
            (Operation::Div, Float, Float) if b.as_float() == 0.0 => {
                return Err(Refusal::DivisionByZero);
            }
            (Operation::Div, Float, Float) => Value::float(a.as_float() / b.as_float()),

            (Operation::Less, ..) => Value::bool(self.is_ordered(Relation::Lt, a, b)?),
            (Operation::Greater, ..) => Value::bool(self.is_ordered(Relation::Gt, a, b)?),
            (Operation::Equal, ..) => Value::bool(self.are_equal(a, b)?),
            (Operation::And, Bool, Bool) => Value::bool(a.as_bool() && b.as_bool()),
            (Operation::Or, Bool, Bool) => Value::bool(a.as_bool() || b.as_bool()),
            (Operation::Not, Bool, _) => Value::bool(!a.as_bool()),

            (Operation::IntToFloat, Int, _) => Value::float(a.as_int() as f64),
            (Operation::FloatToInt, Float, _) => self.truncated(a.as_float()),
            (Operation::RoundToEven, Float, _) => self.truncated(a.as_float().round_ties_even()),
            (Operation::RoundToOdd, Float, _) => self.truncated(round_ties_odd(a.as_float())),
            (Operation::IsInt, Int, _) => Value::bool(true),
            (Operation::IsInt, Float, _) => Value::bool(is_whole(a.as_float())),

            (Operation::IntToChar, Int, _) => {
                character(u8::try_from(a.as_int()).map_err(|_| Refusal::NoSuchByte)?)
            }
            (Operation::ByteAt, String, Int) => Value::int(self.byte_at(a, b)?.into()),
            (Operation::CharAt, String, Int) => character(self.byte_at(a, b)?),
            (Operation::Length, String, _) => int(self.texts.get(a.cell).len() as i64),
            (Operation::Type, Kind::Unset, _) => Value::string(Cell::ZERO),
            (Operation::Type, kind, _) => Value::string(literal_text(kind as usize)),

            (Operation::IntToString, Int, _) | (Operation::FloatToString, Float, _) => {
                return Err(Refusal::Laborious);
            }
            _ => return Err(Refusal::WrongTypes),
        };
        Ok(result)
    }

    #[inline(always)]
    fn quotient(self, dividend: i64, divisor: i64) -> Result<i64, Refusal> {
        if divisor == 0 {
            return Err(Refusal::DivisionByZero);
        }
        if divisor == -1 && dividend == self.dialect.least_int() {
            return Err(Refusal::QuotientTooLarge);
        }
        let quotient = dividend.wrapping_div(divisor);
        if dividend >= 0 && divisor > 0 {
            return Ok(quotient);
        }
        let is_one_less = match self.dialect.rounding() {
            Rounding::Down => (dividend < 0) != (divisor < 0),
            Rounding::TowardZero => false,
            Rounding::Skewed => dividend < 0,
        };
        let has_remainder = dividend.wrapping_rem(divisor) != 0;
        Ok(if is_one_less && has_remainder { quotient - 1 } else { quotient })
    }

    /// A float that no int is near gives the least int, as on x86.
    #[inline(always)]
    pub(super) fn truncated(self, number: f64) -> Value {
        let least = self.dialect.least_int();
        let fits = number >= least as f64 && number < -(least as f64);
        Value::int(if fits { number as i64 } else { least })
    }

    #[inline(always)]
    fn byte_at(self, string: Value, index: Value) -> Result<u8, Refusal> {
        let index = usize::try_from(index.as_int()).map_err(|_| Refusal::NoSuchIndex)?;
        self.texts.get(string.cell).get(index).copied().ok_or(Refusal::NoSuchIndex)
    }

    #[inline(always)]
    fn is_ordered(self, relation: Relation, a: Value, b: Value) -> Result<bool, Refusal> {
        match (a.kind, b.kind) {
            (Kind::Int, Kind::Int) | (Kind::Bool, Kind::Bool) => {
                Ok(relation.holds(a.as_int(), b.as_int()))
            }
            (Kind::Float, Kind::Float) => Ok(relation.holds(a.as_float(), b.as_float())),
            (Kind::String, Kind::String) => Ok(relation.holds(self.order(a, b)?, Ordering::Equal)),
            _ => Err(Refusal::WrongTypes),
        }
    }

    #[inline(always)]
    pub fn are_equal(self, a: Value, b: Value) -> Result<bool, Refusal> {
        if a.kind != b.kind {
            let has_nil = a.kind == Kind::Nil || b.kind == Kind::Nil;
            let has_values = a.kind != Kind::Unset && b.kind != Kind::Unset;
            if has_nil && has_values && self.dialect.compares_nil_with_anything() {
                return Ok(false);
            }
            return Err(Refusal::WrongTypes);
        }
        if matches!(a.kind, Kind::Nil | Kind::Bool | Kind::Int) {
            return Ok(a.cell == b.cell);
        }
        if a.kind == Kind::String {
            // Compilers test types by comparing with `string@int`, so this is the common case.
            if Texts::is_constant(a.cell) && Texts::is_constant(b.cell) {
                return Ok(a.cell == b.cell);
            }
            return Ok(self.order(a, b)? == Ordering::Equal);
        }
        if a.kind == Kind::Float {
            return Ok(a.as_float() == b.as_float());
        }
        Err(Refusal::WrongTypes)
    }

    #[inline(always)]
    fn order(self, a: Value, b: Value) -> Result<Ordering, Refusal> {
        self.texts.compare_if_quick(a.cell, b.cell, LONGEST_COMPARED).ok_or(Refusal::Laborious)
    }
}

/// Does what [`Calculator::apply`] has refused as [`Refusal::Laborious`].
pub(super) fn apply_laborious(
    operation: Operation,
    [a, b]: [Value; 2],
    texts: &mut Texts,
    room: usize,
) -> Result<Value, OutOfMemory> {
    let relation = match operation {
        Operation::IntToString => {
            return texts.create(a.as_int().to_string().as_bytes(), room).map(Value::string);
        }
        Operation::FloatToString => {
            return texts
                .create(with_two_decimals(a.as_float()).as_bytes(), room)
                .map(Value::string);
        }
        Operation::Less => Relation::Lt,
        Operation::Greater => Relation::Gt,
        _ => Relation::Eq,
    };
    texts.work += texts.get(a.cell).len() as u64;
    Ok(Value::bool(relation.holds(texts.get(a.cell), texts.get(b.cell))))
}

/// Stores the string `a` followed by the string `b`. On an error nothing has changed.
#[inline]
pub(crate) fn concatenate(
    destination: &mut Slot,
    [a, b]: [Value; 2],
    texts: &mut Texts,
    room: usize,
) -> Result<(), OutOfMemory> {
    // `concat` uses up a reference to `a`. If that is the destination's, `a` can grow in place.
    if destination.value() == a {
        destination.overwrite(Value::string(texts.concat(a.cell, b.cell, room)?));
        return Ok(());
    }
    texts.retain(a.cell);
    match texts.concat(a.cell, b.cell, room) {
        Ok(joined) => destination.store(Value::string(joined), texts),
        Err(error) => {
            texts.release(a.cell);
            return Err(error);
        }
    }
    Ok(())
}

/// What `SETCHAR` changes.
pub(crate) struct Replacement {
    pub index: usize,
    pub byte: u8,
}

impl Replacement {
    pub fn of(string: Value, [index, source]: [Value; 2], texts: &Texts) -> Result<Self, Refusal> {
        if string.kind != Kind::String || index.kind != Kind::Int || source.kind != Kind::String {
            return Err(Refusal::WrongTypes);
        }
        let index = usize::try_from(index.as_int()).map_err(|_| Refusal::NoSuchIndex)?;
        if index >= texts.get(string.cell).len() {
            return Err(Refusal::NoSuchIndex);
        }
        let &byte = texts.get(source.cell).first().ok_or(Refusal::EmptyReplacement)?;
        Ok(Self { index, byte })
    }
}

#[inline(always)]
fn character(byte: u8) -> Value {
    Value::string(short_text(&[byte]).unwrap_or_default())
}

/// The infinities count as whole.
pub(super) fn is_whole(number: f64) -> bool {
    number == number.trunc()
}

fn round_ties_odd(number: f64) -> f64 {
    let even = number.round_ties_even();
    let is_tie = (number - even).abs() == 0.5;
    if !is_tie {
        even
    } else if number > even {
        even + 1.0
    } else {
        even - 1.0
    }
}

/// C's `%.2f`.
fn with_two_decimals(number: f64) -> String {
    if number.is_nan() {
        return if number.is_sign_negative() { "-nan" } else { "nan" }.to_owned();
    }
    format!("{number:.2}")
}
