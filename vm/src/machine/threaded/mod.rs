//! The fast tier: direct-threaded code, and the only `unsafe` in the project.
//!
//! Each instruction of the image becomes one [`Packed`], which holds its operands and a handler
//! made for exactly its operation, type and kinds of operand. A handler ends by jumping to the
//! next one, with the machine's hot state in argument registers. It covers only the common case:
//! for anything else it leaves, having changed nothing, and `step` executes that instruction.
//!
//! # Safety
//!
//! Handlers reach slots, registers and globals without bounds checks. They rest on the facts
//! that [`verify::bounds`](crate::image::verify::bounds) proves, and on one invariant: the running
//! routine's whole frame lies within `State::registers`. [`Threaded::run`] checks that on entry,
//! a call checks it for the callee, and a return goes back to a frame that was checked before.
//! A link lies below its callee's frame, where no running code can write. Everything else, the
//! heap included, is reached through safe code.
//!
//! Links outlive a run, so the code must not change under them. A machine takes only an image that
//! passes [`verify::continuation`](crate::image::verify::continuation).

mod actions;
mod checked;
mod choose;
mod fuse;
mod operands;
mod select;

use crate::image::Image;
use crate::ir::Cell;
use crate::runtime::{NOWHERE, State};

/// The threaded form of an image's code, position for position.
#[derive(Debug, Default)]
pub(super) struct Threaded {
    slots: Vec<Packed>,
}

/// One instruction. What the fields mean is up to its handler.
#[derive(Clone, Copy, Debug)]
struct Packed {
    handler: Handler,
    a: u64,
    b: u64,
    dest: u32,
    c: u32,
}

/// The distance in bytes from the slot after `pc` to `target`. The verifier limits the code so
/// that it fits.
fn distance(pc: usize, target: usize) -> u32 {
    (target.wrapping_sub(pc + 1).wrapping_mul(size_of::<Packed>())) as u32
}

/// The fields of [`Cpu`], spread out so that they are passed in registers.
type Handler = unsafe fn(*const Packed, *mut Cell, &mut Core, usize, Cell, f32, f64);

/// What handlers pass to one another.
struct Cpu<'a> {
    ip: *const Packed,
    frame: *mut Cell,
    core: &'a mut Core,
    /// The address that `ip` would reach, going straight on, when the step budget is spent.
    /// A jump moves it along, so that no other instruction needs to count.
    horizon: usize,
    last: Last,
}

/// The result of the previous instruction, in the field for its type. Reading it from here
/// saves the next instruction a trip through memory.
#[derive(Clone, Copy, Debug, Default)]
struct Last {
    cell: Cell,
    float: f32,
    double: f64,
}

/// Addresses that handlers need rarely, and the [`Cpu`] as they leave it.
#[derive(Clone, Debug, Default)]
struct Cursor {
    code: usize,
    registers_end: usize,
    ip: usize,
    frame: usize,
    horizon: usize,
    last: Last,
    goes_on: bool,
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

/// What a handler does.
trait Action {
    /// Executes the instruction at `cpu.ip` and moves on. `None` leaves the threaded code.
    ///
    /// # Safety
    ///
    /// `select` chose this action for the slot at `cpu.ip`, and the module's invariant holds.
    unsafe fn perform(cpu: &mut Cpu) -> Option<()>;
}

impl Threaded {
    /// Translates the code of `image` from `start` on. It must have passed `verify::bounds`.
    pub fn translate(&mut self, image: &Image, start: usize) {
        self.slots.truncate(start);
        select::translate(image, &mut self.slots);
        fuse::fuse(&mut self.slots[start..]);
    }

