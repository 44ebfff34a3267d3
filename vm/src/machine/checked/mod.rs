//! Executes a TAC statement whose types are known only now. This is the definition of what TAC
//! instructions do, down to the order of their warnings and faults.

mod cells;
mod compute;
mod io;

use super::state::State;
use super::{Fault, Host, Stop};
use crate::formats::tac::statement::{Access, Opcode, Operand};
use crate::formats::tac::{Difference, Mismatch, STACK_BASE, Unit, Warning};
use crate::image::Image;
use crate::ir::{Cell, Tag};
use crate::runtime::memory::{HEAP_BASE, OutOfMemory, reserve};

/// The part of a machine's state that only TAC programs use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Registers {
    /// The cells that `push` and `param` made.
    pub stack: Vec<Cell>,
    /// The index in `stack` of `#0`. Its caller's is kept below the link.
    pub frame_start: usize,
    pub seed: u64,
    last_printed: Option<Tag>,
    has_scan_failed: bool,
    pub has_freed: bool,
}

struct Checked<'a> {
    state: &'a mut State,
    image: &'a Image,
    unit: &'a Unit,
    host: &'a mut dyn Host,
}

impl State {
    pub(super) fn step_checked(&mut self, image: &Image, host: &mut dyn Host) -> Result<(), Stop> {
        let unit = image
            .tac
            .as_ref()
            .expect("the verifier found a statement for each checked instruction");
        Checked { state: self, image, unit, host }.step()
    }

    fn reserve_stack_cell(&mut self) -> Result<(), OutOfMemory> {
        let stack = &self.tac.stack;
        if stack.len() < stack.capacity() {
            return Ok(());
        }
        let addresses_left = (HEAP_BASE - STACK_BASE) as usize - stack.len();
        let room = addresses_left.min(self.room() / size_of::<Cell>());
        reserve(&mut self.tac.stack, 1, room)
    }

    /// Warns of an array that would crash TAC 0.11 as the program ends.
    pub(super) fn check_exit(&self, image: &Image, host: &mut dyn Host) -> Result<(), Stop> {
        let arrays = image
            .tac
            .iter()
            .flat_map(|unit| &unit.variables)
            .filter(|v| v.length.is_some() && v.initial.is_empty());
        for array in arrays {
            if self.globals[array.address as usize..array.end() as usize]
                .iter()
                .any(|cell| cell.low() != 0)
            {
                host.warn(Warning::Differs(Difference::ArrayNotZeroAtExit), self.pc, array.span)
                    .map_err(Stop::Output)?;
            }
        }
        Ok(())
    }
}

