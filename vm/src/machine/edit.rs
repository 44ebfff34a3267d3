//! Changes single values of a stopped machine, for a debugger.

use super::{Frame, Machine};
use crate::image::Routine;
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

    /// Whether the machine stands between an operation and the counting of references that goes
    /// with it. To replace a reference now would leave a count wrong.
    pub fn is_handing_over_reference(&self) -> bool {
        let Some(next) = self.image.code.get(self.pc()) else { return false };
        let routine = self.image.owner(self.pc());
        let earlier = self.image.code[..self.pc()].iter().rev();
        // The instructions of one operation share a site.
        let mut operation = earlier.take_while(|instr| instr.site == next.site);
        let Some(last) = operation.find(|instr| !is_argument(instr, routine)) else { return false };

        let is_in_epilogue = last.op == Op::Release && last.site.span.is_none();
        let is_counting = last.op == Op::Retain || next.op == Op::Retain;
        is_in_epilogue || is_counting || is_setting_aside(last, routine)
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
fn is_argument(instr: &Instr, routine: &Routine) -> bool {
    instr.op == Op::Move && instr.defined().is_some_and(|slot| slot.0 >= routine.window())
}

/// Whether an instruction moves a reference to a temporary, as is done before it is overwritten.
fn is_setting_aside(instr: &Instr, routine: &Routine) -> bool {
    let slot = instr.defined().and_then(|slot| routine.slots.get(slot.index()));
    instr.op == Op::Move && instr.ty.is_reference() && slot.is_some_and(|slot| slot.name.is_none())
}
