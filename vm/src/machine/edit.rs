//! Changes single values of a stopped machine, for a debugger.

use super::{Frame, Machine};
use crate::ir::{Cell, Instr, Op, Place};

impl Machine {
    /// Overwrites the live cell at an address of TAC. Returns whether there is one.
    pub fn set_cell(&mut self, address: u32, value: Cell) -> bool {
        if self.image.tac().is_none() {
            return false;
        }
        overwrite(self.core.state.cell_mut(address), value)
    }

    /// Overwrites a temporary of TAC, such as `$0`. Returns whether the frame's code has it.
    pub fn set_temporary(&mut self, name: &str, frame: Frame, value: Cell) -> bool {
        if self.image.tac().is_none() {
            return false;
        }
        let slots = &self.image.routine(frame.routine).slots;
        let Some(slot) = slots.iter().position(|slot| slot.name.as_deref() == Some(name)) else {
            return false;
        };
        overwrite(self.slot_mut(frame, slot), value)
    }

    /// Whether a reference has been counted for an operation that has yet to take it. To replace
    /// that reference now would leave the count with the wrong value.
    pub fn is_handing_over_reference(&self) -> bool {
        let Some(next) = self.image.code.get(self.pc()) else { return false };
        let window = self.image.owner(self.pc()).window();
        for earlier in self.image.code[..self.pc()].iter().rev() {
            if earlier.site != next.site {
                return false;
            }
            if !is_argument(earlier, window) {
                return earlier.op == Op::Retain;
            }
        }
        false
    }

    /// The cell that [`Self::variable`] reads.
    pub(super) fn variable_mut(&mut self, place: Place, frame: Option<Frame>) -> Option<&mut Cell> {
        match place {
            Place::Global(global) => self.core.state.globals.get_mut(global.index()),
            Place::Reg(reg) => {
                let frame = frame?;
                let slot = self.image.routine(frame.routine).slot_of(reg)?;
                self.slot_mut(frame, slot.index())
            }
        }
    }

    /// Where a call that has returned had a slot, a link may lie now. The fast tiers trust links,
    /// so only the frame of a call in progress will do.
    fn slot_mut(&mut self, frame: Frame, slot: usize) -> Option<&mut Cell> {
        if !self.frames().any(|live| live.base == frame.base && live.routine == frame.routine) {
            return None;
        }
        self.core.state.registers.get_mut(frame.base + slot)
    }
}

/// Stores a value of TAC. The heap gives other tags than TAC's a meaning of its own.
fn overwrite(cell: Option<&mut Cell>, value: Cell) -> bool {
    let Some(cell) = cell else { return false };
    *cell = Cell::halves(value.high() & 3, value.low());
    true
}

/// Whether an instruction puts an argument into the frame of the next call.
fn is_argument(instr: &Instr, window: u32) -> bool {
    instr.op == Op::Move && instr.defined().is_some_and(|slot| slot.0 >= window)
}
