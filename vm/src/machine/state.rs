//! Everything that changes while a program runs.

use super::checked;
use super::input::Input;
use super::threaded::Cursor;
use super::{Fault, MAX_CALL_DEPTH, SetupError};
use crate::formats::tac::{STACK_BASE, Unit, Variable};
use crate::image::Image;
use crate::ir::{Cell, Operand, Place, Type};
use crate::runtime::memory::{Heap, OutOfMemory, Texts, reserve};

/// The position of a machine that has nothing to run.
pub(crate) const NOWHERE: usize = usize::MAX;

#[derive(Clone, Debug)]
pub(crate) struct State {
    /// The position of the next instruction.
    pub pc: usize,
    /// Instructions executed so far.
    pub steps: u64,
    /// The frames of all calls in progress. Below each callee's frame lies its [`Link`].
    pub registers: Vec<Cell>,
    /// Where the running frame begins.
    pub base: usize,
    /// How many more calls may nest.
    pub depth_left: isize,
    depth_limit: usize,
    pub globals: Vec<Cell>,
    pub heap: Heap,
    pub texts: Texts,
    pub input: Input,
    pub tac: checked::Registers,
    /// What `step` stored last, for traces.
    pub last_stored: Cell,
    /// Bytes written so far.
    pub written: u64,
    pub memory_limit: usize,
    pub cursor: Cursor,
}

impl Default for State {
    fn default() -> Self {
        Self {
            pc: NOWHERE,
            steps: 0,
            registers: Vec::new(),
            base: 0,
            depth_left: 0,
            depth_limit: 0,
            globals: Vec::new(),
            heap: Heap::default(),
            texts: Texts::default(),
            input: Input::default(),
            tac: checked::Registers::default(),
            last_stored: Cell::ZERO,
            written: 0,
            memory_limit: 0,
            cursor: Cursor::default(),
        }
    }
}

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
}

impl State {
    /// Takes on the globals and literals that were linked since the last time.
    pub fn adopt_globals_and_literals(&mut self, image: &Image) {
        for ty in &image.global_types[self.globals.len()..] {
            self.globals.push(ty.zero());
        }
        self.texts.literals.extend_from_slice(&image.literals[self.texts.literals.len()..]);
    }

    /// Makes room for the TAC variables that were loaded since the last time.
    pub fn reserve_table(&mut self, unit: &Unit) -> Result<(), SetupError> {
        let known = self.globals.len();
        let addresses_left = unit.code_base.min(STACK_BASE) as usize - known;
        let room = addresses_left.min(self.room() / size_of::<Cell>());
        let extra = unit.table_cells() as usize - known;
        if reserve(&mut self.globals, extra, room).is_ok() {
            return Ok(());
        }
        let largest = self.new_variables(unit).iter().max_by_key(|variable| variable.length);
        Err(SetupError::TableTooLarge(largest.map(|variable| variable.span).unwrap_or_default()))
    }

    /// Takes on the variables that [`Self::reserve_table`] made room for.
    pub fn adopt_table(&mut self, unit: &Unit) {
        for variable in self.new_variables(unit) {
            self.globals.extend(&variable.initial);
            self.globals.resize(variable.end() as usize, Cell::ZERO.to(variable.tag));
        }
    }

