//! What arithmetic means. Both interpreter tiers and constant folding use these functions, so
//! they cannot disagree.

use super::{Arithmetic, Relation, Type};
use crate::ir::Cell;

/// A Rust type that stands for a number type of the IR.
pub(crate) trait Number: Copy + PartialOrd {
    fn from_cell(cell: Cell) -> Self;
    fn to_cell(self) -> Cell;
    fn negate(self) -> Self;
    /// `None` for an integer division by zero.
    fn apply(self, op: Arithmetic, right: Self) -> Option<Self>;
}

macro_rules! number {
    ($rust:ty, $from_cell:ident, $to_cell:ident, |$a:ident, $op:ident, $b:ident| $negate:expr, $apply:expr) => {
        impl Number for $rust {
            #[inline(always)]
            fn from_cell(cell: Cell) -> Self {
                cell.$from_cell()
            }

            #[inline(always)]
            fn to_cell(self) -> Cell {
                Cell::$to_cell(self)
            }

            #[inline(always)]
            fn negate(self) -> Self {
                let $a = self;
                $negate
            }

            #[inline(always)]
            fn apply(self, $op: Arithmetic, $b: Self) -> Option<Self> {
                let $a = self;
                Some($apply)
            }
        }
    };
}

macro_rules! integer {
    ($rust:ty, $from_cell:ident, $to_cell:ident) => {
        number!(
            $rust,
            $from_cell,
            $to_cell,
            |a, op, b| a.wrapping_neg(),
            match op {
                Arithmetic::Add => a.wrapping_add(b),
                Arithmetic::Sub => a.wrapping_sub(b),
                Arithmetic::Mul => a.wrapping_mul(b),
                Arithmetic::Div | Arithmetic::Rem if b == 0 => return None,
                Arithmetic::Div => a.wrapping_div(b),
                Arithmetic::Rem => a.wrapping_rem(b),
                Arithmetic::And => a & b,
                Arithmetic::Or => a | b,
                Arithmetic::Xor => a ^ b,
                Arithmetic::Shl => a.wrapping_shl(b as u32),
                Arithmetic::Shr => a.wrapping_shr(b as u32),
            }
        );
    };
}

macro_rules! real {
    ($rust:ty, $from_cell:ident, $to_cell:ident) => {
        number!(
            $rust,
            $from_cell,
            $to_cell,
            |a, op, b| -a,
            match op {
                Arithmetic::Add => a + b,
                Arithmetic::Sub => a - b,
                Arithmetic::Mul => a * b,
                Arithmetic::Div => a / b,
                Arithmetic::Rem => a % b,
                // The verifier rejects bit operations on floats.
                _ => return None,
            }
        );
    };
}

integer!(i32, as_int, int);
integer!(i64, as_long, long);
real!(f32, as_float, float);
real!(f64, as_double, double);

/// Evaluates `$body` with `$N` as the Rust type of `$ty`. References count as ints.
macro_rules! with_number {
    ($ty:expr, $N:ident => $body:expr) => {
        match $ty {
            Type::Float => {
                type $N = f32;
                $body
            }
            Type::Long => {
                type $N = i64;
                $body
            }
            Type::Double => {
                type $N = f64;
                $body
            }
            _ => {
                type $N = i32;
                $body
            }
        }
    };
}
pub(crate) use with_number;

pub(crate) fn arithmetic(op: Arithmetic, ty: Type, left: Cell, right: Cell) -> Option<Cell> {
    with_number!(ty, N => N::from_cell(left).apply(op, N::from_cell(right)).map(N::to_cell))
}

pub(crate) fn negate(ty: Type, value: Cell) -> Cell {
    with_number!(ty, N => N::from_cell(value).negate().to_cell())
}

pub(crate) fn compare(relation: Relation, ty: Type, left: Cell, right: Cell) -> bool {
    with_number!(ty, N => relation.holds(N::from_cell(left), N::from_cell(right)))
}

/// Converts between number types. A float that does not fit gives the least integer, as on x86.
#[inline(always)]
pub(crate) fn convert(from: Type, to: Type, value: Cell) -> Cell {
    let real = match from {
        Type::Float => f64::from(value.as_float()),
        Type::Double => value.as_double(),
        _ => {
            let whole = if from == Type::Long { value.as_long() } else { value.as_int().into() };
            return match to {
                Type::Float => Cell::float(whole as f32),
                Type::Double => Cell::double(whole as f64),
                Type::Long => Cell::long(whole),
                _ => Cell::int(whole as i32),
            };
        }
    };
    match to {
        Type::Float => Cell::float(real as f32),
        Type::Double => Cell::double(real),
        Type::Long => Cell::long(if real < -(i64::MIN as f64) { real as i64 } else { i64::MIN }),
        _ => Cell::int(if real < -f64::from(i32::MIN) { real as i32 } else { i32::MIN }),
    }
}
