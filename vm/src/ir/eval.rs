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

/// Implements [`Number`] for an integer type, whose arithmetic wraps.
macro_rules! integer {
    ($rust:ty, $from_cell:ident, $to_cell:ident) => {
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
                self.wrapping_neg()
            }

            #[inline(always)]
            fn apply(self, op: Arithmetic, right: Self) -> Option<Self> {
                Some(match op {
                    Arithmetic::Add => self.wrapping_add(right),
                    Arithmetic::Sub => self.wrapping_sub(right),
                    Arithmetic::Mul => self.wrapping_mul(right),
                    Arithmetic::Div | Arithmetic::Rem if right == 0 => return None,
                    Arithmetic::Div => self.wrapping_div(right),
                    Arithmetic::Rem => self.wrapping_rem(right),
                    Arithmetic::And => self & right,
                    Arithmetic::Or => self | right,
                    Arithmetic::Xor => self ^ right,
                    Arithmetic::Shl => self.wrapping_shl(right as u32),
                    Arithmetic::Shr => self.wrapping_shr(right as u32),
                })
            }
        }
    };
}

/// Implements [`Number`] for a floating-point type.
macro_rules! real {
    ($rust:ty, $from_cell:ident, $to_cell:ident) => {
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
                -self
            }

            #[inline(always)]
            fn apply(self, op: Arithmetic, right: Self) -> Option<Self> {
                Some(match op {
                    Arithmetic::Add => self + right,
                    Arithmetic::Sub => self - right,
                    Arithmetic::Mul => self * right,
                    Arithmetic::Div => self / right,
                    Arithmetic::Rem => self % right,
                    // The verifier rejects bit operations on floats.
                    _ => return None,
                })
            }
        }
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
    match from {
        Type::Float => convert_real(f64::from(value.as_float()), to),
        Type::Double => convert_real(value.as_double(), to),
        Type::Long => convert_integer(value.as_long(), to),
        _ => convert_integer(i64::from(value.as_int()), to),
    }
}

#[inline(always)]
fn convert_integer(whole: i64, to: Type) -> Cell {
    match to {
        Type::Float => Cell::float(whole as f32),
        Type::Double => Cell::double(whole as f64),
        Type::Long => Cell::long(whole),
        _ => Cell::int(whole as i32),
    }
}

/// Rust's `as` gives the least integer for what is too small. The comparisons do the same for what
/// is too large, and for NaN.
#[inline(always)]
fn convert_real(real: f64, to: Type) -> Cell {
    match to {
        Type::Float => Cell::float(real as f32),
        Type::Double => Cell::double(real),
        Type::Long => Cell::long(if real < -(i64::MIN as f64) { real as i64 } else { i64::MIN }),
        _ => Cell::int(if real < -f64::from(i32::MIN) { real as i32 } else { i32::MIN }),
    }
}
