//! What the handlers of checked statements do.
//!
//! Their types are known only at run time, so each looks at the tags of its operands. It covers
//! the cases that raise no warning, and leaves the others to `step`.

use super::actions::actions;
use super::cpu::{Action, Cpu};
use super::known::{Known, Test};
use super::operands::{Global, Local, Source, Target};
use crate::image::LINK_SLOTS;
use crate::ir::eval::Number;
use crate::ir::{Arithmetic, Cell, Tag};
use crate::runtime::Link;
use crate::runtime::memory::HEAP_BASE;

// The tags, as they are in the high half of a cell.
const INT: u32 = Tag::Int as u32;
const FLOAT: u32 = Tag::Float as u32;
const ADDR: u32 = Tag::Addr as u32;

/// A kind of operand that may not exist.
pub(super) trait Fetch {
    /// # Safety
    ///
    /// As for [`Source::read`].
    unsafe fn fetch(cpu: &mut Cpu, field: u64) -> Option<Cell>;
}

/// A kind of destination that may not exist, or may refuse a value of another type.
pub(super) trait Store {
    /// # Safety
    ///
    /// As for [`Source::read`].
    unsafe fn store(cpu: &mut Cpu, field: u32, value: Cell) -> Option<()>;
}

/// `#n`; the field is `n`.
pub(super) struct Parameter;

impl<S: Source> Fetch for S {
    #[inline(always)]
    unsafe fn fetch(cpu: &mut Cpu, field: u64) -> Option<Cell> {
        // SAFETY: the two methods have the same contract.
        Some(unsafe { S::read(cpu, field) })
    }
}

impl Fetch for Parameter {
    #[inline(always)]
    unsafe fn fetch(cpu: &mut Cpu, field: u64) -> Option<Cell> {
        let stack = &cpu.core.state.stack;
        stack.cells.get(stack.frame_start + field as usize).copied()
    }
}

impl Store for Local {
    #[inline(always)]
    unsafe fn store(cpu: &mut Cpu, field: u32, value: Cell) -> Option<()> {
        // SAFETY: under the same contract, `cell` points to a slot of the running frame.
        unsafe { *Self::cell(cpu, field.into()) = value };
        Some(())
    }
}

impl Store for Global {
    #[inline(always)]
    unsafe fn store(cpu: &mut Cpu, field: u32, value: Cell) -> Option<()> {
        // SAFETY: under the same contract, `cell` points to a global, which nothing else borrows.
        store_fixed(unsafe { &mut *Self::cell(cpu, field.into()) }, value)
    }
}

impl Store for Parameter {
    #[inline(always)]
    unsafe fn store(cpu: &mut Cpu, field: u32, value: Cell) -> Option<()> {
        let stack = &mut cpu.core.state.stack;
        store_fixed(stack.cells.get_mut(stack.frame_start + field as usize)?, value)
    }
}

/// Stores into a cell whose type is fixed, if the value has that type.
#[inline(always)]
fn store_fixed(cell: &mut Cell, value: Cell) -> Option<()> {
    if cell.high() != value.high() {
        return None;
    }
    *cell = value;
    Some(())
}

/// Stores the result of the statement at `cpu.ip`, and moves on.
///
/// # Safety
///
/// The statement's field `dest` was encoded for the kind `D`.
#[inline(always)]
unsafe fn finish<D: Store>(cpu: &mut Cpu, value: Cell) -> Option<()> {
    // SAFETY: the caller promises it.
    unsafe { D::store(cpu, cpu.instr().dest, value)? };
    cpu.next()
}

/// The address of `pointer[index]`, if both have the right type.
#[inline(always)]
fn address(pointer: Cell, index: Cell) -> Option<u32> {
    if pointer.high() != ADDR || index.high() != INT {
        return None;
    }
    Some(pointer.low().wrapping_add(index.low()))
}

/// A function of one tagged value. It gives `None` for a type that it leaves to `step`.
pub(super) trait Function {
    fn apply(value: Cell) -> Option<Cell>;
}

macro_rules! functions {
    ($($name:ident |$value:ident| $body:expr;)*) => {$(
        pub(super) struct $name;

        impl Function for $name {
            #[inline(always)]
            fn apply($value: Cell) -> Option<Cell> {
                $body
            }
        }
    )*};
}

functions! {
    Same |value| Some(value);
    Minus |value| match value.high() {
        INT => Some(value.as_int().negate().to_cell()),
        FLOAT => Some(value.as_float().negate().to_cell()),
        _ => None,
    };
    Not |value| (value.high() != FLOAT).then(|| Cell::halves(value.high(), (value.low() == 0).into()));
    IntToFloat |value| (value.high() == INT).then(|| value.to(Tag::Float));
    IntToChar |value| (value.high() == INT).then(|| value.to(Tag::Char));
    FloatToInt |value| (value.high() == FLOAT).then(|| value.to(Tag::Int));
}

/// A new frame is cleared this many slots at a time, which is quicker than calling `memset`.
pub(super) const CLEARED_AT_ONCE: usize = 4;

