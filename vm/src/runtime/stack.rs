//! The stack on which loaded code passes values, and the addresses by which it reaches any cell.
//!
//! Compiled code has no use for either: its arguments lie in frames, and it takes no addresses.

use super::memory::{HEAP_BASE, OutOfMemory, STACK_BASE, reserve};
use super::{Fault, State};
use crate::ir::Cell;

/// The cells that a program has pushed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stack {
    /// Bottom first.
    pub cells: Vec<Cell>,
    /// The index of the running call's first parameter.
    pub frame_start: usize,
}

impl State {
    pub fn push(&mut self, value: Cell) -> Result<(), Fault> {
        match self.grow(Self::reserve_stack_cell) {
            Ok(()) => {}
            Err(OutOfMemory::Limit) => return Err(Fault::StackOverflow),
            Err(OutOfMemory::Refused) => return Err(Fault::MemoryRefused),
        }
        self.stack.cells.push(value);
        self.last_stored = value;
        Ok(())
    }

    fn reserve_stack_cell(&mut self) -> Result<(), OutOfMemory> {
        let cells = &self.stack.cells;
        if cells.len() < cells.capacity() {
            return Ok(());
        }
        let addresses_left = (HEAP_BASE - STACK_BASE) as usize - cells.len();
        let room = addresses_left.min(self.room() / size_of::<Cell>());
        reserve(&mut self.stack.cells, 1, room)
    }

    /// The live cell at an address. The globals come first, then the stack, then the heap.
    #[inline(always)]
    pub fn cell(&self, address: u32) -> Option<&Cell> {
        match address {
            HEAP_BASE.. => self.heap.cell(address),
            STACK_BASE.. => self.stack.cells.get((address - STACK_BASE) as usize),
            _ => self.globals.get(address as usize),
        }
    }

    #[inline(always)]
    pub fn cell_mut(&mut self, address: u32) -> Option<&mut Cell> {
        match address {
            HEAP_BASE.. => self.heap.cell_mut(address),
            STACK_BASE.. => self.stack.cells.get_mut((address - STACK_BASE) as usize),
            _ => self.globals.get_mut(address as usize),
        }
    }
}
