//! The interpreter.
//!
//! It has two tiers over one [`State`]. [`step`] executes any one instruction in safe code, and
//! alone defines faults and I/O. [`threaded`] runs the common cases fast, and hands whatever it
//! does not expect to `step`. Both use the same positions, so either can go on from the other.

mod checked;
mod fault;
mod input;
mod inspect;
mod scan;
mod state;
mod statistics;
mod step;
#[allow(unsafe_code)]
mod threaded;

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::ir::{Module, Type};
use crate::tac::Warning;
use crate::verify::{self, InvalidIr};
use crate::{Cell, Image, Mode, Span};
use state::State;
use threaded::Threaded;

pub use fault::Fault;
pub(crate) use fault::excerpt;
pub use inspect::{Call, Frame};
pub use statistics::Statistics;

/// How deeply calls may nest.
pub const MAX_CALL_DEPTH: usize = 1_000_000;

/// How much work passes between looks at the clock and at the interrupt flag.
const SLICE: u64 = 1 << 14;

/// An image in execution. It can stop after any instruction and go on later.
#[derive(Debug)]
pub struct Machine {
    image: Arc<Image>,
    threaded: Threaded,
    state: State,
    next_poll: u64,
}

/// A machine's state at one moment.
#[derive(Clone, Debug)]
pub struct Snapshot {
    image: Arc<Image>,
    state: State,
}

/// The world outside a program.
pub trait Host {
    /// Reads input, as [`io::Read::read`] does. After [`io::ErrorKind::Interrupted`] the machine
    /// checks its limits and asks again.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize>;

    /// Takes the output of one instruction. The machine does not buffer.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Takes a warning about the TAC instruction at `pc`, each time that it applies.
    fn warn(&mut self, warning: Warning, pc: usize, span: Span) -> io::Result<()>;

    /// Called many times a second while the program runs, so that a host which buffers output can
    /// pass it on. An error is one of output, and stops the machine.
    fn tick(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Why a machine could not take on code.
#[derive(Debug, thiserror::Error)]
pub enum SetupError {
    #[error(transparent)]
    Invalid(#[from] InvalidIr),
    /// With the span of the largest variable.
    #[error("out of memory: the variables of the table do not fit")]
    TableTooLarge(Span),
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
    /// A machine for `image`, with nothing to run until it is started. Its globals, frames,
    /// stack, heap and texts may take `memory` bytes together.
    pub fn new(image: Arc<Image>, memory: usize) -> Result<Self, SetupError> {
        let mut machine = Self {
            image: Arc::default(),
            threaded: Threaded::default(),
            state: State::default(),
            next_poll: 0,
        };
        machine.state.memory_limit = memory;
        machine.adopt(image, 0)?;
        Ok(machine)
    }

    /// Adds a module. The program's state stays as it is.
    pub fn link(&mut self, module: Module, mode: Mode) -> Result<(), SetupError> {
        Arc::make_mut(&mut self.image).link(module, mode)?;
        // Should the new code be refused, the machine is left with none.
        let (image, start) = (std::mem::take(&mut self.image), self.threaded.len());
        self.adopt(image, start).inspect_err(|_| self.threaded = Threaded::default())
    }

    /// Goes on with an image that [`tac::load_entry`](crate::tac::load_entry) made from this
    /// machine's. The program's state stays as it is, and on an error so does the image.
    pub fn extend(&mut self, image: Image) -> Result<(), SetupError> {
        self.adopt(image.into(), 0)
    }

    /// Takes an image whose code before `start` is already verified and translated.
    fn adopt(&mut self, image: Arc<Image>, start: usize) -> Result<(), SetupError> {
        self.state.adopt_data(&image)?;
        verify::bounds(&image, start)?;
        self.threaded.translate(&image, start);
        self.image = image;
        Ok(())
    }

    pub fn image(&self) -> &Image {
        &self.image
    }

    /// Chooses the numbers that `rand` gives.
    pub fn seed(&mut self, seed: u64) {
        self.state.tac.seed = seed;
    }

    /// Abandons any calls in progress and stands at `pc`: in an entry point, or anywhere in TAC.
    pub fn start(&mut self, pc: usize) {
        let routine = self.image.owner(pc);
        assert!(routine.name.is_empty(), "`{}` is not an entry point", routine.name);
        // An entry point's own call, to the main function, is not the program's.
        self.state.restart(
            pc,
            routine.frame_size,
            MAX_CALL_DEPTH + usize::from(self.image.tac.is_none()),
        );
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { image: self.image.clone(), state: self.state.clone() }
    }

    /// Goes back to a snapshot of this machine, taken since code was last added.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        assert!(Arc::ptr_eq(&self.image, &snapshot.image), "the snapshot is of other code");
        self.state.clone_from(&snapshot.state);
        self.next_poll = 0;
    }

    /// How many bytes the program uses.
    pub fn bytes(&self) -> usize {
        self.state.bytes()
    }

    /// Drops the input that has been fetched and not scanned.
    pub fn discard_input(&mut self) {
        self.state.input = input::Input::default();
    }

    /// Abandons any calls in progress, and frees the lists that no global can reach. It is for
    /// programs without arrays.
    pub fn collect_lists(&mut self) {
        self.state.pc = usize::MAX;
        let globals = self.image.global_types.iter().zip(&self.state.globals);
        self.state.heap.recount_lists(
            globals.filter(|(ty, _)| matches!(ty, Type::List | Type::Box)).map(|(_, &root)| root),
        );
    }

    /// Runs until the program ends, faults or meets a limit.
    pub fn run(&mut self, host: &mut dyn Host, limits: &Limits) -> Stop {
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
        if limits.steps.is_some_and(|limit| self.state.steps >= limit) && !self.is_at_end() {
            return Err(Stop::StepLimit);
        }
        if self.state.work() >= self.next_poll {
            self.poll(limits)?;
            host.tick().map_err(Stop::Output)?;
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