actions! {
    Nothing<> |cpu, _| { cpu.next() }
    Unary<F: Function, D: Store, A: Fetch> |cpu, instr| {
        let result = F::apply(A::fetch(cpu, instr.a)?)?;
        finish::<D>(cpu, result)
    }
    Binary<O: Known<Arithmetic>, D: Store, A: Fetch, B: Fetch> |cpu, instr| {
        use Arithmetic::{Add, Div, Mul, Rem, Sub};
        let a = A::fetch(cpu, instr.a)?;
        let b = B::fetch(cpu, instr.b)?;
        // The tag of an int is zero, so one test serves for both operands.
        let result = if (a.high() | b.high()) == INT {
            // Dividing by -1 can overflow, which raises a warning.
            if matches!(O::VALUE, Div | Rem) && b.as_int() == -1 {
                return None;
            }
            a.as_int().apply(O::VALUE, b.as_int())?.to_cell()
        } else if matches!(O::VALUE, Add | Sub | Mul | Div) && a.high() == FLOAT && b.high() == FLOAT {
            a.as_float().apply(O::VALUE, b.as_float())?.to_cell()
        } else {
            return None;
        };
        finish::<D>(cpu, result)
    }
    Compare<T: Test, D: Store, A: Fetch, B: Fetch> |cpu, instr| {
        let a = A::fetch(cpu, instr.a)?;
        let b = B::fetch(cpu, instr.b)?;
        if a.high() != b.high() {
            return None;
        }
        let result = match a.high() {
            FLOAT => Cell::float(T::passes(a.as_float(), b.as_float()).into()),
            tag => Cell::halves(tag, T::passes(a.as_int(), b.as_int()).into()),
        };
        finish::<D>(cpu, result)
    }
    /// `and` or `or`, as the same operation on bits, for ints that are 0 or 1.
    Logic<O: Known<Arithmetic>, D: Store, A: Fetch, B: Fetch> |cpu, instr| {
        let a = A::fetch(cpu, instr.a)?;
        let b = B::fetch(cpu, instr.b)?;
        if (a.0 | b.0) > 1 {
            return None;
        }
        let result = a.as_int().apply(O::VALUE, b.as_int())?;
        finish::<D>(cpu, result.to_cell())
    }

    Load<D: Store, A: Fetch, B: Fetch> |cpu, instr| {
        let address = address(A::fetch(cpu, instr.a)?, B::fetch(cpu, instr.b)?)?;
        let value = *cpu.core.state.cell(address)?;
        finish::<D>(cpu, value)
    }
    /// The pointer is in field `dest`, the value in `a` and the index in `b`.
    Save<D: Fetch, A: Fetch, B: Fetch> |cpu, instr| {
        let address = address(D::fetch(cpu, instr.dest.into())?, B::fetch(cpu, instr.b)?)?;
        let value = A::fetch(cpu, instr.a)?;
        let cell = cpu.core.state.cell_mut(address)?;
        if address >= HEAP_BASE {
            *cell = value;
        } else {
            store_fixed(cell, value)?;
        }
        cpu.next()
    }
    Allocate<A: Fetch> |cpu, instr| {
        // A size that is not an int has a tag, and so is too large for any spare block.
        let size = usize::try_from(A::fetch(cpu, instr.a)?.0).ok()?;
        let address = cpu.core.state.heap.allocate_if_spare(size)?;
        finish::<Local>(cpu, Cell::addr(address))
    }
    Free<A: Fetch> |cpu, instr| {
        let address = address(A::fetch(cpu, instr.a)?, Cell::ZERO)?;
        cpu.core.state.heap.free_if_small(address)?;
        cpu.core.state.history.has_freed = true;
        cpu.next()
    }

    BranchIf<T: Test, A: Fetch> |cpu, instr| {
        let is_true = A::fetch(cpu, instr.a)?.is_true();
        cpu.branch(T::passes(is_true, false))
    }
    Push<A: Fetch> |cpu, instr| {
        let value = A::fetch(cpu, instr.a)?;
        let stack = &mut cpu.core.state.stack.cells;
        if stack.len() >= stack.capacity() {
            return None;
        }
        stack.push(value);
        cpu.next()
    }
    Pop<D: Store> |cpu, _| {
        let value = *cpu.core.state.stack.cells.last()?;
        finish::<D>(cpu, value)?;
        cpu.core.state.stack.cells.pop()?;
        Some(())
    }
    /// `a` is the link, `b` is where the callee's frame ends, and `dest` counts the arguments.
    Call<> |cpu, instr| {
        let frame_start = cpu.core.state.stack.cells.len().checked_sub(instr.dest as usize)?;
        let link = Cell(instr.a);
        cpu.enter(link, instr.b as u32)?;
        let callers_start = std::mem::replace(&mut cpu.core.state.stack.frame_start, frame_start);
        // SAFETY: the slots of the link lie in the caller's frame.
        *cpu.frame.sub(LINK_SLOTS as usize) = Cell(callers_start as u64);

        let slots = (instr.b as u32 - Link::from_cell(link).window) as usize;
        let mut cleared = 0;
        while cleared < slots {
            // SAFETY: `slots` is a multiple of this batch, and `enter` found room for them all.
            // The writes are volatile so that the compiler does not turn them into `memset`.
            for offset in 0..CLEARED_AT_ONCE {
                cpu.frame.add(cleared + offset).write_volatile(Cell::ZERO);
            }
            cleared += CLEARED_AT_ONCE;
        }
        cpu.branch(true)
    }
    /// `dest` is 1 if there is a value.
    Return<A: Fetch> |cpu, instr| {
        let value = A::fetch(cpu, instr.a)?;
        let is_first_frame = cpu.frame.addr() == cpu.core.state.registers.as_ptr().addr();
        let stack = &mut cpu.core.state.stack;
        if is_first_frame || stack.cells.len() == stack.cells.capacity() {
            return None;
        }
        stack.cells.truncate(stack.frame_start);
        // There is room, but saying so again spares the handler the code that grows a vector.
        if instr.dest == 1 && stack.cells.len() < stack.cells.capacity() {
            stack.cells.push(value);
        }
        // SAFETY: every frame but the first was opened by a call, and has a link below it.
        stack.frame_start = (*cpu.frame.sub(LINK_SLOTS as usize)).0 as usize;
        cpu.leave()
    }
}
