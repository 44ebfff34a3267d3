//! Runs a program, and says how it ended.

mod trace;

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use tacvm_vm::{Fault, Host, Machine, Stop};

use crate::diagnostic::{Diagnostic, Report};
use crate::program::internal_error;
use crate::source::Sources;
use crate::{Program, status};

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
        Self { steps: None, time: None, memory: tacvm_vm::Limits::DEFAULT_MEMORY, interrupt: None }
    }
}

impl Limits {
    /// The limits of a run that `machine` begins now.
    pub(crate) fn starting_now(&self, machine: &Machine) -> tacvm_vm::Limits {
        tacvm_vm::Limits {
            steps: self.steps.map(|steps| machine.steps().saturating_add(steps)),
            deadline: self.time.and_then(|time| Instant::now().checked_add(time)),
            memory: self.memory,
            interrupt: self.interrupt.clone(),
        }
    }
}

/// A running program's input and output.
pub trait Console {
    /// Reads input, as [`io::Read::read`] does. Returning [`io::ErrorKind::Interrupted`] now and
    /// then lets the limits stop a program that waits.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize>;

    /// Takes output. It comes in small pieces, so a file is best buffered.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    Finished,
    Fault,
    StepLimit,
    TimeLimit,
    Interrupted,
    InputFailed,
    OutputFailed(io::ErrorKind),
}

/// The result of a run.
#[derive(Clone, Debug)]
pub struct Outcome {
    ending: Ending,
    status: u8,
    report: Report,
}

impl Outcome {
    pub fn ending(&self) -> Ending {
        self.ending
    }

    /// The exit status.
    pub fn status(&self) -> u8 {
        self.status
    }

    /// What stopped the program, with its line and call trace. Empty if it finished.
    pub fn report(&self) -> &Report {
        &self.report
    }

    pub(crate) fn of(stop: Stop, machine: &Machine, sources: &Sources, limits: &Limits) -> Self {
        let (ending, status, message) = match &stop {
            Stop::Finished(result) => {
                return Self {
                    ending: Ending::Finished,
                    status: result.as_int() as u8,
                    report: Report::default(),
                };
            }
            Stop::Fault(Fault::Defined { message, status: Some(status) }) => {
                (Ending::Fault, *status, message.clone())
            }
            Stop::Fault(fault) => (Ending::Fault, status::FAULT, fault.to_string()),
            Stop::StepLimit => {
                let steps = limits.steps.unwrap_or_default();
                (Ending::StepLimit, status::LIMIT, format!("the step limit of {steps} was reached"))
            }
            Stop::TimeLimit => {
                let seconds = limits.time.unwrap_or_default().as_secs_f64();
                (
                    Ending::TimeLimit,
                    status::LIMIT,
                    format!("the time limit of {seconds} s was reached"),
                )
            }
            Stop::Interrupted => {
                (Ending::Interrupted, status::INTERRUPTED, "interrupted".to_owned())
            }
            Stop::Input(error) => {
                (Ending::InputFailed, status::UNREADABLE, format!("cannot read the input: {error}"))
            }
            Stop::Output(error) => (
                Ending::OutputFailed(error.kind()),
                status::UNWRITABLE,
                format!("cannot write the output: {error}"),
            ),
        };
        let hint = match stop {
            Stop::Fault(Fault::TooDeep | Fault::NoRoomForCall { .. }) => {
                Some("does the recursion reach its base case?".to_owned())
            }
            Stop::Fault(Fault::OutOfMemory) => {
                Some(format!("the limit is {} bytes; `--max-memory` changes it", limits.memory))
            }
            Stop::StepLimit | Stop::TimeLimit => {
                Some("the program was here; is there an endless loop?".to_owned())
            }
            _ => None,
        };
        let error = trace::locate(Diagnostic::unplaced(message).maybe_hint(hint), machine);
        Self { ending, status, report: Report::single(sources, error) }
    }
}

/// A run whose output was kept in memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Capture {
    pub output: Vec<u8>,
    pub outcome: Outcome,
}

impl Program {
    /// Runs the program on `input`, and keeps its output. That counts against the memory limit.
    pub fn run(&self, input: &[u8], limits: &Limits) -> Capture {
        let mut console = Memory { input, output: Vec::new(), capacity: limits.memory };
        let outcome = self.run_on(&mut console, limits);
        Capture { output: console.output, outcome }
    }

    /// Runs the program, with its input and output passing through `console` as it goes.
    pub fn run_on(&self, console: &mut dyn Console, limits: &Limits) -> Outcome {
        let mut machine = match Machine::new(self.image.clone()) {
            Ok(machine) => machine,
            Err(error) => {
                let report = Report::single(&self.sources, internal_error(&error));
                return Outcome { ending: Ending::Fault, status: status::FAULT, report };
            }
        };
        machine.start(self.entry);
        let stop = machine.run(&mut Adapter(console), &limits.starting_now(&machine));
        Outcome::of(stop, &machine, &self.sources, limits)
    }
}

struct Adapter<'a>(&'a mut dyn Console);

impl Host for Adapter<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write(bytes)
    }
}

struct Memory<'a> {
    input: &'a [u8],
    output: Vec<u8>,
    capacity: usize,
}

impl Console for Memory<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        io::Read::read(&mut self.input, buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let room = self.capacity - self.output.len();
        self.output.extend_from_slice(&bytes[..bytes.len().min(room)]);
        if bytes.len() > room {
            return Err(io::Error::new(
                io::ErrorKind::QuotaExceeded,
                format!("it is longer than {} bytes", self.capacity),
            ));
        }
        Ok(())
    }
}
