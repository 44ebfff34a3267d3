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

use crate::formats::tac::Warning;
use crate::image::verify;
use crate::image::{Image, Mode};
use crate::ir::{Cell, Module, Span, Type};
use crate::passes::verify::InvalidIr;
use state::{NOWHERE, State};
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
        let mut machine = Self::empty(memory);
        machine.adopt(image)?;
        Ok(machine)
    }

    fn empty(memory: usize) -> Self {
        let mut state = State::default();
        state.memory_limit = memory;
        Self { image: Arc::default(), threaded: Threaded::default(), state, next_poll: 0 }
    }

    /// Adds a module. The program's state stays as it is, and on an error so does the image.
    pub fn link(&mut self, module: Module, mode: Mode) -> Result<(), SetupError> {
        self.change_code(|machine| machine.add_module(module, mode))
    }

    /// Goes on with an image that [`tac::load_entry`](crate::formats::tac::load_entry) made from this
    /// machine's, and refuses one that does not continue it. The program's state stays as it is,
    /// and on an error so does the image.
    pub fn extend(&mut self, image: Image) -> Result<(), SetupError> {
        self.change_code(|machine| machine.adopt(image.into()))
    }

    /// Makes a change while an empty machine stands in for this one. A caller who catches a
    /// panic from it is left with that, never with frames and code that do not match.
    fn change_code(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<(), SetupError>,
    ) -> Result<(), SetupError> {
        let stand_in = Self::empty(self.state.memory_limit);
        let mut machine = std::mem::replace(self, stand_in);
        let result = change(&mut machine);
        *self = machine;
        result
    }

    fn add_module(&mut self, module: Module, mode: Mode) -> Result<(), SetupError> {
        let Some(image) = Arc::get_mut(&mut self.image) else {
            // A snapshot or another machine shares the image, so a copy takes the module.
            let mut copy = Image::clone(&self.image);
            copy.link(module, mode)?;
            return self.adopt(copy.into());
        };
        let counts = image.counts();
        let start = image.code.len();
        let checked = image.link(module, mode).and_then(|()| verify::bounds(image, start));
        if let Err(error) = checked {
            image.truncate(counts, start);
            return Err(error.into());
        }
        self.state.adopt_globals_and_literals(image);
        self.threaded.translate(image, start);
        Ok(())
    }

    /// Replaces the image with one that continues it. On an error nothing changes.
    fn adopt(&mut self, image: Arc<Image>) -> Result<(), SetupError> {
        verify::continuation(&self.image, &image)?;
        match &image.tac {
            Some(unit) => {
                // A table that is too large is the program's fault, so it is reported first.
                self.state.reserve_table(unit)?;
                verify::bounds(&image, 0)?;
                self.state.adopt_table(unit);
            }
            None => {
                verify::bounds(&image, 0)?;
                self.state.adopt_globals_and_literals(&image);
            }
        }
        self.threaded.translate(&image, 0);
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
    ///
    /// # Panics
    ///
    /// If `pc` is any other position.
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

    /// Copies the state, which takes about [`Self::bytes`]. Where memory may be short, ask
    /// [`system_has_room_for`](crate::system_has_room_for) first.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot { image: self.image.clone(), state: self.state.clone() }
    }

    /// Goes back to a snapshot of this machine, taken since code was last added.
    ///
    /// # Panics
    ///
    /// If the snapshot is of other code.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        assert!(Arc::ptr_eq(&self.image, &snapshot.image), "the snapshot is of other code");
        // The present state goes first, as there may not be room for both.
        self.state = State::default();
        self.state = snapshot.state.clone();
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
        self.state.restart(NOWHERE, 0, 0);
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
