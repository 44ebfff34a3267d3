//! Turns the reason why the machine stopped into words and an exit status.

use std::io;

use tacvm_vm::{Fault, Machine, SetupError, Stop, system_has_room_for};

use super::{Limits, backtrace, compat};
use crate::compile::program::internal_error;
use crate::status;
use crate::text::Sources;
use crate::text::diagnostic::{Diagnostic, Report, Severity};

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
    /// The instruction that ended the run before the end of the code, such as IFJcode's `EXIT`.
    pub(crate) exit_place: Report,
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

    /// The outcome of a run that has just stopped.
    pub(crate) fn of(stop: Stop, machine: &Machine, sources: &Sources, limits: &Limits) -> Self {
        let mut report = Report::default();
        if let Some(message) = message(&stop, limits) {
            let error = Diagnostic::unplaced(message).maybe_hint(hint(&stop, machine, limits));
            report = Report::single(sources, backtrace::locate(error, machine));
        }
        let mut exit_place = Report::default();
        if matches!(stop, Stop::Finished(_)) && !machine.is_at_end() {
            let note =
                Diagnostic { severity: Severity::Note, ..Diagnostic::unplaced("it ends here") };
            exit_place = Report::single(sources, backtrace::locate(note, machine));
        }
        Self { ending: ending(&stop), status: exit_status(&stop, sources), report, exit_place }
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
            exit_place: Report::default(),
        }
    }
}

fn ending(stop: &Stop) -> Ending {
    match stop {
        Stop::Finished(_) => Ending::Finished,
        Stop::Fault(_) => Ending::Fault,
        Stop::StepLimit => Ending::StepLimit,
        Stop::TimeLimit => Ending::TimeLimit,
        Stop::Interrupted => Ending::Interrupted,
        Stop::Input(_) => Ending::InputFailed,
        Stop::Output(error) => Ending::OutputFailed(error.kind()),
    }
}

fn exit_status(stop: &Stop, sources: &Sources) -> u8 {
    match stop {
        Stop::Finished(result) => result.as_int() as u8,
        Stop::Fault(Fault::Defined { status: Some(status), .. }) => *status,
        Stop::Fault(Fault::Explained { status, .. }) => *status,
        Stop::Fault(_) => sources.statuses().fault,
        Stop::StepLimit | Stop::TimeLimit => status::LIMIT,
        Stop::Interrupted => status::INTERRUPTED,
        Stop::Input(_) => status::UNREADABLE,
        Stop::Output(_) => status::UNWRITABLE,
    }
}

/// What went wrong; `None` if the program finished.
fn message(stop: &Stop, limits: &Limits) -> Option<String> {
    let message = match stop {
        Stop::Finished(_) => return None,
        Stop::Fault(Fault::Defined { message, status: Some(_) }) => message.clone(),
        Stop::Fault(fault) => fault.to_string(),
        Stop::StepLimit => {
            let steps = limits.steps.unwrap_or_default();
            format!("the step limit of {steps} was reached")
        }
        Stop::TimeLimit => {
            let seconds = limits.time.unwrap_or_default().as_secs_f64();
            format!("the time limit of {seconds} s was reached")
        }
        Stop::Interrupted => "interrupted".to_owned(),
        Stop::Input(error) => format!("cannot read the input: {error}"),
        Stop::Output(error) => format!("cannot write the output: {error}"),
    };
    Some(message)
}

fn hint(stop: &Stop, machine: &Machine, limits: &Limits) -> Option<String> {
    match stop {
        Stop::Fault(Fault::TooDeep | Fault::NoRoomForCall { .. }) => {
            Some("does the recursion reach its base case?".to_owned())
        }
        Stop::Fault(Fault::OutOfMemory | Fault::StackOverflow) => Some(memory_hint(limits)),
        Stop::Fault(Fault::MemoryRefused) => Some(REFUSAL_HINT.to_owned()),
        Stop::Fault(Fault::Explained { hint, .. }) => hint.clone(),
        Stop::Fault(fault) => compat::hint_for(fault, machine).map(str::to_owned),
        Stop::StepLimit | Stop::TimeLimit => {
            Some("the program was here; is there an endless loop?".to_owned())
        }
        _ => None,
    }
}

fn memory_hint(limits: &Limits) -> String {
    format!("the limit is {}; `--max-memory` changes it", in_whole_units(limits.memory))
}

/// A size in the largest unit that divides it.
fn in_whole_units(bytes: usize) -> String {
    for (unit, size) in [("GiB", 1 << 30), ("MiB", 1 << 20), ("KiB", 1 << 10)] {
        if bytes.is_multiple_of(size) {
            return format!("{} {unit}", bytes / size);
        }
    }
    format!("{bytes} bytes")
}
