//! One stay in native code: the way in, the calls back into Rust, and the way out.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::context::{Context, Reason};
use crate::image::LINK_SLOTS;
use crate::ir::{Cell, Type};
use crate::machine::{Limits, Machine};
use crate::runtime::memory::element_of;
use crate::runtime::{Host, State, Stop};

/// Roughly how many instructions native code executes between two looks at the limits: a few
/// milliseconds' worth, against the microseconds that leaving and coming back can cost.
pub(super) const FULL_TANK: i64 = 1 << 23;
/// How many arguments travel in the processor's registers. The rest are in the callee's frame.
pub(super) const REGISTER_ARGUMENTS: usize = 4;
/// In place of the fuel that is left, this tells a caller to put its frame away and leave too.
pub(super) const UNWINDING: i64 = -1;

#[repr(C)]
struct Returned {
    fuel: i64,
    /// A function's result, or in TAC the height of the stack.
    value: u64,
}

/// Takes the room, the fuel and the arguments. A unit that has fewer ignores the others.
#[cfg(target_arch = "x86_64")]
type Code = unsafe extern "sysv64" fn(isize, i64, u64, u64, u64, u64) -> Returned;
#[cfg(not(target_arch = "x86_64"))]
type Code = unsafe extern "C" fn(isize, i64, u64, u64, u64, u64) -> Returned;

/// How a stay in native code ended.
pub(super) enum Outcome {
    /// The function returned, and the machine stands after its call.
    Returned,
    /// The machine stands at an instruction that native code did not execute.
    Left {
        reason: Reason,
        unit: usize,
    },
    Stopped(Stop),
}

pub(super) struct Run<'a> {
    pub machine: &'a mut Machine,
    pub host: &'a mut dyn Host,
    limits: &'a Limits,
    /// The slot that [`Context::frames_end`] is the address of.
    frames_end: usize,
    pub stop: Option<Stop>,
    /// A panic cannot pass through native frames, so it waits here until they are gone.
    pub panic: Option<Box<dyn Any + Send>>,
}

impl<'a> Run<'a> {
    /// Native calls will nest by at most `most_slots`, which keeps them within the native stack.
    pub fn new(
        machine: &'a mut Machine,
        host: &'a mut dyn Host,
        limits: &'a Limits,
        most_slots: usize,
    ) -> Self {
        // Every call takes at least a link. So one bound on the slots also keeps calls within the
        // depth limit, and native code needs no count of its own.
        let state = &machine.core.state;
        let slots_to_depth_limit = state.depth_left.max(0) as usize * LINK_SLOTS as usize;
        let frames_end = state.base + most_slots.min(slots_to_depth_limit);
        let frames_end = frames_end.min(state.registers.len());
        Self { machine, host, limits, frames_end, stop: None, panic: None }
    }

    /// Runs the code at `address`.
    ///
    /// # Safety
    ///
    /// It is a unit that was compiled for this machine's image and for `context`, and begins at
    /// the position where the machine stands. Nothing else refers to the context.
    pub unsafe fn enter(mut self, context: *mut Context, address: usize) -> Outcome {
        let state = &mut self.machine.core.state;
        let frame_size = self.machine.image.owner(state.pc).frame_size as usize;
        assert!(state.base + frame_size <= state.registers.len());
        assert_eq!(state.globals.len(), self.machine.image.global_cells());

        let base = state.base;
        let room = ((self.frames_end - base) * size_of::<Cell>()) as isize;
        let entry = Entry { pc: state.pc, base };
        let [a, b, c, d] = arguments(state, self.machine.image.is_loaded());
        // SAFETY: the caller vouches for the code and the context. The frame and the globals were
        // checked above, and the code checks every other access against the context's lengths.
        let returned = unsafe {
            (*context).borrow_memory(state, self.frames_end);
            (*context).has_stopped = 0;
            (*context).run = (&raw mut self).expose_provenance();
            let code: Code = std::mem::transmute(std::ptr::with_exposed_provenance::<u8>(address));
            code(room, FULL_TANK, a, b, c, d)
        };
        // SAFETY: native code has ended, and it alone had the context and the state's memory.
        let context = unsafe { &mut *context };
        if returned.fuel != UNWINDING {
            context.fuel = returned.fuel;
            if self.machine.image.is_loaded() {
                context.stack_height = returned.value as usize;
            }
        }
        // SAFETY: as above.
        unsafe { context.return_memory(&mut self.machine.core.state) };
        self.count_fuel(context);

        if returned.fuel == UNWINDING {
            self.finish_unwinding(context, entry)
        } else {
            self.finish_return(returned.value, entry);
            Outcome::Returned
        }
    }

