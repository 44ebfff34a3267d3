//! What handlers pass to one another, and how one gets to the next.
//!
//! Throughout this tier, an `Option<()>` says whether to go on. `None` leaves the threaded code,
//! so that `?` can stand for "if this is not the common case, let `step` do it".

use super::Core;
use crate::ir::Cell;
use crate::runtime::Link;

/// One instruction. What the fields mean is up to its handler.
#[derive(Clone, Copy, Debug)]
pub(super) struct Packed {
    pub handler: Handler,
    pub a: u64,
    pub b: u64,
    pub dest: u32,
    pub c: u32,
}

/// The distance in bytes from the instruction after `pc` to `target`. The verifier limits the
/// code so that it fits.
pub(super) fn distance(pc: usize, target: usize) -> u32 {
    let instructions = target.wrapping_sub(pc + 1);
    instructions.wrapping_mul(size_of::<Packed>()) as u32
}

/// It takes the fields of [`Cpu`], spread out so that they are passed in registers.
pub(super) type Handler = unsafe fn(*const Packed, *mut Cell, &mut Core, usize, Cell, f32, f64);

/// What handlers pass to one another.
pub(super) struct Cpu<'a> {
    /// The instruction to execute.
    pub ip: *const Packed,
    /// The first slot of the running frame.
    pub frame: *mut Cell,
    pub core: &'a mut Core,
    /// The address that `ip` would reach, going straight on, when the step budget is spent.
    /// A jump moves it along, so that no other instruction needs to count.
    horizon: usize,
    pub last: Last,
}

/// The result of the previous instruction, in the field for its type. Reading it from here
/// saves the next instruction a trip through memory.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Last {
    pub cell: Cell,
    pub float: f32,
    pub double: f64,
}

/// Two addresses that handlers need rarely, and then the [`Cpu`] as they leave it.
#[derive(Clone, Debug, Default)]
pub(super) struct Cursor {
    pub code: usize,
    pub registers_end: usize,
    pub ip: usize,
    pub frame: usize,
    pub horizon: usize,
    pub last: Last,
    pub goes_on: bool,
}

/// What a handler does.
pub(super) trait Action {
    /// Executes the instruction at `cpu.ip` and moves on. `None` leaves the threaded code.
    ///
    /// # Safety
    ///
    /// This action was selected for the instruction at `cpu.ip`, and the tier's invariant holds.
    unsafe fn perform(cpu: &mut Cpu) -> Option<()>;
}

/// The handler of an action: it performs the action, and jumps to the next handler.
///
/// Rust does not promise that this call becomes a jump. Were it to stay a call, the native stack
/// would still be bounded: a jump leaves once the step budget is spent, and `translate` makes code
/// that goes on without one leave after `LONGEST_RUN` instructions. So handlers nest no deeper
/// than the sum of the two. Unoptimised builds do not make the call at all; see `build.rs`.
///
/// # Safety
///
/// As for [`Action::perform`].
pub(super) unsafe fn handler<A: Action>(
    ip: *const Packed,
    frame: *mut Cell,
    core: &mut Core,
    horizon: usize,
    cell: Cell,
    float: f32,
    double: f64,
) {
    let mut cpu = Cpu { ip, frame, core, horizon, last: Last { cell, float, double } };
    // SAFETY: an instruction's handler is the one that was selected for it.
    let goes_on = unsafe { A::perform(&mut cpu) }.is_some();
    let Cpu { ip, frame, core, horizon, last } = cpu;
    if !cfg!(tail_calls) {
        core.cursor.last = last;
    } else if goes_on {
        // SAFETY: the verifier proved that control stays within the code, and the action has
        // kept the invariant.
        return unsafe {
            ((*ip).handler)(ip, frame, core, horizon, last.cell, last.float, last.double)
        };
    }
    core.cursor.ip = ip.addr();
    core.cursor.frame = frame.addr();
    core.cursor.horizon = horizon;
    core.cursor.goes_on = goes_on;
}

impl Cpu<'_> {
    /// # Safety
    ///
    /// `ip` is at an instruction, as it is when an action begins.
    #[inline(always)]
    pub unsafe fn instr(&self) -> Packed {
        // SAFETY: the caller promises it.
        unsafe { *self.ip }
    }

    #[inline(always)]
    pub fn next(&mut self) -> Option<()> {
        self.ip = self.ip.wrapping_add(1);
        Some(())
    }

    /// Jumps by the distance in field `c` if `is_taken`.
    ///
    /// # Safety
    ///
    /// As for [`Self::instr`].
    #[inline(always)]
    pub unsafe fn branch(&mut self, is_taken: bool) -> Option<()> {
        if is_taken {
            // SAFETY: the caller promises it.
            let distance = unsafe { self.instr() }.c as i32;
            self.jump(distance as isize)
        } else {
            self.next()
        }
    }

    /// Goes `distance` bytes past the next instruction, and leaves if the budget is spent.
    #[inline(always)]
    fn jump(&mut self, distance: isize) -> Option<()> {
        self.ip = self.ip.wrapping_add(1).wrapping_byte_offset(distance);
        self.horizon = self.horizon.wrapping_add_signed(distance);
        let has_budget = self.horizon as isize > self.ip.addr() as isize;
        has_budget.then_some(())
    }

    /// Jumps to the instruction at position `pc`.
    #[inline(always)]
    fn jump_to(&mut self, pc: u32) -> Option<()> {
        let target = self.core.cursor.code + pc as usize * size_of::<Packed>();
        let next = self.ip.wrapping_add(1).addr();
        self.jump(target.wrapping_sub(next) as isize)
    }

    /// Opens a callee's frame, if there are registers up to slot `end` and the call may nest.
    ///
    /// # Safety
    ///
    /// `link` holds the running routine's window, and the callee's frame ends by slot `end`.
    #[inline(always)]
    pub unsafe fn enter(&mut self, link: Cell, end: u32) -> Option<()> {
        // With 32-bit addresses, this sum could wrap around.
        let frame_end = self.frame.addr() as u64 + u64::from(end) * size_of::<Cell>() as u64;
        if self.core.state.depth_left <= 0 || frame_end > self.core.cursor.registers_end as u64 {
            return None;
        }
        self.core.state.depth_left -= 1;
        // SAFETY: the verifier proved that the window, and the link below it, lie in the
        // caller's frame. The test above establishes the invariant for the callee.
        unsafe {
            self.frame = self.frame.add(Link::from_cell(link).window as usize);
            *self.frame.sub(1) = link;
        }
        Some(())
    }

    /// Goes back to the caller's frame. The result says whether any budget is left.
    ///
    /// # Safety
    ///
    /// The running frame was opened by a call.
    #[inline(always)]
    pub unsafe fn leave(&mut self) -> Option<()> {
        // SAFETY: that call left a link below the frame, and nothing has written there since.
        let link = Link::from_cell(unsafe { *self.frame.sub(1) });
        // SAFETY: the link says how far below the caller's frame begins.
        self.frame = unsafe { self.frame.sub(link.window as usize) };
        self.core.state.depth_left += 1;
        self.jump_to(link.return_pc)
    }
}
