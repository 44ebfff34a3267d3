//! The threaded tier: a fast interpreter.
//!
//! # The idea
//!
//! `step` asks the same questions each time it meets an instruction: which operation is it, on
//! which type, and where are its operands? The answers never change, so this tier asks once,
//! before the run. It turns each instruction into a [`Packed`] one: a few numbers for its
//! operands, and the address of a handler, a small function that was compiled for exactly those
//! answers. `x = add.int y, 1` gets the handler "add a constant to an int in a slot, and store
//! it in a slot", which is a handful of machine instructions.
//!
//! No loop calls the handlers. Each ends by jumping to the handler of the next instruction, so
//! control runs through them as a thread runs through beads. What they all need travels along in
//! the processor's registers, as the arguments of that jump.
//!
//! A handler covers only the common case. For anything else, such as a fault, output or a heap
//! that must grow, it leaves having changed nothing, and `step` executes that instruction.
//!
//! # Where things are
//!
//! - `cpu`: what handlers pass along, and how one gets to the next.
//! - `actions`: what each handler does, written once for all the kinds of `operands`, and for all
//!   the operations that are `known` when it is compiled.
//! - `translate` goes through the code, and `select` packs each instruction, with `choose!`.
//! - The four `checked_` files do the same for checked statements.
//! - `fuse` then gives common pairs of instructions one handler.
//!
//! # Safety
//!
//! Handlers reach instructions, slots and globals without bounds checks. They rest on the facts
//! that [`verify::bounds`](crate::image::verify::bounds) proves, and on one invariant: the running
//! routine's whole frame lies within `State::registers`. [`Threaded::run`] checks that on entry,
//! a call checks it for the callee, and a return goes back to a frame that was checked before.
//! A link lies below its callee's frame, where no running code can write. Everything else, the
//! heap included, is reached through safe code.
//!
//! Links outlive a run, so the code must not change under them. A machine takes only an image that
//! passes [`verify::continuation`](crate::image::verify::continuation).

mod actions;
mod checked_actions;
mod checked_compute;
mod checked_operands;
mod checked_select;
mod choose;
mod cpu;
mod fuse;
mod known;
mod operands;
#[cfg(native_tier)]
mod pauses;
mod reciprocal;
mod select;
mod translate;

use crate::image::Image;
use crate::ir::Cell;
use crate::runtime::{NOWHERE, State};
use cpu::{Cursor, Last, Packed};

/// The threaded form of an image's code, position for position.
#[derive(Debug, Default)]
pub(super) struct Threaded {
    code: Vec<Packed>,
    #[cfg(native_tier)]
    pauses: pauses::Pauses,
}

/// The state and the cursor, side by side, so that one pointer leads a handler to both.
#[derive(Debug)]
pub(super) struct Core {
    pub state: State,
    cursor: Cursor,
}

impl Core {
    pub fn new(state: State) -> Self {
        Self { state, cursor: Cursor::default() }
    }
}

impl Threaded {
    /// Translates the code of `image` from `start` on. It must have passed `verify::bounds`.
    pub fn translate(&mut self, image: &Image, start: usize) {
        #[cfg(native_tier)]
        self.pauses.forget_from(start);
        self.code.truncate(start);
        translate::append(image, &mut self.code);
        fuse::fuse(&mut self.code[start..]);
    }

    /// Runs until an instruction needs `step`, or until a jump finds `budget` steps spent.
    pub fn run(&self, image: &Image, core: &mut Core, budget: u64) {
        let state = &mut core.state;
        if state.pc >= self.code.len() {
            return;
        }
        assert_eq!(self.code.len(), image.code.len());
        assert!(state.base + image.owner(state.pc).frame_size as usize <= state.registers.len());
        assert_eq!(state.globals.len(), image.global_cells());

        // The first handler may expect the previous result to be at hand.
        let previous = match translate::written_before(image, state.pc) {
            Some(place) => state.read(place.into()),
            None => Cell::ZERO,
        };
        let code = self.code.as_ptr();
        let registers = state.registers.as_mut_ptr();
        let ip = code.wrapping_add(state.pc).addr();
        core.cursor = Cursor {
            code: code.addr(),
            registers_end: registers.wrapping_add(state.registers.len()).addr(),
            ip,
            frame: registers.wrapping_add(state.base).addr(),
            horizon: ip.wrapping_add(budget as usize * size_of::<Packed>()),
            last: Last { cell: previous, float: previous.as_float(), double: previous.as_double() },
            goes_on: true,
        };
        // Should a handler panic, `pc` and `base` would no longer match the links in the frames.
        state.pc = NOWHERE;

        // With tail calls this goes round once. Without them, each handler comes back here.
        while core.cursor.goes_on {
            let Cursor { ip, frame, horizon, last, .. } = core.cursor;
            let ip = code.with_addr(ip);
            let frame = registers.with_addr(frame);
            // SAFETY: the assertions above establish the invariant, and handlers keep it.
            unsafe {
                ((*ip).handler)(ip, frame, core, horizon, last.cell, last.float, last.double)
            };
        }

        let Cursor { ip, frame, horizon, .. } = core.cursor;
        let unspent = horizon.wrapping_sub(ip) as isize / size_of::<Packed>() as isize;
        core.state.steps += (budget as isize - unspent) as u64;
        core.state.pc = (ip - code.addr()) / size_of::<Packed>();
        core.state.base = (frame - registers.addr()) / size_of::<Cell>();
    }
}
