//! What the handlers of typed instructions do.
//!
//! An action is generic over all that is known before the run. `D` is the kind of the destination.
//! `A`, `B` and `C` are the kinds of the operands in the instruction's fields of those names. `N`
//! or `W` is the type of the values, `O` is an operation, and `T` is a test or a counted type.
//!
//! So `Binary<Add, i32, Local, Global, Constant>` adds a constant to an int in a global, and
//! stores the sum in a slot. Nearly all actions have the same three steps: `A::read` fetches an
//! operand, something is computed, and `D::finish` stores it and moves on.
//!
//! Each action changes nothing until it is past its last `?`, so that `step` can do the whole
//! instruction in its place. A jump is the exception: it leaves after it is done.

use super::cpu::{Action, Cpu};
use super::known::{Known, Test};
use super::operands::{Source, Target, Word};
use super::reciprocal::Reciprocal;
use crate::ir::eval::{self, Number};
use crate::ir::{Arithmetic, Cell, Reader, Type};
use crate::runtime::memory::short_text;
use crate::runtime::numerals::plain_integer;

/// Declares actions. `Name<Kinds> |cpu, instr| { … }` becomes a type that implements [`Action`]
/// with that body, in which `instr` is the instruction at `cpu.ip`.
macro_rules! actions {
    ($($(#[$doc:meta])* $name:ident <$($kind:ident $(: $bound:path)?),*> |$cpu:ident, $instr:pat_param| $body:block)*) => {$(
        $(#[$doc])*
        pub(super) struct $name<$($kind),*>(std::marker::PhantomData<($($kind,)*)>);

        impl<$($kind $(: $bound)?),*> Action for $name<$($kind),*> {
            #[inline(always)]
            unsafe fn perform($cpu: &mut Cpu) -> Option<()> {
                // SAFETY: by the contract of `perform`, `ip` is at an instruction whose fields
                // were encoded for these kinds. A body that relies on more says so.
                unsafe {
                    let $instr = $cpu.instr();
                    $body
                }
            }
        }
    )*};
}

pub(super) use actions;

pub(super) trait Numeric: Number + Word {}
impl<N: Number + Word> Numeric for N {}

/// Texts longer than this are left to `step`, which accounts for the time that they take.
const LONGEST_QUICK_TEXT: usize = 256;

actions! {
    /// Leaves the instruction to `step`.
    Defer<> |_cpu, _| { None }

    /// Copies a value.
    Move<W: Word, D: Target, A: Source> |cpu, instr| {
        let value: W = A::read(cpu, instr.a);
        D::finish(cpu, value)
    }

    /// Changes a number's sign.
    Negate<N: Numeric, D: Target, A: Source> |cpu, instr| {
        let value: N = A::read(cpu, instr.a);
        D::finish(cpu, value.negate())
    }

    /// Turns a number, held as an `N`, into one of another type, held as a `W`.
    Convert<From: Known<Type>, To: Known<Type>, N: Word, W: Word, D: Target, A: Source> |cpu, instr| {
        let value: N = A::read(cpu, instr.a);
        let converted = eval::convert(From::VALUE, To::VALUE, value.pack());
        D::finish(cpu, W::unpack(converted))
    }

    /// Arithmetic. A division by zero has no result, so `step` reports it.
    Binary<O: Known<Arithmetic>, N: Numeric, D: Target, A: Source, B: Source> |cpu, instr| {
        let left: N = A::read(cpu, instr.a);
        let right: N = B::read(cpu, instr.b);
        let result = left.apply(O::VALUE, right)?;
        D::finish(cpu, result)
    }

    /// A quotient or a remainder. `b` is the reciprocal of the divisor `c`.
    ByConstant<O: Known<Arithmetic>, D: Target, A: Source> |cpu, instr| {
        let dividend: i32 = A::read(cpu, instr.a);
        let quotient = Reciprocal(instr.b).divide(dividend);
        if O::VALUE == Arithmetic::Div {
            return D::finish(cpu, quotient);
        }
        let divisor = instr.c as i32;
        let remainder = dividend.wrapping_sub(quotient.wrapping_mul(divisor));
        D::finish(cpu, remainder)
    }

    /// Stores 1 if the test passes, and 0 if not.
    Compare<T: Test, N: Numeric, D: Target, A: Source, B: Source> |cpu, instr| {
        let left: N = A::read(cpu, instr.a);
        let right: N = B::read(cpu, instr.b);
        let passes = T::passes(left, right);
        D::finish(cpu, i32::from(passes))
    }

    /// Goes on if the test passes. If not, `step` makes the fault.
    Require<T: Test, N: Numeric, A: Source, B: Source> |cpu, instr| {
        let left: N = A::read(cpu, instr.a);
        let right: N = B::read(cpu, instr.b);
        if !T::passes(left, right) {
            return None;
        }
        cpu.next()
    }

    /// Jumps by the distance in field `c`.
    Jump<> |cpu, _| { cpu.branch(true) }

    /// Jumps if the test passes.
    Branch<T: Test, N: Numeric, A: Source, B: Source> |cpu, instr| {
        let left: N = A::read(cpu, instr.a);
        let right: N = B::read(cpu, instr.b);
        let passes = T::passes(left, right);
        cpu.branch(passes)
    }

    /// Opens the callee's frame, and jumps to its code.
    /// `a` is the link, and `b` is where the callee's frame ends.
    Call<> |cpu, instr| {
        let link = Cell(instr.a);
        let frame_end = instr.b as u32;
        cpu.enter(link, frame_end)?;
        cpu.branch(true)
    }

    /// The result goes to the `dest` of the call, which is always a slot of the caller's frame.
    Return<W: Word, A: Source> |cpu, instr| {
        let value: W = A::read(cpu, instr.a);
        // SAFETY: the verifier proved that no entry point returns.
        let budget = cpu.leave();
        // SAFETY: the instruction before the one returned to is the call.
        let call = &*cpu.ip.sub(1);
        *cpu.frame.add(call.dest as usize) = value.pack();
        value.remember(&mut cpu.last);
        budget
    }

    /// Reads a value that is waiting in the buffer. Only `step` can ask the host for more.
    Scan<R: Known<Reader>, T: Known<Type>, D: Target> |cpu, _| {
        let value = cpu.core.state.scan_if_fetched(R::VALUE, T::VALUE)?;
        D::finish(cpu, value)
    }

    /// Stores 1 for a text that is a plain decimal number. `step` judges any other.
    IsLong<D: Target, A: Source> |cpu, instr| {
        let text = A::read(cpu, instr.a);
        plain_integer(cpu.core.state.texts.get(text))?;
        D::finish(cpu, 1_i32)
    }

    /// The value of such a text.
    ParseLong<D: Target, A: Source> |cpu, instr| {
        let text = A::read(cpu, instr.a);
        let value = plain_integer(cpu.core.state.texts.get(text))?;
        D::finish(cpu, value)
    }

    /// Counts one more reference to a list or a text.
    Retain<T: Known<Type>, A: Source> |cpu, instr| {
        let value = A::read(cpu, instr.a);
        cpu.core.state.retain(T::VALUE, value);
        cpu.next()
    }

    /// Counts one reference less.
    Release<T: Known<Type>, A: Source> |cpu, instr| {
        let value = A::read(cpu, instr.a);
        cpu.core.state.release(T::VALUE, value);
        cpu.next()
    }

    /// Only the last reference to an array needs `step`.
    ReleaseArray<A: Source> |cpu, instr| {
        let array = A::read(cpu, instr.a);
        let left_to_free = cpu.core.state.heap.release_if_shared(array);
        if left_to_free.is_some() {
            return None;
        }
        cpu.next()
    }

    /// Puts an element before a list, if the heap has a cell to spare.
    Cons<W: Word, D: Target, A: Source, B: Source> |cpu, instr| {
        let element = A::read::<W>(cpu, instr.a);
        let rest = B::read(cpu, instr.b);
        let list = cpu.core.state.heap.cons(element.pack(), rest)?;
        D::finish(cpu, list)
    }

    /// The first element of a list that is not empty.
    Head<W: Word, D: Target, A: Source> |cpu, instr| {
        let list = A::read(cpu, instr.a);
        let element = cpu.core.state.heap.head(list)?;
        D::finish(cpu, W::unpack(element))
    }

    /// The tail of a list, or the list in a box.
    Follow<D: Target, A: Source> |cpu, instr| {
        let object = A::read(cpu, instr.a);
        let list = cpu.core.state.heap.follow(object)?;
        D::finish(cpu, list)
    }

    /// The same as `Follow`, for a list or a box whose reference is given up.
    Take<T: Known<Type>, D: Target, A: Source> |cpu, instr| {
        let object = A::read(cpu, instr.a);
        let list = cpu.core.state.heap.take(T::VALUE, object)?;
        D::finish(cpu, list)
    }

    /// Puts a list into a new box, if the heap has a cell to spare.
    NewBox<D: Target, A: Source> |cpu, instr| {
        let list = A::read(cpu, instr.a);
        let boxed = cpu.core.state.heap.new_box(list)?;
        D::finish(cpu, boxed)
    }

    /// Replaces the list in a box.
    SetBox<A: Source, B: Source> |cpu, instr| {
        let boxed = A::read(cpu, instr.a);
        let list = B::read(cpu, instr.b);
        cpu.core.state.heap.set_box(boxed, list);
        cpu.next()
    }

    /// How many elements an array has.
    ArrayLength<D: Target, A: Source> |cpu, instr| {
        let array = A::read(cpu, instr.a);
        let length = cpu.core.state.heap.length(array);
        D::finish(cpu, length as i32)
    }

    /// Reads an element. For an index out of bounds, `step` makes the fault.
    Element<W: Word, D: Target, A: Source, B: Source> |cpu, instr| {
        let array = A::read(cpu, instr.a);
        let index = B::read(cpu, instr.b);
        let bits = *cpu.core.state.heap.element(array, index)?;
        D::finish(cpu, W::unpack(Cell::halves(0, bits)))
    }

    /// For elements that are not references. The array is in field `c`, and the value in `a`.
    SetElement<W: Word, A: Source, B: Source, C: Source> |cpu, instr| {
        let array = C::read(cpu, instr.c.into());
        let index = B::read(cpu, instr.b);
        let value: W = A::read(cpu, instr.a);
        let element = cpu.core.state.heap.element(array, index)?;
        *element = value.pack().low();
        cpu.next()
    }

    /// How many bytes a text has.
    TextLength<D: Target, A: Source> |cpu, instr| {
        let text = A::read(cpu, instr.a);
        let length = cpu.core.state.texts.get(text).len();
        D::finish(cpu, length as i64)
    }

    /// The code of a text's first byte.
    FirstByte<D: Target, A: Source> |cpu, instr| {
        let text = A::read(cpu, instr.a);
        let byte = cpu.core.state.texts.first_byte(text);
        D::finish(cpu, i64::from(byte))
    }

    /// The text of one byte.
    ByteText<D: Target, A: Source> |cpu, instr| {
        let code: i64 = A::read(cpu, instr.a);
        let text = short_text(&[code as u8])?;
        D::finish(cpu, text)
    }

    /// Joins two texts. Adding a single byte has a quicker way.
    Concat<D: Target, A: Source, B: Source> |cpu, instr| {
        let left = A::read(cpu, instr.a);
        let right = B::read(cpu, instr.b);
        let joined = match cpu.core.state.texts.append_byte(left, right) {
            Some(appended) => appended,
            None => cpu.core.state.concat_if_quick(left, right, LONGEST_QUICK_TEXT)?,
        };
        D::finish(cpu, joined)
    }

    /// A part of a text.
    /// The text is in field `c`, and its bounds are in `a` and `b`.
    Substring<D: Target, A: Source, B: Source, C: Source> |cpu, instr| {
        let text: Cell = C::read(cpu, instr.c.into());
        let start: i64 = A::read(cpu, instr.a);
        let end: i64 = B::read(cpu, instr.b);
        let bytes = cpu.core.state.texts.get(text).get(start as usize..end as usize);
        let part = match bytes.and_then(short_text) {
            Some(short) => short,
            None => cpu.core.state.substring_if_quick(text, start, end, LONGEST_QUICK_TEXT)?,
        };
        D::finish(cpu, part)
    }

    /// Jumps if the order of two texts passes the test.
    BranchOnTexts<T: Test, A: Source, B: Source> |cpu, instr| {
        let left = A::read(cpu, instr.a);
        let right = B::read(cpu, instr.b);
        let order = cpu.core.state.texts.compare_if_quick(left, right, LONGEST_QUICK_TEXT)?;
        let passes = T::passes(order, std::cmp::Ordering::Equal);
        cpu.branch(passes)
    }
}
