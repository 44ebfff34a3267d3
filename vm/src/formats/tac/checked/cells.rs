//! Finds, reads and writes the cells that TAC's operands and addresses stand for.
//!
//! A temporary or a heap cell takes the type of whatever is stored in it. A cell of the table or
//! of the stack has a fixed type, and a value is converted on its way in.

use super::Checked;
use crate::formats::tac::statement::{Operand, Register};
use crate::ir::{Cell, Tag};
use crate::runtime::memory::{HEAP_BASE, STACK_BASE};
use crate::runtime::{Difference, Fault, Mismatch, Stop, Warning};

/// A cell that is known to exist.
#[derive(Clone, Copy)]
pub(super) enum Place {
    /// An index into all the registers.
    Temporary(usize),
    Memory(u32),
}

impl Place {
    /// The loader lets no temporary have its address taken.
    pub fn address(self) -> u32 {
        match self {
            Self::Memory(address) => address,
            Self::Temporary(_) => 0,
        }
    }
}

impl Checked<'_> {
    /// The cell of a temporary, a parameter or a variable.
    #[inline]
    pub(super) fn locate(&self, operand: Operand) -> Result<Place, Fault> {
        match operand {
            Operand::Temporary { slot: Some(slot), .. } => {
                Ok(Place::Temporary(self.state.base + slot.index()))
            }
            Operand::Temporary { slot: None, number } => Err(Fault::NoSuchTemporary { number }),
            Operand::Parameter(number) => {
                let stack = &self.state.stack;
                let available = stack.cells.len().saturating_sub(stack.frame_start);
                if number as usize >= available {
                    return Err(Fault::NoSuchParameter { number, available });
                }
                Ok(Place::Memory(STACK_BASE + stack.frame_start as u32 + number))
            }
            Operand::Variable(address) => Ok(Place::Memory(address)),
            Operand::Constant(_) | Operand::Register(_) => {
                unreachable!("the loader lets nothing be stored in {operand:?}")
            }
        }
    }

    #[inline]
    pub(super) fn read(&self, operand: Operand) -> Result<Cell, Fault> {
        match operand {
            Operand::Constant(cell) => Ok(cell),
            Operand::Register(register) => Ok(Cell::addr(self.address_in(register))),
            _ => Ok(self.get(self.locate(operand)?)),
        }
    }

    fn address_in(&self, register: Register) -> u32 {
        let state = &*self.state;
        match register {
            Register::Stack => STACK_BASE + state.stack.cells.len().saturating_sub(1) as u32,
            Register::Frame => STACK_BASE + state.stack.frame_start as u32,
            Register::Counter => self.unit.code_base + state.pc as u32,
            Register::ReturnAddress => match state.link_below(state.base) {
                Some(link) => self.unit.code_base + link.return_pc,
                None => 0,
            },
        }
    }

    /// The cell that `pointer`, plus any index, points to.
    pub(super) fn follow(
        &mut self,
        pointer: Operand,
        index: Option<Operand>,
    ) -> Result<Place, Stop> {
        let pointer = self.read(pointer)?;
        self.expect(Mismatch::Pointer, pointer.tag(), Tag::Addr)?;
        let index = match index {
            Some(index) => self.read(index)?,
            None => Cell::ZERO,
        };
        self.expect(Mismatch::Index, index.tag(), Tag::Int)?;

        let pointer = pointer.bits();
        let index = index.to(Tag::Int).as_int();
        let address = pointer.wrapping_add_signed(index);
        if self.state.cell(address).is_some() {
            Ok(Place::Memory(address))
        } else if self.state.heap.was_freed(address) {
            Err(Fault::UseAfterFree { pointer, index }.into())
        } else {
            Err(Fault::InvalidAddress { pointer, index }.into())
        }
    }

    #[inline]
    pub(super) fn get(&self, place: Place) -> Cell {
        match place {
            Place::Temporary(index) => self.state.registers[index],
            Place::Memory(address) => self.state.cell(address).copied().unwrap_or_default(),
        }
    }

    /// The type that a cell of the table or the stack always has.
    #[inline]
    pub(super) fn fixed_type(&self, place: Place) -> Option<Tag> {
        match place {
            Place::Memory(..HEAP_BASE) => Some(self.get(place).tag()),
            _ => None,
        }
    }

    /// Warns if a value of type `found` has to be converted to be stored in `place`.
    #[inline]
    pub(super) fn expect_to_fit(
        &mut self,
        mismatch: Mismatch,
        found: Tag,
        place: Place,
    ) -> Result<(), Stop> {
        match self.fixed_type(place) {
            Some(fixed) => self.expect(mismatch, found, fixed),
            None => Ok(()),
        }
    }

    /// Stores a value that a statement made, with a warning if it has to be converted.
    pub(super) fn assign(&mut self, dest: Operand, value: Cell) -> Result<(), Stop> {
        let place = self.locate(dest)?;
        self.expect_to_fit(Mismatch::Target, value.tag(), place)?;
        self.store(place, value)
    }

    /// Stores a value, converted to the cell's type if that is fixed.
    pub(super) fn store(&mut self, place: Place, value: Cell) -> Result<(), Stop> {
        self.store_and_compare(place, value, value.bits())
    }

    /// [`Self::store`], for a cast or a scan. There TAC 0.11 writes a char over the cell's lowest
    /// byte, and leaves the other three as they were.
    pub(super) fn store_narrowly(&mut self, place: Place, value: Cell) -> Result<(), Stop> {
        let mut their_bits = value.bits();
        if value.tag() == Tag::Char {
            their_bits |= self.get(place).low() & !0xff;
        }
        self.store_and_compare(place, value, their_bits)
    }

    /// Where we convert a value, TAC 0.11 copies `their_bits`. This warns if the results differ.
    fn store_and_compare(
        &mut self,
        place: Place,
        value: Cell,
        their_bits: u32,
    ) -> Result<(), Stop> {
        let mut ours = value;
        if let Some(fixed) = self.fixed_type(place)
            && fixed != value.tag()
        {
            ours = value.to(fixed);
            let theirs = match fixed {
                Tag::Char => Cell::char(their_bits as i8),
                _ => Cell::halves(fixed as u32, their_bits),
            };
            if theirs != ours {
                self.warn(Warning::Differs(Difference::CopiesBits { ours, theirs }))?;
            }
        }
        match place {
            Place::Temporary(index) => self.state.registers[index] = ours,
            Place::Memory(address) => {
                if let Some(cell) = self.state.cell_mut(address) {
                    *cell = ours;
                }
            }
        }
        self.state.last_stored = ours;
        Ok(())
    }
}
