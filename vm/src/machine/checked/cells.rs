//! Finds, reads and writes the cells that TAC operands and addresses stand for.

use super::Checked;
use crate::formats::tac::statement::{Operand, Register};
use crate::formats::tac::{Difference, Mismatch, STACK_BASE, Warning};
use crate::ir::{Cell, Tag};
use crate::machine::state::{Link, State};
use crate::machine::{Fault, Stop};
use crate::runtime::memory::HEAP_BASE;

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
        if let Self::Memory(address) = self { address } else { 0 }
    }
}

impl State {
    /// The live cell at an address.
    #[inline(always)]
    pub(crate) fn cell(&self, address: u32) -> Option<&Cell> {
        match address {
            HEAP_BASE.. => self.heap.cell(address),
            STACK_BASE.. => self.tac.stack.get((address - STACK_BASE) as usize),
            _ => self.globals.get(address as usize),
        }
    }

    #[inline(always)]
    pub(crate) fn cell_mut(&mut self, address: u32) -> Option<&mut Cell> {
        match address {
            HEAP_BASE.. => self.heap.cell_mut(address),
            STACK_BASE.. => self.tac.stack.get_mut((address - STACK_BASE) as usize),
            _ => self.globals.get_mut(address as usize),
        }
    }
}

impl Checked<'_> {
    /// The cell of a temporary, a parameter or a variable.
    #[inline]
    pub(super) fn locate(&self, operand: Operand) -> Result<Place, Fault> {
        match operand {
            Operand::Temporary { number, slot } => slot
                .map(|slot| Place::Temporary(self.state.base + slot.index()))
                .ok_or(Fault::NoSuchTemporary { number }),
            Operand::Parameter(number) => {
                let (start, height) = (self.state.tac.frame_start, self.state.tac.stack.len());
                if start + number as usize >= height {
                    return Err(Fault::NoSuchParameter {
                        number,
                        available: height.saturating_sub(start),
                    });
                }
                Ok(Place::Memory(STACK_BASE + start as u32 + number))
            }
            Operand::Variable(address) => Ok(Place::Memory(address)),
            Operand::Constant(_) | Operand::Register(_) => {
                unreachable!("the loader lets nothing be stored in {operand:?}")
            }
        }
    }

    #[inline]
    pub(super) fn read(&self, operand: Operand) -> Result<Cell, Fault> {
        let state = &*self.state;
        Ok(match operand {
            Operand::Constant(cell) => cell,
            Operand::Register(register) => Cell::addr(match register {
                Register::Stack => STACK_BASE + state.tac.stack.len().saturating_sub(1) as u32,
                Register::Frame => STACK_BASE + state.tac.frame_start as u32,
                Register::Counter => self.unit.code_base + state.pc as u32,
                Register::ReturnAddress if state.base == 0 => 0,
                Register::ReturnAddress => {
                    self.unit.code_base + Link::from_cell(state.registers[state.base - 1]).return_pc
                }
            }),
            _ => self.get(self.locate(operand)?),
        })
    }

    /// The cell that `pointer`, plus any index, points to.
    pub(super) fn follow(
        &mut self,
        pointer: Operand,
        index: Option<Operand>,
    ) -> Result<Place, Stop> {
        let pointer = self.read(pointer)?;
        self.expect(Mismatch::Pointer, pointer.tag(), Tag::Addr)?;
        let index = index.map(|index| self.read(index)).transpose()?.unwrap_or(Cell::ZERO);
        self.expect(Mismatch::Index, index.tag(), Tag::Int)?;

        let (pointer, index) = (pointer.bits(), index.to(Tag::Int).as_int());
        let address = pointer.wrapping_add_signed(index);
        match self.state.cell(address) {
            Some(_) => Ok(Place::Memory(address)),
            None if self.state.heap.was_freed(address) => {
                Err(Fault::UseAfterFree { pointer, index }.into())
            }
            None => Err(Fault::InvalidAddress { pointer, index }.into()),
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
        matches!(place, Place::Memory(..HEAP_BASE)).then(|| self.get(place).tag())
    }

    /// Stores a value that an instruction made, with a warning if it has to be converted.
    pub(super) fn assign(&mut self, dest: Operand, value: Cell) -> Result<(), Stop> {
        let place = self.locate(dest)?;
        if let Some(fixed) = self.fixed_type(place) {
            self.expect(Mismatch::Target, value.tag(), fixed)?;
        }
        self.store(place, value, false)
    }

    /// Stores a value, converted to the cell's type if that is fixed. TAC 0.11 copies the bits
    /// instead; for some instructions, only those of a char's one byte.
    pub(super) fn store(
        &mut self,
        place: Place,
        value: Cell,
        legacy_writes_one_byte: bool,
    ) -> Result<(), Stop> {
        let mut stored = value;
        if let Some(fixed) = self.fixed_type(place).filter(|&fixed| fixed != value.tag()) {
            stored = value.to(fixed);
            let kept = if legacy_writes_one_byte && value.tag() == Tag::Char {
                self.get(place).low() & !0xff
            } else {
                0
            };
            let bits = kept | value.bits();
            let theirs = if fixed == Tag::Char {
                Cell::char(bits as i8)
            } else {
                Cell::halves(fixed as u32, bits)
            };
            if theirs != stored {
                self.warn(Warning::Differs(Difference::CopiesBits { ours: stored, theirs }))?;
            }
        }
        match place {
            Place::Temporary(index) => self.state.registers[index] = stored,
            Place::Memory(address) => {
                self.state.cell_mut(address).into_iter().for_each(|cell| *cell = stored)
            }
        }
        self.state.last_stored = stored;
        Ok(())
    }
}
