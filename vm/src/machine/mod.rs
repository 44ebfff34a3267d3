//! The interpreter.
//!
//! It has two tiers over one [`State`]. [`step`] executes any one instruction in safe code, and
//! alone defines faults and I/O. [`threaded`] runs the common cases fast, and hands whatever it
//! does not expect to `step`. Both use the same positions, so either can go on from the other.

mod fault;
mod input;
mod inspect;
mod scan;
mod state;
mod step;
#[allow(unsafe_code)]
mod threaded;

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::ir::{FunctionId, Module};
use crate::verify::{self, InvalidIr};
use crate::{Cell, Image, Mode};
use state::State;
use threaded::Threaded;

pub use fault::Fault;
pub use inspect::Frame;

/// How deeply calls may nest.
pub const MAX_CALL_DEPTH: usize = 1_000_000;

/// How much work passes between looks at the clock and at the interrupt flag.
const SLICE: u64 = 1 << 14;

/// An image in execution. It can stop after any instruction and go on later.
#[derive(Debug)]
pub struct Machine {
    image: Image,
    threaded: Threaded,
    state: State,
    next_poll: u64,
}

/// The world outside a program.
pub trait Host {
    /// Reads input, as [`io::Read::read`] does. After [`io::ErrorKind::Interrupted`] the machine
    /// checks its limits and asks again.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize>;

    /// Takes the output of one instruction. The machine does not buffer.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;
}

/// What a run may use.
#[derive(Clone, Debug)]
pub struct Limits {
    /// The run stops when the machine has executed this many instructions in all.
    pub steps: Option<u64>,
    pub deadline: Option<Instant>,
    /// Bytes for globals, frames, the stack, the heap and texts together.
    pub memory: usize,
    /// The run stops soon after this is set.
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Limits {
    pub const DEFAULT_MEMORY: usize = 1 << 30;
}

impl Default for Limits {
    fn default() -> Self {
        Self { steps: None, deadline: None, memory: Self::DEFAULT_MEMORY, interrupt: None }
    }
}

/// Why a machine is not running. It stands at the instruction that it did not complete.
#[derive(Debug)]
pub enum Stop {
    /// The program ended, with its entry point's result or zero.
    Finished(Cell),
    Fault(Fault),
    StepLimit,
    TimeLimit,
    Interrupted,
    Input(io::Error),
    Output(io::Error),
}

impl Machine {
    /// A machine for `image`, with nothing to run until it is started.
    pub fn new(image: Image) -> Result<Self, InvalidIr> {
        let mut machine =
            Self { image, threaded: Threaded::default(), state: State::default(), next_poll: 0 };
        machine.adopt_new_code()?;
        Ok(machine)
    }

    /// Adds a module. The program's state stays as it is.
    pub fn link(&mut self, module: Module, mode: Mode) -> Result<(), InvalidIr> {
        self.image.link(module, mode)?;
        self.adopt_new_code()
    }

    fn adopt_new_code(&mut self) -> Result<(), InvalidIr> {
        verify::bounds(&self.image, self.threaded.len())?;
        self.state.adopt_data(&self.image);
        self.threaded.extend(&self.image);
        Ok(())
    }

    pub fn image(&self) -> &Image {
        &self.image
    }

    /// Abandons any calls in progress and stands at the start of an entry point.
    pub fn start(&mut self, entry: FunctionId) {
        let routine = self.image.routine(entry);
        assert!(routine.name.is_empty(), "`{}` is not an entry point", routine.name);
        // The entry point's own call, to the main function, is not the program's.
        self.state.restart(routine.code.start, routine.frame_size, MAX_CALL_DEPTH + 1);
    }

    /// Runs until the program ends, faults or meets a limit.
    pub fn run(&mut self, host: &mut dyn Host, limits: &Limits) -> Stop {
        self.state.memory_limit = limits.memory;
        // Threaded code looks at its budget only when it jumps, so it can overrun by this much.
        let overrun = self.image.code.len() as u64;
        loop {
            let allowed =
                limits.steps.map_or(u64::MAX, |limit| limit.saturating_sub(self.state.steps));
            if allowed > overrun {
                self.threaded.run(&self.image, &mut self.state, SLICE.min(allowed - overrun));
            }
            if let Err(stop) = self.step(host, limits) {
                return stop;
            }
        }
    }

    /// Executes one instruction.
    pub fn step(&mut self, host: &mut dyn Host, limits: &Limits) -> Result<(), Stop> {
        self.state.memory_limit = limits.memory;
        if limits.steps.is_some_and(|limit| self.state.steps >= limit) && !self.is_at_end() {
            return Err(Stop::StepLimit);
        }
        if self.state.work() >= self.next_poll {
            self.poll(limits)?;
        }
        loop {
            match self.state.step(&self.image, host) {
                Err(Stop::Input(error) | Stop::Output(error))
                    if error.kind() == io::ErrorKind::Interrupted =>
                {
                    self.poll(limits)?;
                }
                outcome => return outcome,
            }
        }
    }

    fn poll(&mut self, limits: &Limits) -> Result<(), Stop> {
        self.next_poll = self.state.work() + SLICE;
        if limits.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Stop::Interrupted)
        } else if limits.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::TimeLimit)
        } else {
            Ok(())
        }
    }
}
