//! TAC's `mov`, its stack and its heap.

use super::Checked;
use crate::formats::tac::STACK_BASE;
use crate::formats::tac::statement::{Access, Operand};
use crate::ir::{Cell, Tag};
use crate::runtime::{Difference, Fault, Mismatch, Stop, Warning};

/// The most cells that one `mema` can give: as many as the heap has addresses.
const LARGEST_BLOCK: u32 = STACK_BASE;

impl Checked<'_> {
    /// `mov`, whose operands are its destination, its source and any index.
    pub(super) fn copy(
        &mut self,
        to: Access,
        from: Access,
        operands: &[Operand],
    ) -> Result<(), Stop> {
        let dest = operands[0];
        let source = operands[1];
        let index = operands.get(2).copied();

        // A destination that does not exist is reported before anything about the source.
        let mut place = self.locate(dest)?;
        let value = match from {
            Access::Value => self.read(source)?,
            Access::Address => Cell::addr(self.locate(source)?.address()),
            Access::Dereference | Access::Index => {
                let pointed_to = self.follow(source, index_for(from, index))?;
                self.get(pointed_to)
            }
        };
        if to != Access::Value {
            place = self.follow(dest, index_for(to, index))?;
        }
        self.expect_to_fit(Mismatch::MoveTarget, value.tag(), place)?;
        self.store(place, value)
    }

    pub(super) fn push(&mut self, source: Operand) -> Result<(), Stop> {
        let value = self.read(source)?;
        self.state.push(value)?;
        Ok(())
    }

    pub(super) fn pop(&mut self, dest: Operand) -> Result<(), Stop> {
        let value = self.state.stack.cells.pop().ok_or(Fault::EmptyStack)?;
        let outcome = self.assign(dest, value);
        if outcome.is_err() {
            // A statement that fails leaves the machine as it found it.
            self.state.stack.cells.push(value);
        }
        outcome
    }

    /// `mema`. It yields 0 if there is no such block to be had.
    pub(super) fn allocate(&mut self, dest: Operand, size: Operand) -> Result<(), Stop> {
        let place = self.locate(dest)?;
        self.expect_to_fit(Mismatch::Target, Tag::Addr, place)?;
        let cells = self.read(size)?;
        // TAC 0.11 retypes a temporary before it looks at the size.
        let is_retyped = dest == size && self.fixed_type(place).is_none();
        let size_type = if is_retyped { Tag::Addr } else { cells.tag() };
        self.expect(Mismatch::Size, size_type, Tag::Int)?;

        let count = cells.to(Tag::Int).low();
        let mut address = 0;
        if (1..=LARGEST_BLOCK).contains(&count) {
            let size = count as usize;
            match self.state.grow(|state| state.heap.allocate(size, Cell::char(0), state.room())) {
                Ok(block) => address = block,
                Err(_) => self.warn(Warning::Differs(Difference::AllocationFails))?,
            }
        }
        self.store(place, Cell::addr(address))
    }

    /// `memf`. It does nothing unless a live block starts at the address.
    pub(super) fn free(&mut self, pointer: Operand) -> Result<(), Stop> {
        let pointer = self.read(pointer)?;
        self.expect(Mismatch::Freed, pointer.tag(), Tag::Addr)?;
        self.state.heap.free(pointer.bits());
        self.state.history.has_freed = true;
        Ok(())
    }
}

/// A move's index belongs to the side that is written with brackets.
fn index_for(access: Access, index: Option<Operand>) -> Option<Operand> {
    if access == Access::Index { index } else { None }
}
