//! Runs a compiled program within its limits, and says how it ended.
//!
//! The program's input and output pass through a [`Console`], so nothing here knows of a file or
//! a terminal. The machine only says why it stopped: `outcome` turns that into a message and an
//! exit status.

mod backtrace;
mod compat;
mod console;
mod execution;
mod observe;
mod outcome;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use tacvm_vm::{Jit, Machine, Stop};

use crate::compile::Program;
use crate::text::diagnostic::Report;
use console::MemoryConsole;
use observe::Observer;

pub use compat::{TacFlags, run_like_tac_0_11};
pub use console::Console;
pub(crate) use console::{Adapter, Warned};
pub use execution::Execution;
pub(crate) use execution::{run_unless_interrupted, would_block};
pub use outcome::{Ending, Outcome};

/// What a run may use. The default is 1 GiB of memory and no other limit.
#[derive(Clone, Debug)]
pub struct Limits {
    /// How many instructions it may execute.
    pub steps: Option<u64>,
    pub time: Option<Duration>,
    /// Bytes for the program's data.
    pub memory: usize,
    /// The run stops soon after this is set.
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { steps: None, time: None, memory: 1 << 30, interrupt: None }
    }
}

impl Limits {
    /// Like [`Self::starting_now`], but it first forgets a Ctrl-C that stopped an earlier run.
    pub(crate) fn starting_afresh(&self, machine: &Machine) -> tacvm_vm::Limits {
        if let Some(flag) = &self.interrupt {
            flag.store(false, Ordering::Relaxed);
        }
        self.starting_now(machine)
    }

    /// The limits of a run that `machine` begins now.
    pub(crate) fn starting_now(&self, machine: &Machine) -> tacvm_vm::Limits {
        tacvm_vm::Limits {
            steps: self.steps.map(|steps| machine.steps().saturating_add(steps)),
            deadline: self.time.and_then(|time| Instant::now().checked_add(time)),
            interrupt: self.interrupt.clone(),
        }
    }
}

/// How to run a program. Start from [`Settings::default`] and set what you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    pub limits: Limits,
    /// Chooses the numbers that TAC's `rand` gives.
    pub seed: u64,
    /// Passes each instruction, with the value that it wrote, to [`Console::note`].
    pub trace: bool,
    /// Passes counts of instructions, calls and memory to [`Console::note`] at the end.
    pub statistics: bool,
    /// TAC 0.11's flags, which apply to TAC programs alone.
    pub tac: TacFlags,
    /// Drops what IFJcode's `DPRINT`, `BREAK` and `GROOT` would pass to [`Console::note`].
    pub silent: bool,
    /// Passes each instruction to [`Console::note`] before it runs.
    pub verbose: bool,
    /// When to compile to machine code. It changes nothing but speed.
    pub jit: Jit,
}

/// A run whose output was kept in memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Capture {
    pub output: Vec<u8>,
    /// The run-time warnings of a TAC program.
    pub warnings: Vec<Report>,
    pub outcome: Outcome,
}

impl Program {
    /// Runs the program on `input`, and keeps its output, up to as much as the memory limit.
    pub fn run(&self, input: &[u8], limits: &Limits) -> Capture {
        let mut console = MemoryConsole::new(input, limits.memory);
        let settings = Settings { limits: limits.clone(), ..Settings::default() };
        let outcome = self.run_on(&mut console, &settings);
        Capture { output: console.output, warnings: console.warnings, outcome }
    }

    /// Runs the program, with its input and output passing through `console` as it goes.
    pub fn run_on(&self, console: &mut dyn Console, settings: &Settings) -> Outcome {
        let mut machine = match self.start(settings) {
            Ok(machine) => machine,
            Err(outcome) => return outcome,
        };
        let mut warned = Warned::default();
        let mut host = Adapter::new(console, &self.sources, &mut warned);
        host.is_silent = settings.silent;
        let stop = self.drive(&mut machine, &mut host, settings);
        host.finish();
        Outcome::of(stop, &machine, &self.sources, &settings.limits)
    }

    /// A machine that stands at the program's first instruction.
    pub(crate) fn start(&self, settings: &Settings) -> Result<Machine, Outcome> {
        let mut machine = Machine::new(self.image.clone(), settings.limits.memory)
            .map_err(|error| Outcome::of_setup(&error, &self.sources, &settings.limits))?;
        machine.seed(settings.seed);
        machine.set_jit(settings.jit);
        machine.start(self.entry);
        Ok(machine)
    }

    /// Runs at full speed, unless something has to happen at each instruction.
    fn drive(&self, machine: &mut Machine, host: &mut impl Observer, settings: &Settings) -> Stop {
        if let Err(error) = settings.tac.announce_run(machine, host) {
            return Stop::Output(error);
        }
        if settings.trace || settings.verbose || settings.statistics || settings.tac.step {
            self.observe(machine, host, settings)
        } else {
            machine.run(host, &settings.limits.starting_now(machine))
        }
    }
}