    /// Every native frame has put its slots and its link where the interpreter keeps them.
    fn finish_unwinding(self, context: &Context, entry: Entry) -> Outcome {
        let state = &mut self.machine.core.state;
        context.locate(state, self.frames_end);
        let mut base = state.base;
        while base > entry.base {
            base -= state.link_below(base).expect("a callee has a link").window as usize;
            state.depth_left -= 1;
        }
        if let Some(panic) = self.panic {
            resume_unwind(panic);
        }
        match self.stop {
            Some(stop) => Outcome::Stopped(stop),
            None => Outcome::Left { reason: context.reason(), unit: context.unit as usize },
        }
    }

    fn finish_return(&mut self, value: u64, entry: Entry) {
        let image = &*self.machine.image;
        let state = &mut self.machine.core.state;
        state.base = entry.base;
        if let Some(loaded) = image.loaded() {
            state.stack.frame_start = loaded.caller_stack_start(state, entry.base);
            state.leave();
            return;
        }
        let result = match image.owner(entry.pc).result {
            Some(Type::Long | Type::Double) => Cell(value),
            Some(ty) => element_of(ty, value as u32),
            None => Cell::ZERO,
        };
        state.return_with(image, result);
    }

    fn count_fuel(&mut self, context: &Context) {
        self.machine.core.state.steps += (FULL_TANK - context.fuel) as u64;
    }
}

/// Where the machine stood when it entered native code.
#[derive(Clone, Copy)]
struct Entry {
    pc: usize,
    base: usize,
}

fn arguments(state: &State, is_loaded: bool) -> [u64; REGISTER_ARGUMENTS] {
    if is_loaded {
        return [state.stack.cells.len() as u64, state.stack.frame_start as u64, 0, 0];
    }
    let mut arguments = [0; REGISTER_ARGUMENTS];
    for (argument, slot) in arguments.iter_mut().zip(&state.registers[state.base..]) {
        *argument = slot.0;
    }
    arguments
}

/// A function that native code calls, with the machine standing where the context says.
pub(super) type Service = unsafe extern "C" fn(*mut Context);

pub(super) const SERVICES: [(&str, Service); 2] = [("step", step), ("step quietly", step_quietly)];

/// Executes one instruction by `step`, which looks at the limits too.
pub(super) unsafe extern "C" fn step(context: *mut Context) {
    // SAFETY: only native code calls this.
    unsafe {
        serve(context, |run, context| {
            run.count_fuel(context);
            run.machine.step(run.host, run.limits)
        });
    }
}

/// Executes an instruction that does no input or output. Only a fault can stop it.
pub(super) unsafe extern "C" fn step_quietly(context: *mut Context) {
    // SAFETY: only native code calls this.
    unsafe {
        serve(context, |run, _| run.machine.core.state.step(&run.machine.image, run.host));
    }
}

/// # Safety
///
/// Native code that [`Run::enter`] started is the caller, and has filled in the context.
#[inline(always)]
unsafe fn serve(context: *mut Context, work: impl FnOnce(&mut Run, &Context) -> Result<(), Stop>) {
    // SAFETY: `enter` waits for native code, which waits for us, so both are ours alone.
    let run = unsafe { running(context) };
    // SAFETY: as above.
    let context = unsafe { &mut *context };
    // SAFETY: only native code has changed the state since it was last borrowed.
    unsafe { context.return_memory(&mut run.machine.core.state) };
    context.locate(&mut run.machine.core.state, run.frames_end);

    match catch_unwind(AssertUnwindSafe(|| work(run, context))) {
        Ok(Ok(())) => {}
        Ok(Err(stop)) => {
            run.stop = Some(stop);
            context.has_stopped = 1;
        }
        Err(panic) => {
            run.panic = Some(panic);
            context.has_stopped = 1;
        }
    }
    context.borrow_memory(&mut run.machine.core.state, run.frames_end);
}

/// The run whose native code has called into Rust.
///
/// # Safety
///
/// As for [`serve`]. The result must not outlive that call.
#[inline(always)]
pub(super) unsafe fn running<'a>(context: *mut Context) -> &'a mut Run<'a> {
    // SAFETY: `enter` stored its own address there.
    unsafe { &mut *std::ptr::with_exposed_provenance_mut((*context).run) }
}
