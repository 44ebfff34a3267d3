//! The one block of memory that native code and Rust share.
//!
//! Native code cannot look inside a `Vec`, whose layout is Rust's secret. So before it runs, the
//! addresses and lengths that it needs are copied here, and afterwards what it changed is copied
//! back. A call from native code into Rust does the same the other way round.

use crate::ir::Cell;
use crate::runtime::State;
use crate::runtime::memory::layout::SPARE_LISTS;

#[derive(Debug)]
#[repr(C)]
pub(super) struct Context {
    /// The address past the last slot that native calls may use. A frame is found from its *room*,
    /// the number of bytes between its start and here.
    pub frames_end: usize,
    pub globals: usize,

    pub heap: usize,
    pub heap_length: usize,
    pub heap_end: usize,
    pub block_sizes: usize,
    pub live_cells: usize,
    pub spare: [u32; SPARE_LISTS],
    pub has_freed: u32,

    pub stack: usize,
    pub stack_capacity: usize,

    // Native code fills in the fields from here to `unit` when it leaves, or calls into Rust.
    pub stack_height: usize,
    pub stack_frame: usize,
    pub room: isize,
    pub fuel: i64,
    pub pc: u32,
    /// A [`Reason`].
    pub reason: u32,
    /// The number of the unit that left.
    pub unit: u32,

    /// Set by Rust when the run must stop.
    pub has_stopped: u32,
    /// The address of the run in progress, for calls into Rust.
    pub run: usize,
}

/// Why native code hands over to the interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    /// Control has left the code that was compiled.
    Done,
    /// The instruction is one for `step`: it faults, say, or the limits are due for a look.
    Step,
    /// The code was compiled on a guess that this instruction proved wrong.
    WrongGuess,
    /// A loop was entered with other types than it was compiled for.
    WrongEntry,
    /// The callee has no native code yet.
    NoCallee,
    /// The callee's frame would lie past [`Context::frames_end`].
    NoRoom,
}

impl Reason {
    const ALL: [Self; 6] =
        [Self::Done, Self::Step, Self::WrongGuess, Self::WrongEntry, Self::NoCallee, Self::NoRoom];
}

impl Context {
    pub fn new() -> Self {
        Self {
            frames_end: 0,
            globals: 0,
            heap: 0,
            heap_length: 0,
            heap_end: 0,
            block_sizes: 0,
            live_cells: 0,
            spare: [0; SPARE_LISTS],
            has_freed: 0,
            stack: 0,
            stack_capacity: 0,
            stack_height: 0,
            stack_frame: 0,
            room: 0,
            fuel: 0,
            pc: 0,
            reason: 0,
            unit: 0,
            has_stopped: 0,
            run: 0,
        }
    }

    pub fn reason(&self) -> Reason {
        Reason::ALL[self.reason as usize]
    }

    /// Gives native code the state's memory. Its calls may use the first `frames_end` slots.
    #[inline]
    pub fn borrow_memory(&mut self, state: &mut State, frames_end: usize) {
        self.frames_end = state.registers.as_mut_ptr().wrapping_add(frames_end).expose_provenance();
        self.globals = state.globals.as_mut_ptr().expose_provenance();

        let heap = state.heap.parts();
        self.heap = heap.cells.as_mut_ptr().expose_provenance();
        self.heap_length = heap.cells.len();
        self.heap_end = self.heap + size_of_val(heap.cells);
        self.block_sizes = heap.sizes.as_ptr().expose_provenance();
        self.live_cells = *heap.live_cells;
        self.spare = *heap.spare;
        self.has_freed = state.history.has_freed.into();

        self.stack = state.stack.cells.as_mut_ptr().expose_provenance();
        self.stack_capacity = state.stack.cells.capacity();
        self.stack_height = state.stack.cells.len();
    }

    /// Copies back what native code may have changed.
    ///
    /// # Safety
    ///
    /// The state is the one that was borrowed, and only native code has changed it since.
    #[inline]
    pub unsafe fn return_memory(&self, state: &mut State) {
        let heap = state.heap.parts();
        *heap.live_cells = self.live_cells;
        *heap.spare = self.spare;
        state.history.has_freed = self.has_freed != 0;
        // SAFETY: native code raises the height only by writing a cell within the capacity.
        unsafe { state.stack.cells.set_len(self.stack_height) };
    }

    /// Makes the state stand at the instruction and in the frame where native code is.
    #[inline]
    pub fn locate(&self, state: &mut State, frames_end: usize) {
        state.pc = self.pc as usize;
        state.base = frames_end.wrapping_add_signed(-self.room / size_of::<Cell>() as isize);
        state.stack.frame_start = self.stack_frame;
    }
}