impl Checked<'_> {
    fn step(&mut self) -> Result<(), Stop> {
        let statement = &self.unit.statements[self.state.pc];
        match (statement.opcode, &statement.operands[..]) {
            (Opcode::General(op), &[dest, ref sources @ ..]) => self.general(op, dest, sources)?,
            (Opcode::Integer(op), &[dest, ref sources @ ..]) => self.integer(op, dest, sources)?,
            (Opcode::Cast { from, to }, &[dest, source]) => self.cast(from, to, dest, source)?,
            (Opcode::Move { to, from }, &[dest, source, ref index @ ..]) => {
                self.copy((to, dest), (from, source), index)?
            }

            (Opcode::Jump, &[target]) => return self.jump(target, None),
            (Opcode::Branch { when }, &[target, value]) => {
                return self.jump(target, Some((value, when)));
            }
            (Opcode::Call, &[target, count]) => return self.call(target, count),
            (Opcode::Return, value) => return self.leave(value.first().copied()),
            (Opcode::Push | Opcode::Param, &[value]) => self.push(self.read(value)?)?,
            (Opcode::Pop, &[dest]) => {
                let value = self.state.tac.stack.pop().ok_or(Fault::EmptyStack)?;
                self.assign(dest, value).inspect_err(|_| self.state.tac.stack.push(value))?;
            }

            (Opcode::Print | Opcode::Println, value) => {
                self.print(value.first().copied(), statement.opcode == Opcode::Println)?
            }
            (Opcode::Scan(tag), &[dest]) => self.scan(tag, dest)?,
            (Opcode::Mema, &[dest, size]) => self.allocate(dest, size)?,
            (Opcode::Memf, &[pointer]) => {
                let pointer = self.read(pointer)?;
                self.expect(Mismatch::Freed, pointer.tag(), Tag::Addr)?;
                self.state.heap.free(pointer.bits());
                self.state.tac.has_freed = true;
            }
            (Opcode::Rand, &[dest]) => {
                let value = next_random(&mut self.state.tac.seed) % i32::MAX as u64;
                self.assign(dest, Cell::int(value as i32))?;
            }
            _ => {}
        }
        self.state.pc += 1;
        Ok(())
    }

    fn copy(
        &mut self,
        (to, dest): (Access, Operand),
        (from, source): (Access, Operand),
        index: &[Operand],
    ) -> Result<(), Stop> {
        let mut place = self.locate(dest)?;
        let index_for = |access| index.first().copied().filter(|_| access == Access::Index);
        let value = match from {
            Access::Value => self.read(source)?,
            Access::Address => Cell::addr(self.locate(source)?.address()),
            Access::Dereference | Access::Index => {
                let place = self.follow(source, index_for(from))?;
                self.get(place)
            }
        };
        if to != Access::Value {
            place = self.follow(dest, index_for(to))?;
        }
        if let Some(fixed) = self.fixed_type(place) {
            self.expect(Mismatch::MoveTarget, value.tag(), fixed)?;
        }
        self.store(place, value, false)
    }

    /// Jumps, or branches if the truth of an operand is as given.
    fn jump(&mut self, target: Operand, condition: Option<(Operand, bool)>) -> Result<(), Stop> {
        let address = self.code_address(target)?;
        self.state.pc = match condition {
            Some((value, when)) if self.read(value)?.is_true() != when => self.state.pc + 1,
            _ => self.position(address)?,
        };
        Ok(())
    }

    fn call(&mut self, target: Operand, count: Operand) -> Result<(), Stop> {
        let address = self.code_address(target)?;
        let target = self.position(address)?;
        let (count, height) = (self.read(count)?.low() as usize, self.state.tac.stack.len());
        let frame_start =
            height.checked_sub(count).ok_or(Fault::TooFewArguments { count, height })?;

        let (state, callee) = (&mut *self.state, self.image.owner(target));
        state.enter(target, self.image.owner(state.pc).window(), callee.frame_size, true)?;
        state.registers[state.base..][..callee.slots.len()].fill(Cell::ZERO);
        state.registers[state.base - 2] =
            Cell(std::mem::replace(&mut state.tac.frame_start, frame_start) as u64);
        Ok(())
    }

    fn leave(&mut self, value: Option<Operand>) -> Result<(), Stop> {
        if self.state.base == 0 {
            self.state.check_exit(self.image, self.host)?;
            return Err(Stop::Finished(Cell::ZERO));
        }
        let value = value.map(|value| self.read(value)).transpose()?;
        self.state.tac.stack.truncate(self.state.tac.frame_start);
        value.map_or(Ok(()), |value| self.push(value))?;
        self.state.tac.frame_start = self.state.registers[self.state.base - 2].0 as usize;
        self.state.leave();
        Ok(())
    }

    fn push(&mut self, value: Cell) -> Result<(), Stop> {
        match self.state.grow(State::reserve_stack_cell) {
            Ok(()) => {}
            Err(OutOfMemory::Limit) => return Err(Fault::StackOverflow.into()),
            Err(OutOfMemory::Refused) => return Err(Fault::MemoryRefused.into()),
        }
        self.state.tac.stack.push(value);
        self.state.last_stored = value;
        Ok(())
    }

    fn allocate(&mut self, dest: Operand, size: Operand) -> Result<(), Stop> {
        let place = self.locate(dest)?;
        if let Some(fixed) = self.fixed_type(place) {
            self.expect(Mismatch::Target, Tag::Addr, fixed)?;
        }
        let cells = self.read(size)?;
        // TAC 0.11 retypes a temporary before it looks at the size.
        let is_retyped = dest == size && self.fixed_type(place).is_none();
        self.expect(Mismatch::Size, if is_retyped { Tag::Addr } else { cells.tag() }, Tag::Int)?;

        let mut address = 0;
        if let cells @ 1..=STACK_BASE = cells.to(Tag::Int).low() {
            let size = cells as usize;
            match self.state.grow(|state| state.heap.allocate(size, Cell::char(0), state.room())) {
                Ok(block) => address = block,
                Err(_) => self.warn(Warning::Differs(Difference::AllocationFails))?,
            }
        }
        self.store(place, Cell::addr(address), false)
    }

    fn code_address(&mut self, target: Operand) -> Result<u32, Stop> {
        let address = self.read(target)?;
        self.expect(Mismatch::CodeAddress, address.tag(), Tag::Addr)?;
        Ok(address.bits())
    }

    fn position(&self, address: u32) -> Result<usize, Fault> {
        self.unit.position(address).ok_or(Fault::InvalidTarget { address })
    }

    /// Warns unless the two types are the same.
    #[inline]
    fn expect(&mut self, mismatch: Mismatch, found: Tag, wanted: Tag) -> Result<(), Stop> {
        if found == wanted {
            return Ok(());
        }
        self.warn(Warning::Type {
            mismatch,
            found,
            wanted,
            last_printed: self.state.tac.last_printed,
        })
    }

    fn warn(&mut self, warning: Warning) -> Result<(), Stop> {
        let pc = self.state.pc;
        self.host
            .warn(warning, pc, self.image.code[pc].site.span.unwrap_or_default())
            .map_err(Stop::Output)
    }
}

/// SplitMix64. It is written out so that a seed gives the same numbers in every release.
fn next_random(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let mixed = (*state ^ *state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    mixed ^ mixed >> 31
}
