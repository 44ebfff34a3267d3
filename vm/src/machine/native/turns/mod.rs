//! The loop in which the interpreter and native code take turns.

use std::panic::AssertUnwindSafe;

use rustc_hash::FxHashMap;

use super::context::Reason;
use super::guesses::Guesses;
use super::heat::{Candidate, Heat, Spot, cost_of_compiling};
use super::plan::Plan;
use super::run::{Outcome, Run};
use super::units::{LARGEST_FRAME_BYTES, Units};
use super::{LARGEST_UNIT, Start};
use crate::ir::Cell;
use crate::machine::{Jit, Limits, Machine, WORK_BETWEEN_POLLS};
use crate::runtime::memory::system_has_room_for;
use crate::runtime::{Host, Stop};

// Times are in interpreted instructions, as in `heat`.
/// Entering native code and coming back.
const TIME_OF_A_VISIT: u64 = 40;
/// Leaving it early, which also sends each of its callers back to the interpreter.
const TIME_OF_LEAVING: u64 = 2_000;
/// How long [`Jit::Always`] lets a loop be interpreted.
const EAGER_TIME: u64 = 32;

/// For how many instructions TAC is watched, besides twice the size of the unit.
const LEAST_WATCH: usize = 500;

/// The native stack that is kept for the compiler and for the host.
const RESERVED_STACK_BYTES: usize = (192 << 10) + 2 * LARGEST_FRAME_BYTES;
/// Native calls take no more than this of the caller's stack, which the system may be unable to
/// grow. Deeper recursion goes on in stages, whose returns are interpreted.
const BORROWED_STACK_BYTES: usize = 1 << 20;
/// A run that outgrows that moves to a stack of its own, whose pages cost nothing until used.
const OWN_STACK_BYTES: usize = 32 << 20;
/// Cranelift aborts if it runs out of memory, so it starts only if there is this much.
const COMPILER_BYTES: usize = 4 << 20;
const COMPILER_BYTES_PER_INSTRUCTION: usize = 16 << 10;

/// How far a piece of code has got towards being a unit.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// It is compiled when the run next arrives there.
    Wanted,
    Compiled(usize),
    Refused,
}

/// What a machine keeps for its native tier.
#[derive(Default)]
pub(crate) struct Native {
    heat: Heat,
    guesses: Guesses,
    stages: FxHashMap<Start, Stage>,
    /// For each position, whether something in `stages` starts there.
    is_start: Vec<bool>,
    /// The time that has not been charged to any code yet.
    uncharged: u64,
    is_stack_refused: bool,
    /// Made on first use, so that a short program pays nothing. A panic drops it with the rest.
    units: AssertUnwindSafe<Option<Units>>,
}

impl std::fmt::Debug for Native {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Native").field("starts", &self.stages.len()).finish_non_exhaustive()
    }
}

impl Machine {
    pub(in crate::machine) fn run_with_native_code(
        &mut self,
        host: &mut dyn Host,
        limits: &Limits,
    ) -> Stop {
        let mut native = std::mem::take(&mut self.native);
        let mut turns =
            Turns { native: &mut native, machine: self, host, limits, has_own_stack: false };
        if turns.is_eager() {
            turns.want_everything();
        }
        let Err(stop) = turns.run();
        self.native = native;
        stop
    }
}

struct Turns<'a> {
    native: &'a mut Native,
    machine: &'a mut Machine,
    host: &'a mut dyn Host,
    limits: &'a Limits,
    has_own_stack: bool,
}

