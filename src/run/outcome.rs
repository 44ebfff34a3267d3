//! How a run ended, in words and as an exit status.

use std::io;

use tacvm_vm::{Fault, Machine, SetupError, Stop, system_has_room_for};

use super::{Limits, backtrace};
use crate::compile::program::internal_error;
use crate::status;
use crate::text::Sources;
use crate::text::diagnostic::{Diagnostic, Report};

const REFUSAL_HINT: &str = "the system would give no more; is `ulimit -v` set?";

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
            Stop::Fault(fault) => (Ending::Fault, sources.statuses().fault, fault.to_string()),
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
            Stop::Fault(Fault::OutOfMemory | Fault::StackOverflow) => Some(memory_hint(limits)),
            Stop::Fault(Fault::MemoryRefused) => Some(REFUSAL_HINT.to_owned()),
            Stop::Fault(Fault::DivisionByZero { .. }) if machine.image().tac().is_some() => {
                Some("TAC 0.11 would crash here, and lose an unfinished line of output".to_owned())
            }
            Stop::StepLimit | Stop::TimeLimit => {
                Some("the program was here; is there an endless loop?".to_owned())
            }
            _ => None,
        };
        let error = backtrace::locate(Diagnostic::unplaced(message).maybe_hint(hint), machine);
        Self { ending, status, report: Report::single(sources, error) }
    }

    /// The outcome of a program that could not start.
    pub(crate) fn of_setup(error: &SetupError, sources: &Sources, limits: &Limits) -> Self {
        let error = match error {
            SetupError::TableTooLarge(span) => {
                // A higher limit helps only if the system would give as much as this one.
                let hint = if system_has_room_for(limits.memory) {
                    memory_hint(limits)
                } else {
                    REFUSAL_HINT.to_owned()
                };
                Diagnostic::error(*span, error.to_string()).hint(hint)
            }
            SetupError::Invalid(_) => internal_error(error),
        };
        let error = error.status(status::FAULT);
        Self {
            ending: Ending::Fault,
            status: status::FAULT,
            report: Report::single(sources, error),
        }
    }
}

fn memory_hint(limits: &Limits) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    let (shift, unit) = units
        .into_iter()
        .find(|(shift, _)| limits.memory.is_multiple_of(1 << shift))
        .unwrap_or((0, "bytes"));
    format!("the limit is {} {unit}; `--max-memory` changes it", limits.memory >> shift)
}
