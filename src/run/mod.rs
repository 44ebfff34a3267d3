//! Runs a program, and says how it ended.

pub(crate) mod backtrace;
mod compare;
mod console;
pub(crate) mod legacy;
mod observe;
mod outcome;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use tacvm_vm::{Machine, Stop};

use crate::compile::Program;
use console::Memory;
use observe::Observer;

pub use compare::{Comparison, OutputDifference, Strictness};
pub use console::Console;
pub(crate) use console::{Adapter, Warned};
pub use legacy::{TacFlags, run_like_tac_0_11};
pub use outcome::{Ending, Outcome};

/// What a run may use. The default is 1 GiB of memory and no other limit.
#[derive(Clone, Debug)]
pub struct Limits {
    /// Instructions.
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
    /// [`Self::starting_now`] for a machine that runs many times. An old Ctrl-C does not count.
    pub(crate) fn starting_afresh(&self, machine: &Machine) -> tacvm_vm::Limits {
        self.interrupt.iter().for_each(|flag| flag.store(false, Ordering::Relaxed));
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
    /// They apply to TAC programs alone.
    pub tac: TacFlags,
}

/// A run whose output was kept in memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Capture {
    pub output: Vec<u8>,
    /// The run-time warnings of a TAC program.
    pub warnings: Vec<crate::text::diagnostic::Report>,
    pub outcome: Outcome,
}

impl Program {
    /// Runs the program on `input`, and keeps its output, up to as much as the memory limit.
    pub fn run(&self, input: &[u8], limits: &Limits) -> Capture {
        let mut console = Memory::new(input, limits.memory);
        let outcome =
            self.run_on(&mut console, &Settings { limits: limits.clone(), ..Settings::default() });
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
        let stop = self.drive(&mut machine, &mut host, settings);
        host.finish();
        Outcome::of(stop, &machine, &self.sources, &settings.limits)
    }

    /// A machine that stands at the program's first instruction.
    pub(crate) fn start(&self, settings: &Settings) -> Result<Machine, Outcome> {
        let mut machine = Machine::new(self.image.clone(), settings.limits.memory)
            .map_err(|error| Outcome::of_setup(&error, &self.sources, &settings.limits))?;
        machine.seed(settings.seed);
        machine.start(self.entry);
        Ok(machine)
    }

    /// Runs at full speed, unless something has to happen at each instruction.
    fn drive(&self, machine: &mut Machine, host: &mut impl Observer, settings: &Settings) -> Stop {
        if let Some(Err(error)) = self.image.tac().map(|unit| settings.tac.announce(unit, host)) {
            return Stop::Output(error);
        }
        if settings.trace || settings.statistics || settings.tac.step {
            self.observe(machine, host, settings)
        } else {
            machine.run(host, &settings.limits.starting_now(machine))
        }
    }
}