impl Turns<'_> {
    fn run(&mut self) -> Result<std::convert::Infallible, Stop> {
        let slice = if self.is_eager() { EAGER_TIME } else { WORK_BETWEEN_POLLS };
        loop {
            let machine = &mut *self.machine;
            let steps_before = machine.core.state.steps;
            machine.threaded.run(&machine.image, &mut machine.core, slice);
            self.native.uncharged += machine.core.state.steps - steps_before + 1;
            if self.native.uncharged >= slice {
                self.charge_time()?;
            }

            let is_start = self.native.is_start.get(self.machine.pc()) == Some(&true);
            if is_start && self.visit_native_code()? {
                self.machine.poll_if_due(self.host, self.limits)?;
            } else {
                self.machine.step(self.host, self.limits)?;
            }
        }
    }

    fn is_eager(&self) -> bool {
        self.machine.jit == Jit::Always
    }

    fn want_everything(&mut self) {
        let image = self.machine.image.clone();
        if self.machine.pc() < image.code.len() {
            self.want(Start::Anywhere(self.machine.pc()));
        }
        for pc in 0..image.code.len() {
            if let Some(callee) = image.exits(pc).call {
                self.want(Start::Function(callee));
            }
        }
    }

    fn want(&mut self, start: Start) {
        self.native.stages.entry(start).or_insert(Stage::Wanted);
        self.native.is_start.resize(self.machine.image.code.len(), false);
        self.native.is_start[start.pc()] = true;
        self.machine.threaded.pause_at(start.pc());
    }

    /// Charges the time that has passed to the best candidate here that is still interpreted.
    fn charge_time(&mut self) -> Result<(), Stop> {
        let mut time = std::mem::take(&mut self.native.uncharged);
        if self.is_eager() {
            time = u64::MAX;
        }
        if self.machine.is_at_end() {
            return Ok(());
        }
        let state = self.machine.state();
        let mut spot = Spot { pc: state.pc, base: state.base };
        // The interpreter pauses at each call of a compiled function. The time was the caller's.
        if let Some(Stage::Compiled(_)) = self.native.stages.get(&Start::Function(spot.pc)) {
            spot = spot.caller(state).unwrap_or(spot);
        }
        let candidates = self.native.heat.candidates(&self.machine.image, state, spot, time);
        for candidate in candidates {
            if !self.native.stages.contains_key(&candidate.start) {
                return self.charge(candidate, time);
            }
        }
        Ok(())
    }

    fn charge(&mut self, candidate: Candidate, time: u64) -> Result<(), Stop> {
        if candidate.size <= LARGEST_UNIT && self.native.heat.charge(candidate, time) {
            self.want(candidate.start);
            self.watch(candidate.size)?;
        }
        Ok(())
    }

    /// Interprets TAC slowly for a while, to see the types that a unit of this size should expect.
    fn watch(&mut self, size: usize) -> Result<(), Stop> {
        // Eager compiling is for tests, which gain from wrong guesses.
        if !self.machine.image.is_loaded() || self.is_eager() {
            return Ok(());
        }
        let next_unit = self.native.units.as_ref().map_or(0, Units::next_number);
        for _ in 0..LEAST_WATCH + 2 * size {
            self.native.guesses.observe(&self.machine.image, self.machine.state(), next_unit);
            self.machine.step(self.host, self.limits)?;
        }
        Ok(())
    }

    /// Runs a unit that begins where the machine stands. Says whether the interpreter can go on at
    /// full speed; if not, the instruction where the machine then stands is one for `step`.
    fn visit_native_code(&mut self) -> Result<bool, Stop> {
        let stack_bytes = stacker::remaining_stack().unwrap_or(0);
        let Some(mut stack_bytes) = stack_bytes.checked_sub(RESERVED_STACK_BYTES) else {
            self.move_to_own_stack()?;
            return Ok(false);
        };
        if !self.has_own_stack {
            stack_bytes = stack_bytes.min(BORROWED_STACK_BYTES);
        }
        let Some(number) = self.unit_here()? else {
            return Ok(false);
        };
        let units = self.units();
        let most_slots = units.slots_that_fit(stack_bytes);
        let address = units.get(number).address();
        let context = units.context();

        self.native.uncharged += TIME_OF_A_VISIT;
        let base = self.machine.state().base;
        let run = Run::new(self.machine, self.host, self.limits, most_slots);
        // SAFETY: the unit is this machine's, and begins where it stands. A machine's image only
        // grows, and its units go when TAC is added. Only `Run` uses the context.
        match unsafe { run.enter(context, address) } {
            Outcome::Stopped(stop) => Err(stop),
            Outcome::Returned | Outcome::Left { reason: Reason::Done, .. } => Ok(true),
            Outcome::Left { reason: Reason::NoRoom, .. } => {
                let has_used_the_stack = self.machine.state().base - base > most_slots / 2;
                if has_used_the_stack {
                    self.move_to_own_stack()?;
                }
                Ok(false)
            }
            Outcome::Left { reason, unit } => {
                self.learn_from(reason, unit)?;
                Ok(false)
            }
        }
    }

    /// Goes on with the run on a larger stack, and returns only when the run stops. It does nothing
    /// where the program may need that much address space for itself.
    fn move_to_own_stack(&mut self) -> Result<(), Stop> {
        let needed = OWN_STACK_BYTES.saturating_add(self.machine.state().room().min(1 << 30));
        if self.has_own_stack || self.native.is_stack_refused {
            return Ok(());
        }
        if !system_has_room_for(needed) {
            self.native.is_stack_refused = true;
            return Ok(());
        }
        self.has_own_stack = true;
        let Err(stop) = stacker::grow(OWN_STACK_BYTES, || self.run());
        Err(stop)
    }

    /// The number of a unit that can be entered now. It is compiled if it is only wanted so far.
    fn unit_here(&mut self) -> Result<Option<usize>, Stop> {
        let pc = self.machine.pc();
        for start in [Start::Function(pc), Start::Anywhere(pc), Start::Loop(pc)] {
            // In TAC's first frame, a `return` ends the program.
            if start == Start::Function(pc) && self.machine.state().base == 0 {
                continue;
            }
            if self.native.stages.get(&start) == Some(&Stage::Wanted) {
                self.compile_with_callees(start)?;
            }
            if let Some(&Stage::Compiled(number)) = self.native.stages.get(&start)
                && self.is_as_after_a_call(number)
            {
                return Ok(Some(number));
            }
        }
        Ok(None)
    }

    /// TAC can also jump to a function's label, and then its temporaries are not fresh.
    fn is_as_after_a_call(&mut self, number: usize) -> bool {
        let units = self.native.units.as_mut().expect("a unit was compiled");
        let state = self.machine.state();
        let frame = &state.registers[state.base..];
        units.get(number).zeroed.iter().all(|slot| frame[slot.index()] == Cell::ZERO)
    }

    /// An eager run also compiles all that the unit can call, so that it need not leave for them.
    fn compile_with_callees(&mut self, start: Start) -> Result<(), Stop> {
        let mut pending = vec![start];
        while let Some(start) = pending.pop() {
            if self.native.stages.get(&start) != Some(&Stage::Wanted) {
                continue;
            }
            self.machine.poll(self.limits)?;
            self.host.tick().map_err(Stop::Output)?;
            let number = self.compile(start);
            self.native.stages.insert(start, number.map_or(Stage::Refused, Stage::Compiled));
            if let Some(number) = number
                && self.is_eager()
            {
                let callees = &self.units().get(number).callees;
                pending.extend(callees.iter().map(|&callee| Start::Function(callee)));
            }
            if number.is_none() {
                self.stop_pausing_at(start.pc());
            }
        }
        Ok(())
    }

    /// Lets the interpreter run through a position at full speed again, if no unit begins there.
    fn stop_pausing_at(&mut self, pc: usize) {
        for start in [Start::Function(pc), Start::Anywhere(pc), Start::Loop(pc)] {
            if self.native.stages.get(&start).is_some_and(|&stage| stage != Stage::Refused) {
                return;
            }
        }
        self.native.is_start[pc] = false;
        self.machine.threaded.stop_pausing_at(pc);
    }

    fn compile(&mut self, start: Start) -> Option<usize> {
        let image = &*self.machine.image;
        let state = self.machine.state();
        let native = &mut *self.native;
        if !system_has_room_for(COMPILER_BYTES) {
            return None;
        }
        let is_inside = |pc: usize| match start {
            Start::Loop(header) => native.heat.is_in_loop(image, header, pc),
            Start::Function(_) | Start::Anywhere(_) => true,
        };
        let plan = Plan::new(image, start.pc(), &is_inside, LARGEST_UNIT)?;
        if !system_has_room_for(COMPILER_BYTES + COMPILER_BYTES_PER_INSTRUCTION * plan.size()) {
            return None;
        }

        let mut zeroed = Vec::new();
        let mut frame = None;
        if image.is_loaded() {
            if let Start::Function(pc) = start {
                zeroed = plan.live_at(pc).collect();
            } else if !native.guesses.has_mixed_entry(start.pc()) {
                frame = Some(&state.registers[state.base..]);
            }
        }
        if native.units.is_none() {
            *native.units = Units::new();
        }
        let units = native.units.as_mut()?;
        let compiled = units.compile(image, start, plan, &native.guesses, frame)?;
        units.install(image, start, compiled, zeroed)
    }

    /// Native code has left early. Makes it less likely to do so again.
    fn learn_from(&mut self, reason: Reason, number: usize) -> Result<(), Stop> {
        let next_unit = self.units().next_number();
        let image = &*self.machine.image;
        let state = self.machine.state();
        match reason {
            Reason::Done | Reason::Step | Reason::NoRoom => return Ok(()),
            Reason::NoCallee => {
                let callee = image.exits(state.pc).call.expect("native code left at a call");
                let candidate = Candidate::function(image, callee);
                if self.native.stages.contains_key(&candidate.start) {
                    return Ok(());
                }
                return self.charge(candidate, TIME_OF_LEAVING);
            }
            Reason::WrongEntry => self.native.guesses.note_mixed_entry(state.pc),
            Reason::WrongGuess => {
                self.native.guesses.note_wrong_guess(image, state, number, next_unit);
            }
        }

        let is_eager = self.is_eager();
        let unit = self.units().get(number);
        unit.wasted += TIME_OF_LEAVING;
        if unit.wasted < cost_of_compiling(unit.size) && !is_eager {
            return Ok(());
        }
        let (start, size) = (unit.start, unit.size);
        self.units().retire(number);
        self.native.stages.insert(start, Stage::Wanted);
        self.watch(size)
    }

    fn units(&mut self) -> &mut Units {
        self.native.units.as_mut().expect("a unit was compiled")
    }
}

#[cfg(test)]
mod tests;