    fn new_variables<'a>(&self, unit: &'a Unit) -> &'a [Variable] {
        let known = self.globals.len();
        let first = unit.variables.partition_point(|variable| (variable.address as usize) < known);
        &unit.variables[first..]
    }

    pub fn restart(&mut self, pc: usize, frame_size: u32, depth_limit: usize) {
        (self.pc, self.base, self.tac.frame_start) = (pc, 0, 0);
        (self.depth_limit, self.depth_left) = (depth_limit, depth_limit as isize);
        self.registers.resize(frame_size as usize, Cell::ZERO);
        self.registers.shrink_to_fit();
    }

    /// The number of calls in progress.
    pub fn depth(&self) -> usize {
        (self.depth_limit as isize - self.depth_left) as usize
    }

    /// A clock that also counts the time spent inside long instructions.
    pub fn work(&self) -> u64 {
        self.steps + self.heap.work + self.texts.work + self.written
    }

    pub fn bytes(&self) -> usize {
        size_of::<Cell>() * (self.registers.len() + self.globals.len() + self.tac.stack.capacity())
            + self.heap.bytes()
            + self.texts.bytes()
    }

    /// How many more bytes the program may use.
    pub fn room(&self) -> usize {
        self.memory_limit.saturating_sub(self.bytes())
    }

    #[inline]
    pub fn read(&self, operand: Operand) -> Cell {
        match operand {
            Operand::Reg(reg) => self.registers[self.base + reg.index()],
            Operand::Global(global) => self.globals[global.index()],
            Operand::Const(cell) => cell,
        }
    }

    #[inline]
    pub fn write(&mut self, place: Place, value: Cell) {
        self.last_stored = value;
        match place {
            Place::Reg(reg) => self.registers[self.base + reg.index()] = value,
            Place::Global(global) => self.globals[global.index()] = value,
        }
    }

    /// Calls the code at `target`, whose frame of `frame_size` slots begins at slot `window`.
    pub fn enter(
        &mut self,
        target: usize,
        window: u32,
        frame_size: u32,
        may_recurse: bool,
    ) -> Result<(), Fault> {
        if may_recurse && self.depth_left <= 0 {
            return Err(Fault::TooDeep);
        }
        let base = self.base + window as usize;
        let depth = self.depth().min(MAX_CALL_DEPTH);
        let length = base + frame_size as usize;
        self.grow(|state| state.grow_registers(length))
            .map_err(|_| Fault::NoRoomForCall { depth })?;
        self.registers[base - 1] = Link { return_pc: self.pc as u32 + 1, window }.to_cell();
        (self.base, self.pc) = (base, target);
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

    /// Does something that takes memory. If the system refuses, the capacity that is held in
    /// reserve elsewhere goes back to it, and there is a second attempt.
    pub fn grow<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self) -> Result<T, OutOfMemory>,
    ) -> Result<T, OutOfMemory> {
        match attempt(self) {
            Err(OutOfMemory::Refused) => {
                self.shrink();
                attempt(self)
            }
            result => result,
        }
    }

    /// Gives the system back all the capacity that is not in use.
    #[cold]
    pub fn shrink(&mut self) {
        // A program can go on after `mema` fails, and the time limit must still be noticed.
        const WORK_OF_A_REFUSAL: u64 = 1 << 10;
        self.heap.work += WORK_OF_A_REFUSAL;
        self.registers.shrink_to_fit();
        self.tac.stack.shrink_to_fit();
        self.heap.shrink();
        self.texts.shrink();
        self.input.shrink();
    }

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

    /// Joins two texts, unless that would copy more than `limit` bytes or fail.
    #[inline(never)]
    pub fn concat_if_quick(&mut self, left: Cell, right: Cell, limit: usize) -> Option<Cell> {
        let moved = if self.texts.is_unshared(left) { 0 } else { self.texts.get(left).len() };
        let is_quick = moved + self.texts.get(right).len() <= limit;
        if is_quick { self.texts.concat(left, right, self.room()).ok() } else { None }
    }

    /// Takes part of a text, unless that would copy more than `limit` bytes or fail.
    #[inline(never)]
    pub fn substring_if_quick(
        &mut self,
        text: Cell,
        start: i64,
        end: i64,
        limit: usize,
    ) -> Option<Cell> {
        let is_quick = end.wrapping_sub(start) <= limit as i64;
        if is_quick { self.texts.substring(text, start, end, self.room()).ok() } else { None }
    }

    #[inline(always)]
    pub fn retain(&mut self, ty: Type, value: Cell) {
        if ty == Type::Text { self.texts.retain(value) } else { self.heap.retain(value) }
    }

    #[inline(always)]
    pub fn release(&mut self, ty: Type, value: Cell) {
        match ty {
            Type::List => self.heap.release_list(value),
            Type::Box => self.heap.release_box(value),
            Type::Array => self.heap.release_array(value, &mut self.texts),
            Type::Text => self.texts.release(value),
            _ => {}
        }
    }
}
