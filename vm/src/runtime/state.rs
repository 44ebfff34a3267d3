//! Everything that changes while a program runs. A copy of it is a snapshot.

use super::dynamic::Dynamic;
use super::input::Input;
use super::memory::{Heap, OutOfMemory, Texts};
use super::stack::Stack;
use super::warning::History;
use super::{Host, Stop};
use crate::ir::{Cell, Operand, Place, Type};

/// The position of a machine that has nothing to run.
pub(crate) const NOWHERE: usize = usize::MAX;

#[derive(Clone, Debug)]
pub(crate) struct State {
    /// The position of the next instruction.
    pub pc: usize,
    /// Instructions executed so far.
    pub steps: u64,
    /// The frames of all calls in progress. Below each callee's frame lies its
    /// [`Link`](super::Link).
    pub registers: Vec<Cell>,
    /// Where the running frame begins.
    pub base: usize,
    /// How many more calls may nest.
    pub depth_left: isize,
    pub(super) depth_limit: usize,
    pub globals: Vec<Cell>,
    pub heap: Heap,
    pub texts: Texts,
    pub input: Input,
    pub stack: Stack,
    pub dynamic: Dynamic,
    /// The state of the generator of random numbers.
    pub seed: u64,
    pub history: History,
    /// What `step` stored last, for traces.
    pub last_stored: Cell,
    /// Bytes written so far.
    pub written: u64,
    pub memory_limit: usize,
}

impl State {
    /// A state with nothing to run, which may grow to `memory_limit` bytes.
    pub fn new(memory_limit: usize) -> Self {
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
            stack: Stack::default(),
            dynamic: Dynamic::default(),
            seed: 0,
            history: History::default(),
            last_stored: Cell::ZERO,
            written: 0,
            memory_limit,
        }
    }

    /// A clock that also counts the time spent inside long instructions.
    pub fn work(&self) -> u64 {
        self.steps + self.heap.work + self.texts.work + self.written
    }

    /// How many bytes the program uses.
    pub fn bytes(&self) -> usize {
        let cells = self.registers.len() + self.globals.len() + self.stack.cells.capacity();
        cells * size_of::<Cell>() + self.heap.bytes() + self.texts.bytes() + self.dynamic.bytes()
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

    pub fn output(&mut self, bytes: &[u8], host: &mut dyn Host) -> Result<(), Stop> {
        host.write(bytes).map_err(Stop::Output)?;
        self.written += bytes.len() as u64;
        Ok(())
    }

    pub fn output_text(&mut self, text: Cell, host: &mut dyn Host) -> Result<(), Stop> {
        let bytes = self.texts.get(text);
        host.write(bytes).map_err(Stop::Output)?;
        self.written += bytes.len() as u64;
        Ok(())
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
        self.stack.cells.shrink_to_fit();
        self.dynamic.shrink();
        self.heap.shrink();
        self.texts.shrink();
        self.input.shrink();
    }

    /// Joins two texts, unless that would copy more than `limit` bytes or fail.
    #[inline(never)]
    pub fn concat_if_quick(&mut self, left: Cell, right: Cell, limit: usize) -> Option<Cell> {
        // A text that nothing else refers to grows in place.
        let moved = if self.texts.is_unshared(left) { 0 } else { self.texts.get(left).len() };
        if moved + self.texts.get(right).len() > limit {
            return None;
        }
        self.texts.concat(left, right, self.room()).ok()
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
        if end.wrapping_sub(start) > limit as i64 {
            return None;
        }
        self.texts.substring(text, start, end, self.room()).ok()
    }

    /// Counts one more reference to a value of type `ty`.
    #[inline(always)]
    pub fn retain(&mut self, ty: Type, value: Cell) {
        if ty == Type::Text { self.texts.retain(value) } else { self.heap.retain(value) }
    }

    /// Counts one reference fewer, and frees the value if that was the last.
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
