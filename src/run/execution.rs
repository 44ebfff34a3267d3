//! A run that can be put aside and taken up again, for a caller that must never wait.

use std::io::ErrorKind;
use std::sync::atomic::Ordering;
use std::task::Poll;

use tacvm_vm::{Host, Machine, Stop};

use super::{Adapter, Console, Limits, Outcome, Settings, Warned};
use crate::compile::Program;
use crate::text::Sources;

/// A program in the middle of its run.
#[derive(Debug)]
pub struct Execution {
    machine: Machine,
    sources: Sources,
    limits: Limits,
    /// The same limits, counted from the start of the run.
    machine_limits: tacvm_vm::Limits,
    is_silent: bool,
    warned: Warned,
    /// How it ended, once it has.
    outcome: Option<Outcome>,
}

impl Program {
    /// Prepares a run, which [`Execution::resume`] carries out piece by piece. It fails if the
    /// program has no room to start. The settings that trace or count instructions do not apply.
    pub fn begin(&self, settings: &Settings) -> Result<Execution, Outcome> {
        let machine = self.start(settings)?;
        Ok(Execution {
            machine_limits: settings.limits.starting_now(&machine),
            machine,
            sources: self.sources.clone(),
            limits: settings.limits.clone(),
            is_silent: settings.silent,
            warned: Warned::default(),
            outcome: None,
        })
    }
}

impl Execution {
    /// Runs until the program ends, or until [`Console::read`] or [`Console::tick`] fails with
    /// [`ErrorKind::WouldBlock`]. The run is then pending, and another call goes on with it. To
    /// end a pending run, set [`Limits::interrupt`] first.
    pub fn resume(&mut self, console: &mut dyn Console) -> Poll<Outcome> {
        if let Some(outcome) = &self.outcome {
            return Poll::Ready(outcome.clone());
        }
        let mut host = Adapter::new(console, &self.sources, &mut self.warned);
        host.is_silent = self.is_silent;
        let stop = run_unless_interrupted(&mut self.machine, &mut host, &self.machine_limits);
        if would_block(&stop) {
            return Poll::Pending;
        }
        host.finish();
        let outcome = Outcome::of(stop, &self.machine, &self.sources, &self.limits);
        self.outcome = Some(outcome.clone());
        Poll::Ready(outcome)
    }
}

/// The machine looks at the flag only now and then, and never while it lacks input.
pub(crate) fn run_unless_interrupted(
    machine: &mut Machine,
    host: &mut dyn Host,
    limits: &tacvm_vm::Limits,
) -> Stop {
    if limits.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
        return Stop::Interrupted;
    }
    machine.run(host, limits)
}

/// Whether the console has only asked for a pause. A failed tick counts as a failure of output.
pub(crate) fn would_block(stop: &Stop) -> bool {
    match stop {
        Stop::Input(error) | Stop::Output(error) => error.kind() == ErrorKind::WouldBlock,
        _ => false,
    }
}
