//! Calls and returns.
//!
//! The frames of all calls in progress lie one after another in [`State::registers`]. A callee's
//! frame begins inside its caller's, at a slot called the window. So the caller writes each
//! argument straight into the slot where the callee expects that parameter.
//!
//! ```text
//! | the caller's own slots | link | parameters, then the callee's other slots | link | …
//! ^ the caller's base             ^ the window, which is the callee's base
//! ```

use super::memory::{OutOfMemory, reserve};
use super::{Fault, State};
use crate::ir::Cell;

/// How deeply calls may nest.
pub const MAX_CALL_DEPTH: usize = 1_000_000;

/// The way back from a call, kept in the slot just below the callee's frame.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    /// The position after the call.
    pub return_pc: u32,
    /// How far below the callee's frame the caller's begins.
    pub window: u32,
}

impl Link {
    #[inline(always)]
    pub fn from_cell(cell: Cell) -> Self {
        Self { return_pc: cell.low(), window: cell.high() }
    }

    #[inline(always)]
    pub fn to_cell(self) -> Cell {
        Cell::halves(self.window, self.return_pc)
    }

    /// The position of the call itself.
    pub fn call_pc(self) -> usize {
        self.return_pc as usize - 1
    }
}

impl State {
    /// Abandons any calls in progress, and stands at `pc` in a first frame.
    pub fn restart(&mut self, pc: usize, frame_size: u32, depth_limit: usize) {
        self.pc = pc;
        self.base = 0;
        self.stack.frame_start = 0;
        self.depth_limit = depth_limit;
        self.depth_left = depth_limit as isize;
        self.registers.resize(frame_size as usize, Cell::ZERO);
        self.registers.shrink_to_fit();
    }

    /// The number of calls in progress.
    pub fn depth(&self) -> usize {
        (self.depth_limit as isize - self.depth_left) as usize
    }

    /// Faults if one more call would nest too deeply.
    pub fn check_depth(&self) -> Result<(), Fault> {
        if self.depth_left <= 0 {
            return Err(Fault::TooDeep);
        }
        Ok(())
    }

    /// Calls the code at `target`, whose frame of `frame_size` slots begins at slot `window`.
    pub fn enter(&mut self, target: usize, window: u32, frame_size: u32) -> Result<(), Fault> {
        let base = self.base + window as usize;
        let frame_end = base + frame_size as usize;
        if self.grow(|state| state.grow_registers(frame_end)).is_err() {
            return Err(Fault::NoRoomForCall { depth: self.depth().min(MAX_CALL_DEPTH) });
        }
        let link = Link { return_pc: self.pc as u32 + 1, window };
        self.registers[base - 1] = link.to_cell();
        self.base = base;
        self.pc = target;
        self.depth_left -= 1;
        Ok(())
    }

    /// Returns to the instruction after the call.
    pub fn leave(&mut self) {
        let link = Link::from_cell(self.registers[self.base - 1]);
        self.base -= link.window as usize;
        self.pc = link.return_pc as usize;
        self.depth_left += 1;
    }

    /// The way back from the frame that begins at `base`. The first frame has none.
    pub fn link_below(&self, base: usize) -> Option<Link> {
        let slot = base.checked_sub(1)?;
        Some(Link::from_cell(self.registers[slot]))
    }

    /// Makes sure that there are `length` registers. It adds many at once, because the fast tier
    /// makes a call only into registers that are there already.
    fn grow_registers(&mut self, length: usize) -> Result<(), OutOfMemory> {
        const AT_LEAST: usize = 512;
        let missing = length.saturating_sub(self.registers.len());
        if missing > 0 {
            let room = self.room() / size_of::<Cell>();
            let extra = missing.max(AT_LEAST.min(room / 2));
            reserve(&mut self.registers, extra, room)?;
            self.registers.resize(self.registers.len() + extra, Cell::ZERO);
        }
        Ok(())
    }
}
