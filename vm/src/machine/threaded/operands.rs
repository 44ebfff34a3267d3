//! The kinds of operand, as types, so that each handler is compiled for exactly its own.

use super::{Cpu, Last};
use crate::ir::Cell;
use crate::ir::eval::Number;

/// A value as a handler holds it.
pub(super) trait Word: Copy {
    fn unpack(cell: Cell) -> Self;
    fn pack(self) -> Cell;

    #[inline(always)]
    fn recall(last: &Last) -> Self {
        Self::unpack(last.cell)
    }

    #[inline(always)]
    fn remember(self, last: &mut Last) {
        last.cell = self.pack();
    }
}

impl Word for Cell {
    #[inline(always)]
    fn unpack(cell: Cell) -> Self {
        cell
    }

    #[inline(always)]
    fn pack(self) -> Cell {
        self
    }
}

macro_rules! number_word {
    ($number:ty $(, $field:ident)?) => {
        impl Word for $number {
            #[inline(always)]
            fn unpack(cell: Cell) -> Self {
                Self::from_cell(cell)
            }

            #[inline(always)]
            fn pack(self) -> Cell {
                self.to_cell()
            }
            $(
                #[inline(always)]
                fn recall(last: &Last) -> Self {
                    last.$field
                }

                #[inline(always)]
                fn remember(self, last: &mut Last) {
                    last.$field = self;
                }
            )?
        }
    };
}

number_word!(i32);
number_word!(i64);
number_word!(f32, float);
number_word!(f64, double);

/// Where an operand comes from.
pub(super) trait Source {
    /// # Safety
    ///
    /// `field` is what `select` encoded for an operand of this kind in the running routine.
    unsafe fn read<W: Word>(cpu: &mut Cpu, field: u64) -> W;
}

/// Where a result goes. Each is a [`Source`] too.
pub(super) trait Target {
    /// # Safety
    ///
    /// As for [`Source::read`].
    unsafe fn cell(cpu: &mut Cpu, field: u64) -> *mut Cell;

    /// Stores the result of the instruction at `cpu.ip`, and moves on.
    #[inline(always)]
    unsafe fn finish<W: Word>(cpu: &mut Cpu, value: W) -> Option<()> {
        unsafe { *Self::cell(cpu, cpu.slot().dest.into()) = value.pack() };
        value.remember(&mut cpu.last);
        cpu.next()
    }
}

/// A slot of the running frame; the field is its number.
pub(super) struct Local;
/// A global; the field is its number.
pub(super) struct Global;
/// A constant; the field is its cell.
pub(super) struct Constant;
/// The previous instruction's result.
pub(super) struct Previous;

impl Target for Local {
    #[inline(always)]
    unsafe fn cell(cpu: &mut Cpu, field: u64) -> *mut Cell {
        unsafe { cpu.frame.add(field as usize) }
    }
}

impl Target for Global {
    #[inline(always)]
    unsafe fn cell(cpu: &mut Cpu, field: u64) -> *mut Cell {
        unsafe { cpu.core.state.globals.as_mut_ptr().add(field as usize) }
    }
}

impl<T: Target> Source for T {
    #[inline(always)]
    unsafe fn read<W: Word>(cpu: &mut Cpu, field: u64) -> W {
        W::unpack(unsafe { *T::cell(cpu, field) })
    }
}

impl Source for Constant {
    #[inline(always)]
    unsafe fn read<W: Word>(_: &mut Cpu, field: u64) -> W {
        W::unpack(Cell(field))
    }
}

impl Source for Previous {
    #[inline(always)]
    unsafe fn read<W: Word>(cpu: &mut Cpu, _: u64) -> W {
        W::recall(&cpu.last)
    }
}
