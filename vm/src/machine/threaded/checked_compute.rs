//! What the handlers of checked arithmetic, logic and casts do.
//!
//! Each looks at the tags of its operands, and computes if they agree. A mixture of types raises
//! a warning, so it is left to `step`.

use std::marker::PhantomData;

use super::actions::actions;
use super::checked_operands::{FLOAT, Fetch, INT, Store, finish};
use super::cpu::{Action, Cpu};
use super::known::{Known, Test};
use crate::ir::eval::Number;
use crate::ir::{Arithmetic, Cell, Tag};

actions! {
    /// Stores a function of one operand.
    Unary<F: Function, D: Store, A: Fetch> |cpu, instr| {
        let value = A::fetch(cpu, instr.a)?;
        let result = F::apply(value)?;
        finish::<D>(cpu, result)
    }

    /// Arithmetic on two ints, or on two floats.
    Binary<O: Known<Arithmetic>, D: Store, A: Fetch, B: Fetch> |cpu, instr| {
        let left = A::fetch(cpu, instr.a)?;
        let right = B::fetch(cpu, instr.b)?;
        let result = arithmetic(O::VALUE, left, right)?;
        finish::<D>(cpu, result)
    }

    /// Stores 1 if the test passes, and 0 if not, in the type of the operands.
    Compare<T: Test, D: Store, A: Fetch, B: Fetch> |cpu, instr| {
        let left = A::fetch(cpu, instr.a)?;
        let right = B::fetch(cpu, instr.b)?;
        let tag = left.high();
        if right.high() != tag {
            return None;
        }
        let result = if tag == FLOAT {
            let passes = T::passes(left.as_float(), right.as_float());
            Cell::float(passes.into())
        } else {
            let passes = T::passes(left.as_int(), right.as_int());
            Cell::halves(tag, passes.into())
        };
        finish::<D>(cpu, result)
    }

    /// `and` or `or`, as the same operation on bits, for ints that are 0 or 1.
    Logic<O: Known<Arithmetic>, D: Store, A: Fetch, B: Fetch> |cpu, instr| {
        let left = A::fetch(cpu, instr.a)?;
        let right = B::fetch(cpu, instr.b)?;
        // Any other number, and any other tag, sets a higher bit.
        if (left.0 | right.0) > 1 {
            return None;
        }
        let result = left.as_int().apply(O::VALUE, right.as_int())?;
        finish::<D>(cpu, result.to_cell())
    }
}

#[inline(always)]
fn arithmetic(op: Arithmetic, left: Cell, right: Cell) -> Option<Cell> {
    use Arithmetic::{Add, Div, Mul, Rem, Sub};

    // The tag of an int is zero, so one test serves for both operands.
    let are_ints = (left.high() | right.high()) == INT;
    if are_ints {
        // Dividing by -1 can overflow, which raises a warning.
        if matches!(op, Div | Rem) && right.as_int() == -1 {
            return None;
        }
        let result = left.as_int().apply(op, right.as_int())?;
        return Some(result.to_cell());
    }

    let are_floats = left.high() == FLOAT && right.high() == FLOAT;
    if are_floats && matches!(op, Add | Sub | Mul | Div) {
        let result = left.as_float().apply(op, right.as_float())?;
        return Some(result.to_cell());
    }
    None
}

/// A function of one tagged value. It gives `None` for a type that it leaves to `step`.
pub(super) trait Function {
    fn apply(value: Cell) -> Option<Cell>;
}

/// `mov`.
pub(super) struct Same;

impl Function for Same {
    #[inline(always)]
    fn apply(value: Cell) -> Option<Cell> {
        Some(value)
    }
}

/// `minus`.
pub(super) struct Minus;

impl Function for Minus {
    #[inline(always)]
    fn apply(value: Cell) -> Option<Cell> {
        match value.high() {
            INT => Some(value.as_int().negate().to_cell()),
            FLOAT => Some(value.as_float().negate().to_cell()),
            _ => None,
        }
    }
}

/// `not`, whose result has the type of its operand.
pub(super) struct Not;

impl Function for Not {
    #[inline(always)]
    fn apply(value: Cell) -> Option<Cell> {
        if value.high() == FLOAT {
            return None;
        }
        let is_zero = value.low() == 0;
        Some(Cell::halves(value.high(), is_zero.into()))
    }
}

/// A cast, such as `inttofl`.
pub(super) struct Cast<From, To>(PhantomData<(From, To)>);

impl<From: Known<Tag>, To: Known<Tag>> Function for Cast<From, To> {
    #[inline(always)]
    fn apply(value: Cell) -> Option<Cell> {
        if value.high() != From::VALUE as u32 {
            return None;
        }
        Some(value.to(To::VALUE))
    }
}
