//! What the handlers of typed instructions do.
//!
//! By convention `D` is the kind of the destination, `A`, `B` and `C` are the kinds of the
//! operands in the slot's fields of those names, and `N` or `W` is the type of the values.

use super::operands::{Source, Target, Word};
use super::{Action, Cpu};
use crate::ir::eval::{self, Number};
use crate::ir::{Arithmetic, Cell, Relation, Type};
use crate::runtime::Link;
use crate::runtime::memory::short_text;

/// Declares actions. Each body runs under the contract of [`Action::perform`].
macro_rules! actions {
    ($($(#[$doc:meta])* $name:ident <$($kind:ident $(: $bound:path)?),*> |$cpu:ident, $slot:pat_param| $body:block)*) => {$(
        $(#[$doc])*
        pub(super) struct $name<$($kind),*>(std::marker::PhantomData<($($kind,)*)>);

        impl<$($kind $(: $bound)?),*> Action for $name<$($kind),*> {
            #[inline(always)]
            unsafe fn perform($cpu: &mut Cpu) -> Option<()> {
                unsafe {
                    let $slot = $cpu.slot();
                    $body
                }
            }
        }
    )*};
}

pub(super) use actions;

/// A value that is known when a handler is compiled.
pub(super) trait Known<T> {
    const VALUE: T;
}

macro_rules! known {
    ($module:ident, $enum:ident: $($variant:ident)*) => {
        pub(super) mod $module {
            $(
                pub(in super::super) struct $variant;

                impl super::Known<super::$enum> for $variant {
                    const VALUE: super::$enum = super::$enum::$variant;
                }
            )*
        }
    };
}

known!(arithmetic, Arithmetic: Add Sub Mul Div Rem And Or Xor Shl Shr);
known!(relation, Relation: Eq Ne Lt Le);
known!(types, Type: Int Float Long Double List Box Text);

/// A condition on two values.
pub(super) trait Test {
    fn passes<T: PartialOrd>(left: T, right: T) -> bool;
}

impl<R: Known<Relation>> Test for R {
    #[inline(always)]
    fn passes<T: PartialOrd>(left: T, right: T) -> bool {
        R::VALUE.holds(left, right)
    }
}

/// The failure of a test. With NaN about, that is not another relation.
pub(super) struct Not<T>(T);

impl<R: Test> Test for Not<R> {
    #[inline(always)]
    fn passes<T: PartialOrd>(left: T, right: T) -> bool {
        !R::passes(left, right)
    }
}

pub(super) trait Numeric: Number + Word {}
impl<N: Number + Word> Numeric for N {}

/// Divides by a constant with a multiplication and a shift, after Granlund and Montgomery. The
/// low byte is the shift, and the rest the multiplier.
#[derive(Clone, Copy)]
pub(super) struct Reciprocal(pub u64);

impl Reciprocal {
    /// The divisor is at least 2.
    pub fn of(divisor: i32) -> Self {
        let shift = 32 + (divisor - 1).ilog2();
        Self(((1 << shift) / divisor as u64 + 1) << 8 | u64::from(shift))
    }

    #[inline(always)]
    fn divide(self, dividend: i32) -> i32 {
        (i64::from(dividend).wrapping_mul((self.0 >> 8) as i64).wrapping_shr(self.0 as u32) as i32)
            .wrapping_sub(dividend >> 31)
    }
}

/// Texts longer than this are left to `step`, which accounts for the time that they take.
const SHORT_TEXT: usize = 256;

impl Cpu<'_> {
    /// Jumps by the distance in field `c` if `is_taken`.
    #[inline(always)]
    pub(super) unsafe fn branch(&mut self, is_taken: bool) -> Option<()> {
        if is_taken { self.jump(unsafe { self.slot() }.c as i32 as isize) } else { self.next() }
    }

    /// Opens a frame at slot `window` for a call, if the frame ends by slot `end` and may nest.
    #[inline(always)]
    pub(super) unsafe fn enter(&mut self, link: Cell, end: u32) -> Option<()> {
        // With 32-bit addresses, this sum could wrap around.
        let frame_end = self.frame.addr() as u64 + u64::from(end) * size_of::<Cell>() as u64;
        if self.core.state.depth_left <= 0 || frame_end > self.core.cursor.registers_end as u64 {
            return None;
        }
        self.core.state.depth_left -= 1;
        unsafe {
            self.frame = self.frame.add(Link::from_cell(link).window as usize);
            *self.frame.sub(1) = link;
        }
        Some(())
    }

    /// Goes back to the caller's frame. The result says whether any budget is left.
    #[inline(always)]
    pub(super) unsafe fn leave(&mut self) -> Option<()> {
        let link = Link::from_cell(unsafe { *self.frame.sub(1) });
        self.frame = unsafe { self.frame.sub(link.window as usize) };
        self.core.state.depth_left += 1;
        self.jump_to(link.return_pc)
    }
}

actions! {
    /// Leaves the instruction to `step`.
    Defer<> |_cpu, _| { None }

    Move<W: Word, D: Target, A: Source> |cpu, slot| {
        let value: W = A::read(cpu, slot.a);
        D::finish(cpu, value)
    }
    Negate<N: Numeric, D: Target, A: Source> |cpu, slot| {
        let value: N = A::read(cpu, slot.a);
        D::finish(cpu, value.negate())
    }
    Convert<From: Known<Type>, To: Known<Type>, N: Word, W: Word, D: Target, A: Source> |cpu, slot| {
        let value: N = A::read(cpu, slot.a);
        D::finish(cpu, W::unpack(eval::convert(From::VALUE, To::VALUE, value.pack())))
    }
    Binary<O: Known<Arithmetic>, N: Numeric, D: Target, A: Source, B: Source> |cpu, slot| {
        let result = A::read::<N>(cpu, slot.a).apply(O::VALUE, B::read(cpu, slot.b))?;
        D::finish(cpu, result)
    }
    /// A quotient or a remainder. `b` is the reciprocal of the divisor `c`.
    ByConstant<O: Known<Arithmetic>, D: Target, A: Source> |cpu, slot| {
        let dividend: i32 = A::read(cpu, slot.a);
        let quotient = Reciprocal(slot.b).divide(dividend);
        let remainder = dividend.wrapping_sub(quotient.wrapping_mul(slot.c as i32));
        D::finish(cpu, if O::VALUE == Arithmetic::Div { quotient } else { remainder })
    }
    Compare<T: Test, N: Numeric, D: Target, A: Source, B: Source> |cpu, slot| {
        let passes = T::passes(A::read::<N>(cpu, slot.a), B::read(cpu, slot.b));
        D::finish(cpu, i32::from(passes))
    }
    Require<T: Test, N: Numeric, A: Source, B: Source> |cpu, slot| {
        if T::passes(A::read::<N>(cpu, slot.a), B::read(cpu, slot.b)) { cpu.next() } else { None }
    }

    Jump<> |cpu, _| { cpu.branch(true) }
    Branch<T: Test, N: Numeric, A: Source, B: Source> |cpu, slot| {
        let passes = T::passes(A::read::<N>(cpu, slot.a), B::read(cpu, slot.b));
        cpu.branch(passes)
    }
    /// `a` is the link, and `b` is where the callee's frame ends.
    Call<> |cpu, slot| {
        cpu.enter(Cell(slot.a), slot.b as u32)?;
        cpu.branch(true)
    }
    /// The result goes to the `dest` of the call, which is always a slot of the caller's frame.
    Return<W: Word, A: Source> |cpu, slot| {
        let value: W = A::read(cpu, slot.a);
        let budget = cpu.leave();
        *cpu.frame.add((*cpu.ip.sub(1)).dest as usize) = value.pack();
        value.remember(&mut cpu.last);
        budget
    }

    Retain<T: Known<Type>, A: Source> |cpu, slot| {
        let value = A::read(cpu, slot.a);
        cpu.core.state.retain(T::VALUE, value);
        cpu.next()
    }
    Release<T: Known<Type>, A: Source> |cpu, slot| {
        let value = A::read(cpu, slot.a);
        cpu.core.state.release(T::VALUE, value);
        cpu.next()
    }
    /// Only the last reference to an array needs `step`.
    ReleaseArray<A: Source> |cpu, slot| {
        let array = A::read(cpu, slot.a);
        if cpu.core.state.heap.release_if_shared(array).is_some() { None } else { cpu.next() }
    }

    Cons<W: Word, D: Target, A: Source, B: Source> |cpu, slot| {
        let (element, rest) = (A::read::<W>(cpu, slot.a), B::read(cpu, slot.b));
        let list = cpu.core.state.heap.cons(element.pack(), rest)?;
        D::finish(cpu, list)
    }
    Head<W: Word, D: Target, A: Source> |cpu, slot| {
        let list = A::read(cpu, slot.a);
        let element = cpu.core.state.heap.head(list)?;
        D::finish(cpu, W::unpack(element))
    }
    Follow<D: Target, A: Source> |cpu, slot| {
        let object = A::read(cpu, slot.a);
        let list = cpu.core.state.heap.follow(object)?;
        D::finish(cpu, list)
    }
    Take<T: Known<Type>, D: Target, A: Source> |cpu, slot| {
        let object = A::read(cpu, slot.a);
        let list = cpu.core.state.heap.take(T::VALUE, object)?;
        D::finish(cpu, list)
    }
    NewBox<D: Target, A: Source> |cpu, slot| {
        let list = A::read(cpu, slot.a);
        let boxed = cpu.core.state.heap.new_box(list)?;
        D::finish(cpu, boxed)
    }
    SetBox<A: Source, B: Source> |cpu, slot| {
        let (boxed, list) = (A::read(cpu, slot.a), B::read(cpu, slot.b));
        cpu.core.state.heap.set_box(boxed, list);
        cpu.next()
    }

    ArrayLength<D: Target, A: Source> |cpu, slot| {
        let array = A::read(cpu, slot.a);
        let length = cpu.core.state.heap.length(array);
        D::finish(cpu, length as i32)
    }
    Element<W: Word, D: Target, A: Source, B: Source> |cpu, slot| {
        let (array, index) = (A::read(cpu, slot.a), B::read(cpu, slot.b));
        let bits = *cpu.core.state.heap.element(array, index)?;
        D::finish(cpu, W::unpack(Cell::halves(0, bits)))
    }
    /// For elements that are not references. The array is in field `c`, and the value in `a`.
    SetElement<W: Word, A: Source, B: Source, C: Source> |cpu, slot| {
        let (array, index) = (C::read(cpu, slot.c.into()), B::read(cpu, slot.b));
        let value: W = A::read(cpu, slot.a);
        *cpu.core.state.heap.element(array, index)? = value.pack().low();
        cpu.next()
    }

    TextLength<D: Target, A: Source> |cpu, slot| {
        let text = A::read(cpu, slot.a);
        let length = cpu.core.state.texts.get(text).len();
        D::finish(cpu, length as i64)
    }
    FirstByte<D: Target, A: Source> |cpu, slot| {
        let text = A::read(cpu, slot.a);
        let byte = cpu.core.state.texts.get(text).first().copied().unwrap_or(0);
        D::finish(cpu, i64::from(byte))
    }
    ByteText<D: Target, A: Source> |cpu, slot| {
        let byte = A::read::<i64>(cpu, slot.a) as u8;
        D::finish(cpu, short_text(&[byte])?)
    }
    Concat<D: Target, A: Source, B: Source> |cpu, slot| {
        let (left, right) = (A::read(cpu, slot.a), B::read(cpu, slot.b));
        let appended = cpu.core.state.texts.append_byte(left, right);
        let joined = appended.or_else(|| cpu.core.state.concat_if_quick(left, right, SHORT_TEXT))?;
        D::finish(cpu, joined)
    }
    /// The text is in field `c`, and its bounds are in `a` and `b`.
    Substring<D: Target, A: Source, B: Source, C: Source> |cpu, slot| {
        let (text, start, end): (Cell, i64, i64) = (C::read(cpu, slot.c.into()), A::read(cpu, slot.a), B::read(cpu, slot.b));
        let short = cpu.core.state.texts.get(text).get(start as usize..end as usize).and_then(short_text);
        let part = short.or_else(|| cpu.core.state.substring_if_quick(text, start, end, SHORT_TEXT))?;
        D::finish(cpu, part)
    }
    BranchOnTexts<T: Test, A: Source, B: Source> |cpu, slot| {
        let (left, right) = (A::read(cpu, slot.a), B::read(cpu, slot.b));
        let order = cpu.core.state.texts.compare_if_quick(left, right, SHORT_TEXT)?;
        cpu.branch(T::passes(order, std::cmp::Ordering::Equal))
    }
}

#[cfg(test)]
mod tests {
    use super::Reciprocal;

    #[test]
    fn a_reciprocal_divides_exactly() {
        let powers = (1..31).flat_map(|power| [(1 << power) - 1, 1 << power, (1 << power) + 1]);
        for divisor in (2..2000).chain(powers).chain([i32::MAX]).filter(|&divisor| divisor > 1) {
            let edges = [0, divisor, i32::MAX / divisor * divisor, i32::MAX];
            for dividend in
                edges.into_iter().flat_map(|edge| [edge, edge - 1, -edge, 1 - edge, -1 - edge])
            {
                assert_eq!(
                    Reciprocal::of(divisor).divide(dividend),
                    dividend / divisor,
                    "{dividend} / {divisor}"
                );
            }
        }
    }
}
