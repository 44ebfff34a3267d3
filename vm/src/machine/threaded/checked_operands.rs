//! The kinds of operand of a checked statement.
//!
//! Unlike those of a typed instruction, they can fail: `#n` may not exist, and a variable or a
//! parameter takes only values of its own type.

use super::cpu::Cpu;
use super::operands::{Global, Local, Source, Target};
use crate::ir::{Cell, Tag};

// The tags, as they are in the high half of a cell.
pub(super) const INT: u32 = Tag::Int as u32;
pub(super) const FLOAT: u32 = Tag::Float as u32;
pub(super) const ADDR: u32 = Tag::Addr as u32;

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
        let cell = stack.cells.get_mut(stack.frame_start + field as usize)?;
        store_fixed(cell, value)
    }
}

/// Stores into a cell whose type is fixed, if the value has that type.
#[inline(always)]
pub(super) fn store_fixed(cell: &mut Cell, value: Cell) -> Option<()> {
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
pub(super) unsafe fn finish<D: Store>(cpu: &mut Cpu, value: Cell) -> Option<()> {
    // SAFETY: the caller promises it.
    unsafe { D::store(cpu, cpu.instr().dest, value)? };
    cpu.next()
}
