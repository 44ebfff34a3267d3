//! The kinds of operand, as types, so that each handler is compiled for exactly its own.

use super::cpu::{Cpu, Last};
use crate::ir::Cell;
use crate::ir::eval::Number;

/// A value as a handler holds it: in a register of the processor that suits its type.
pub(super) trait Word: Copy {
    fn unpack(cell: Cell) -> Self;
    fn pack(self) -> Cell;

    /// The previous instruction's result.
    #[inline(always)]
    fn recall(last: &Last) -> Self {
        Self::unpack(last.cell)
    }

    /// Passes this result on to the next instruction.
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

/// Makes a number a [`Word`]. Floats name their own field of [`Last`].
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
    /// `field` is what was encoded for an operand of this kind in the running routine.
    unsafe fn read<W: Word>(cpu: &mut Cpu, field: u64) -> W;
}

/// Where a result goes. Each is a [`Source`] too.
pub(super) trait Target {
    /// # Safety
    ///
    /// As for [`Source::read`].
    unsafe fn cell(cpu: &mut Cpu, field: u64) -> *mut Cell;

    /// Stores the result of the instruction at `cpu.ip`, and moves on.
    ///
    /// # Safety
    ///
    /// The instruction's field `dest` was encoded for this kind.
    #[inline(always)]
    unsafe fn finish<W: Word>(cpu: &mut Cpu, value: W) -> Option<()> {
        // SAFETY: the caller promises what `cell` needs, so it points to a slot or a global.
        unsafe { *Self::cell(cpu, cpu.instr().dest.into()) = value.pack() };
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
        // SAFETY: the verifier proved that the slot is in the frame, and by the invariant the
        // frame is in the registers.
        unsafe { cpu.frame.add(field as usize) }
    }
}

impl Target for Global {
    #[inline(always)]
    unsafe fn cell(cpu: &mut Cpu, field: u64) -> *mut Cell {
        // SAFETY: the verifier proved that the image has this global, and `run` checked that the
        // state has all of the image's.
        unsafe { cpu.core.state.globals.as_mut_ptr().add(field as usize) }
    }
}

impl<T: Target> Source for T {
    #[inline(always)]
    unsafe fn read<W: Word>(cpu: &mut Cpu, field: u64) -> W {
        // SAFETY: under the same contract, `cell` points to a slot or a global.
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
