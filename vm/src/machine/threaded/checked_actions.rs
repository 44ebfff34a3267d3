//! What the handlers of checked statements do with memory, the stack and control.
//!
//! Their types are known only at run time, so each looks at the tags of its operands. It covers
//! the cases that raise no warning, and leaves the others to `step`.

use super::actions::actions;
use super::checked_operands::{ADDR, Fetch, INT, Store, finish, store_fixed};
use super::cpu::{Action, Cpu};
use super::known::Test;
use super::operands::Local;
use crate::image::LINK_SLOTS;
use crate::ir::Cell;
use crate::runtime::Link;
use crate::runtime::memory::HEAP_BASE;

/// The address of `pointer[index]`, if both have the right type.
#[inline(always)]
fn address(pointer: Cell, index: Cell) -> Option<u32> {
    if pointer.high() != ADDR || index.high() != INT {
        return None;
    }
    Some(pointer.low().wrapping_add(index.low()))
}

/// A new frame is cleared this many slots at a time, which is quicker than calling `memset`.
pub(super) const CLEARED_AT_ONCE: usize = 4;

/// Sets the first slots of a frame to zero.
///
/// # Safety
///
/// The frame has that many slots, and their number is a multiple of [`CLEARED_AT_ONCE`].
#[inline(always)]
unsafe fn clear(frame: *mut Cell, slots: usize) {
    let mut cleared = 0;
    while cleared < slots {
        for offset in 0..CLEARED_AT_ONCE {
            // SAFETY: the caller promises that the whole batch is in the frame. The write is
            // volatile so that the compiler does not turn the loop into `memset`.
            unsafe { frame.add(cleared + offset).write_volatile(Cell::ZERO) };
        }
        cleared += CLEARED_AT_ONCE;
    }
}

actions! {
    /// `nop`.
    Nothing<> |cpu, _| { cpu.next() }

    /// `mov d, p[i]`. For `mov d, *p`, the index is zero.
    Load<D: Store, A: Fetch, B: Fetch> |cpu, instr| {
        let pointer = A::fetch(cpu, instr.a)?;
        let index = B::fetch(cpu, instr.b)?;
        let address = address(pointer, index)?;
        let value = *cpu.core.state.cell(address)?;
        finish::<D>(cpu, value)
    }

    /// `mov p[i], v`. Only a cell of the heap takes a value of any type.
    /// The pointer is in field `dest`, the value in `a` and the index in `b`.
    Save<D: Fetch, A: Fetch, B: Fetch> |cpu, instr| {
        let pointer = D::fetch(cpu, instr.dest.into())?;
        let index = B::fetch(cpu, instr.b)?;
        let address = address(pointer, index)?;
        let value = A::fetch(cpu, instr.a)?;
        let cell = cpu.core.state.cell_mut(address)?;
        if address >= HEAP_BASE {
            *cell = value;
        } else {
            store_fixed(cell, value)?;
        }
        cpu.next()
    }

    /// `mema`, if a block of that size was freed before.
    Allocate<A: Fetch> |cpu, instr| {
        let cells = A::fetch(cpu, instr.a)?;
        // A size that is not an int has a tag, and so is too large for any spare block.
        let size = usize::try_from(cells.0).ok()?;
        let address = cpu.core.state.heap.allocate_if_spare(size)?;
        finish::<Local>(cpu, Cell::addr(address))
    }

    /// `memf`, for a small block.
    Free<A: Fetch> |cpu, instr| {
        let pointer = A::fetch(cpu, instr.a)?;
        let address = address(pointer, Cell::ZERO)?;
        cpu.core.state.heap.free_if_small(address)?;
        cpu.core.state.history.has_freed = true;
        cpu.next()
    }

    /// `scani`, for an int that is waiting in the buffer. The destination must take an int.
    ScanInt<D: Store> |cpu, _| {
        // Once a scan has failed, each later one raises a warning.
        if cpu.core.state.history.has_scan_failed {
            return None;
        }
        let value = cpu.core.state.input.take_plain_int()?;
        finish::<D>(cpu, Cell::int(value))
    }

    /// `brz` or `brnz`: the test compares the operand's truth with `false`.
    BranchIf<T: Test, A: Fetch> |cpu, instr| {
        let value = A::fetch(cpu, instr.a)?;
        let passes = T::passes(value.is_true(), false);
        cpu.branch(passes)
    }

    /// `push` or `param`, if the stack need not grow.
    Push<A: Fetch> |cpu, instr| {
        let value = A::fetch(cpu, instr.a)?;
        let stack = &mut cpu.core.state.stack.cells;
        if stack.len() >= stack.capacity() {
            return None;
        }
        stack.push(value);
        cpu.next()
    }

    /// `pop`. The cell leaves the stack only once it has been stored.
    Pop<D: Store> |cpu, _| {
        let value = *cpu.core.state.stack.cells.last()?;
        finish::<D>(cpu, value)?;
        cpu.core.state.stack.cells.pop()?;
        Some(())
    }

    /// `call`: the top cells of the stack become the parameters of a new frame.
    /// `a` is the link, `b` is where the callee's frame ends, and `dest` counts the arguments.
    Call<> |cpu, instr| {
        let link = Cell(instr.a);
        let frame_end = instr.b as u32;
        let arguments = instr.dest as usize;
        let frame_start = cpu.core.state.stack.cells.len().checked_sub(arguments)?;
        cpu.enter(link, frame_end)?;

        let callers_start = cpu.core.state.stack.frame_start;
        // SAFETY: the slots of the link lie in the caller's frame.
        *cpu.frame.sub(LINK_SLOTS as usize) = Cell(callers_start as u64);
        cpu.core.state.stack.frame_start = frame_start;

        let slots = frame_end - Link::from_cell(link).window;
        // SAFETY: `slots` was rounded up to whole batches, and `enter` found room for them all.
        clear(cpu.frame, slots as usize);
        cpu.branch(true)
    }

    /// `return`: any result takes the place of the parameters on the stack.
    /// `dest` is 1 if there is a value.
    Return<A: Fetch> |cpu, instr| {
        let value = A::fetch(cpu, instr.a)?;
        let is_first_frame = cpu.frame.addr() == cpu.core.state.registers.as_ptr().addr();
        let stack = &mut cpu.core.state.stack;
        if is_first_frame || stack.cells.len() == stack.cells.capacity() {
            return None;
        }
        stack.cells.truncate(stack.frame_start);
        let has_value = instr.dest == 1;
        // There is room, but saying so again spares the handler the code that grows a vector.
        if has_value && stack.cells.len() < stack.cells.capacity() {
            stack.cells.push(value);
        }
        // SAFETY: every frame but the first was opened by a call, and has a link below it.
        let callers_start = *cpu.frame.sub(LINK_SLOTS as usize);
        stack.frame_start = callers_start.0 as usize;
        cpu.leave()
    }
}