    /// Runs until an instruction needs `step`, or until a jump finds `budget` steps spent.
    pub fn run(&self, image: &Image, core: &mut Core, budget: u64) {
        let state = &mut core.state;
        if state.pc >= self.slots.len() {
            return;
        }
        assert_eq!(self.slots.len(), image.code.len());
        assert!(state.base + image.owner(state.pc).frame_size as usize <= state.registers.len());
        assert_eq!(state.globals.len(), image.global_cells());

        let cell =
            select::carried(image, state.pc).map_or(Cell::ZERO, |place| state.read(place.into()));
        let (code, registers) = (self.slots.as_ptr(), state.registers.as_mut_ptr());
        let ip = code.wrapping_add(state.pc).addr();
        core.cursor = Cursor {
            code: code.addr(),
            registers_end: registers.wrapping_add(state.registers.len()).addr(),
            ip,
            frame: registers.wrapping_add(state.base).addr(),
            horizon: ip.wrapping_add(budget as usize * size_of::<Packed>()),
            last: Last { cell, float: cell.as_float(), double: cell.as_double() },
            goes_on: true,
        };
        // Should a handler panic, `pc` and `base` would no longer match the links in the frames.
        state.pc = NOWHERE;
        while core.cursor.goes_on {
            let Cursor { ip, frame, horizon, last, .. } = core.cursor;
            let (ip, frame) = (code.with_addr(ip), registers.with_addr(frame));
            // SAFETY: the assertions above establish the invariant, and handlers keep it.
            unsafe {
                ((*ip).handler)(ip, frame, core, horizon, last.cell, last.float, last.double)
            };
        }

        let Cursor { ip, frame, horizon, .. } = core.cursor;
        let unspent = horizon.wrapping_sub(ip) as isize / size_of::<Packed>() as isize;
        let state = &mut core.state;
        state.steps += (budget as isize - unspent) as u64;
        state.pc = (ip - code.addr()) / size_of::<Packed>();
        state.base = (frame - registers.addr()) / size_of::<Cell>();
    }
}

/// The dispatch loop: each instance performs its action and jumps to the next handler.
///
/// Rust does not promise that this call becomes a jump. Were it to stay a call, the native stack
/// would still be bounded: a jump leaves once the step budget is spent, and `select` makes code
/// that goes on without one leave after `LONGEST_RUN` instructions. So handlers nest no deeper
/// than the sum of the two. Unoptimised builds do not make the call at all; see `build.rs`.
unsafe fn handler<A: Action>(
    ip: *const Packed,
    frame: *mut Cell,
    core: &mut Core,
    horizon: usize,
    cell: Cell,
    float: f32,
    double: f64,
) {
    let mut cpu = Cpu { ip, frame, core, horizon, last: Last { cell, float, double } };
    // SAFETY: a slot's handler is the one that `select` chose for it.
    let goes_on = unsafe { A::perform(&mut cpu) }.is_some();
    let Cpu { ip, frame, core, horizon, last } = cpu;
    if !cfg!(tail_calls) {
        core.cursor.last = last;
    } else if goes_on {
        // SAFETY: the verifier proved that control stays within the code.
        return unsafe {
            ((*ip).handler)(ip, frame, core, horizon, last.cell, last.float, last.double)
        };
    }
    let cursor = &mut core.cursor;
    (cursor.ip, cursor.frame, cursor.horizon, cursor.goes_on) =
        (ip.addr(), frame.addr(), horizon, goes_on);
}

impl Cpu<'_> {
    #[inline(always)]
    unsafe fn slot(&self) -> Packed {
        unsafe { *self.ip }
    }

    #[inline(always)]
    fn next(&mut self) -> Option<()> {
        self.ip = self.ip.wrapping_add(1);
        Some(())
    }

    /// Goes `distance` bytes past the next slot, and leaves if the budget is spent.
    #[inline(always)]
    fn jump(&mut self, distance: isize) -> Option<()> {
        self.ip = self.ip.wrapping_add(1).wrapping_byte_offset(distance);
        self.horizon = self.horizon.wrapping_add_signed(distance);
        (self.horizon as isize > self.ip.addr() as isize).then_some(())
    }

    /// Jumps to the slot at position `pc`.
    #[inline(always)]
    fn jump_to(&mut self, pc: u32) -> Option<()> {
        let target = self.core.cursor.code + pc as usize * size_of::<Packed>();
        self.jump(target.wrapping_sub(self.ip.wrapping_add(1).addr()) as isize)
    }
}
