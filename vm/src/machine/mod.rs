//! Runs an image.
//!
//! There are three tiers over one [`State`]. [`step`] executes any one instruction in safe code,
//! and is the definition of what instructions do. [`threaded`] interprets the common cases fast,
//! and `native` compiles hot code to machine code. Both hand whatever they do not expect to `step`.
//! All use the same positions and frames, so any of them can go on from another. IFJcode has
//! data of its own, and so [`quick`] stands in for both fast tiers there.
//!
//! This file has the loop that lets them take turns. `setup` gives a machine its code, and
//! `inspect` looks at one that has stopped. `edit` and `sandbox` are what else a debugger needs.

mod assembly;
mod describe;
mod edit;
mod inspect;
mod jit;
#[cfg(native_tier)]
#[allow(unsafe_code)]
mod native;
mod print;
mod quick;
mod sandbox;
mod setup;
mod statistics;
mod step;
#[allow(unsafe_code)]
mod threaded;

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::image::Image;
use crate::runtime::input::Input;
use crate::runtime::memory::recount::Root;
use crate::runtime::{Host, MAX_CALL_DEPTH, NOWHERE, State, Stop};
use quick::Quick;
use threaded::{Core, Threaded};

pub use assembly::{Assembly, AssemblyLine};
pub use inspect::{Call, Frame};
pub use jit::Jit;
pub use sandbox::{Sandbox, Task};
pub use setup::SetupError;
pub use statistics::Statistics;

/// How much work passes between looks at the clock and at the interrupt flag.
const WORK_BETWEEN_POLLS: u64 = 1 << 14;

/// An image in execution. It can stop after any instruction and go on later.
#[derive(Debug)]
pub struct Machine {
    image: Arc<Image>,
    threaded: Threaded,
    /// `None` unless the code is IFJcode.
    quick: Option<Quick>,
    core: Core,
    /// The amount of [`State::work`] at which to look at the limits again.
    next_poll: u64,
    jit: Jit,
    #[cfg(native_tier)]
    native: Box<native::Native>,
}

/// A machine's state at one moment.
#[derive(Clone, Debug)]
pub struct Snapshot {
    image: Arc<Image>,
    state: State,
}

/// What a run may use.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    /// The run stops when the machine has executed this many instructions in all.
    pub steps: Option<u64>,
    pub deadline: Option<Instant>,
    /// The run stops soon after this is set.
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Machine {
    /// Abandons any calls in progress and stands at `pc`: in an entry point, or anywhere in
    /// loaded code.
    ///
    /// # Panics
    ///
    /// If `pc` is any other position.
    pub fn start(&mut self, pc: usize) {
        let routine = self.image.owner(pc);
        assert!(routine.is_entry_point(), "`{}` is not an entry point", routine.name);
        // A compiled entry point calls the main function, and that call is not the program's.
        let depth_limit = if self.image.is_loaded() { MAX_CALL_DEPTH } else { MAX_CALL_DEPTH + 1 };
        self.core.state.restart(pc, routine.frame_size, depth_limit);
    }

    /// Runs until the program ends, faults or meets a limit.
    pub fn run(&mut self, host: &mut dyn Host, limits: &Limits) -> Stop {
        #[cfg(native_tier)]
        if self.jit != Jit::Never && limits.steps.is_none() && self.quick.is_none() {
            return self.run_with_native_code(host, limits);
        }
        // A fast tier looks at its budget only when it jumps, so it can overrun by this much.
        let overrun = self.image.code.len() as u64;
        loop {
            let steps_left = self.steps_left(limits);
            if steps_left > overrun {
                let budget = WORK_BETWEEN_POLLS.min(steps_left - overrun);
                match &self.quick {
                    Some(quick) => quick.run(&mut self.core.state, budget),
                    None => self.threaded.run(&self.image, &mut self.core, budget),
                }
            }
            if let Err(stop) = self.step(host, limits) {
                return stop;
            }
        }
    }

    /// Executes one instruction.
    pub fn step(&mut self, host: &mut dyn Host, limits: &Limits) -> Result<(), Stop> {
        if self.steps_left(limits) == 0 && !self.is_at_end() {
            return Err(Stop::StepLimit);
        }
        self.poll_if_due(host, limits)?;
        loop {
            match self.core.state.step(&self.image, host) {
                // A signal cut a read or a write short. Unless it was Ctrl-C, we try again.
                Err(Stop::Input(error) | Stop::Output(error))
                    if error.kind() == io::ErrorKind::Interrupted =>
                {
                    self.poll(limits)?;
                }
                outcome => return outcome,
            }
        }
    }

    fn steps_left(&self, limits: &Limits) -> u64 {
        match limits.steps {
            Some(limit) => limit.saturating_sub(self.state().steps),
            None => u64::MAX,
        }
    }

    #[inline]
    fn poll_if_due(&mut self, host: &mut dyn Host, limits: &Limits) -> Result<(), Stop> {
        if self.state().work() >= self.next_poll {
            self.poll(limits)?;
            host.tick().map_err(Stop::Output)?;
        }
        Ok(())
    }

    /// Looks at the interrupt flag and at the clock.
    fn poll(&mut self, limits: &Limits) -> Result<(), Stop> {
        self.next_poll = self.state().work() + WORK_BETWEEN_POLLS;
        if limits.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Stop::Interrupted);
        }
        if limits.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Stop::TimeLimit);
        }
        Ok(())
    }

    pub fn image(&self) -> &Image {
        &self.image
    }

    fn state(&self) -> &State {
        &self.core.state
    }

    /// Lets [`Self::run`] use the native tier, which a new machine does not.
    ///
    /// A program does the same either way. But native code does not count [`Self::steps`] exactly,
    /// and after a stop, a frame holds only the values that the program would still use. A run
    /// with a step limit stays in the interpreter.
    pub fn set_jit(&mut self, jit: Jit) {
        self.jit = jit;
    }

    /// Chooses the numbers that `rand` gives.
    pub fn seed(&mut self, seed: u64) {
        self.core.state.seed = seed;
    }

    /// Copies the state, which takes about [`Self::bytes`]. Where memory may be short, ask
    /// [`system_has_room_for`](crate::system_has_room_for) first.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot { image: self.image.clone(), state: self.state().clone() }
    }

    /// Goes back to a snapshot of this machine, taken since code was last added.
    ///
    /// # Panics
    ///
    /// If the snapshot is of other code.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        assert!(Arc::ptr_eq(&self.image, &snapshot.image), "the snapshot is of other code");
        // The present state goes first, as there may not be room for both.
        self.core.state = State::new(0);
        self.core.state = snapshot.state.clone();
        self.next_poll = 0;
    }

    /// How many bytes the program uses.
    pub fn bytes(&self) -> usize {
        self.state().bytes()
    }

    /// Drops the input that has been fetched and not scanned.
    pub fn discard_input(&mut self) {
        self.core.state.input = Input::default();
    }

    /// Abandons any calls in progress, and frees the lists, arrays and texts that no global can
    /// reach. It is not for loaded code.
    pub fn collect_lists(&mut self) {
        let state = &mut self.core.state;
        state.restart(NOWHERE, 0, 0);
        let mut roots = Vec::new();
        for (&ty, &value) in self.image.global_types.iter().zip(&state.globals) {
            roots.push(Root { ty, value });
        }
        state.heap.recount(&roots, &mut state.texts);
    }
}
