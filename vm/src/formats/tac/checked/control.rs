//! TAC's jumps, calls and returns.
//!
//! A call gives the callee fresh temporaries, and makes the top cells of the stack its
//! parameters. Where the caller's own parameters begin is saved in the slot below the link.

use super::{Checked, warn_of_arrays_at_exit};
use crate::formats::tac::statement::Operand;
use crate::image::LINK_SLOTS;
use crate::ir::{Cell, Tag};
use crate::runtime::{Fault, Mismatch, State, Stop};

/// Where the caller's parameters begin on the stack, given its callee's frame.
pub(crate) fn saved_frame_start(state: &State, callee_base: usize) -> usize {
    state.registers[callee_base - LINK_SLOTS as usize].0 as usize
}

impl Checked<'_> {
    pub(super) fn jump(&mut self, target: Operand) -> Result<(), Stop> {
        let address = self.code_address(target)?;
        self.state.pc = self.position(address)?;
        Ok(())
    }

    /// Jumps if the truth of `value` is `when`. A bad target is a fault only then.
    pub(super) fn branch(
        &mut self,
        target: Operand,
        value: Operand,
        when: bool,
    ) -> Result<(), Stop> {
        let address = self.code_address(target)?;
        if self.read(value)?.is_true() == when {
            self.state.pc = self.position(address)?;
        } else {
            self.state.pc += 1;
        }
        Ok(())
    }

    pub(super) fn call(&mut self, target: Operand, count: Operand) -> Result<(), Stop> {
        let address = self.code_address(target)?;
        let target = self.position(address)?;
        let count = self.read(count)?.low() as usize;
        let height = self.state.stack.cells.len();
        if count > height {
            return Err(Fault::TooFewArguments { count, height }.into());
        }

        let state = &mut *self.state;
        let caller = self.image.owner(state.pc);
        let callee = self.image.owner(target);
        state.check_depth()?;
        state.enter(target, caller.window(), callee.frame_size)?;
        let base = state.base;
        state.registers[base..base + callee.slots.len()].fill(Cell::ZERO);
        state.registers[base - LINK_SLOTS as usize] = Cell(state.stack.frame_start as u64);
        state.stack.frame_start = height - count;
        Ok(())
    }

    /// Returns, and leaves any result on the stack in place of the parameters. Outside any call,
    /// it ends the program.
    pub(super) fn leave(&mut self, result: Option<Operand>) -> Result<(), Stop> {
        if self.state.base == 0 {
            warn_of_arrays_at_exit(self.unit, self.state, self.host)?;
            return Err(Stop::Finished(Cell::ZERO));
        }
        // The result may be a parameter, so it is read before those go.
        let result = match result {
            Some(operand) => Some(self.read(operand)?),
            None => None,
        };
        let state = &mut *self.state;
        state.stack.cells.truncate(state.stack.frame_start);
        if let Some(value) = result {
            state.push(value)?;
        }
        state.stack.frame_start = saved_frame_start(state, state.base);
        state.leave();
        Ok(())
    }

    fn code_address(&mut self, target: Operand) -> Result<u32, Stop> {
        let address = self.read(target)?;
        self.expect(Mismatch::CodeAddress, address.tag(), Tag::Addr)?;
        Ok(address.bits())
    }

    fn position(&self, address: u32) -> Result<usize, Fault> {
        self.unit.position(address).ok_or(Fault::InvalidTarget { address })
    }
}
