//! What both kinds of session work on: a program that grows by one entry at a time.

use std::sync::Arc;

use tacvm_vm::{Cell, Image, Limits, Machine, SetupError, Stop};

use super::users::{Definition, Users};
use crate::compile::Source;
use crate::languages::{Extension, Language};
use crate::run::{Adapter, Console, Ending, Outcome, Settings, Warned, run_unless_interrupted};
use crate::text::Sources;
use crate::text::diagnostic::{Diagnostic, Diagnostics, Report, Severity};

#[derive(Debug)]
pub(super) struct LiveProgram {
    pub language: Language,
    pub extensions: Vec<Extension>,
    pub settings: Settings,
    /// The text of every entry, since a fault may lie in any of them.
    pub sources: Sources,
    pub machine: Machine,
    /// Commands and rejected entries count too.
    pub entry_count: usize,
    /// How far the latest entry has got.
    pub progress: Progress,
    users: Users,
    warned: Warned,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Progress {
    NotAccepted,
    Accepted,
    /// A limit or Ctrl-C cut its run short.
    Stopped,
}

impl LiveProgram {
    /// A program with no code yet.
    pub fn new(language: Language, settings: Settings) -> Option<Self> {
        let mut machine = Machine::new(Arc::default(), settings.limits.memory).ok()?;
        machine.seed(settings.seed);
        machine.set_jit(settings.jit);
        Some(Self {
            language,
            extensions: Vec::new(),
            settings,
            sources: Sources::default(),
            machine,
            entry_count: 0,
            progress: Progress::NotAccepted,
            users: Users::default(),
            warned: Warned::default(),
        })
    }

    pub fn image(&self) -> &Image {
        self.machine.image()
    }

    /// What was just typed, under the name that messages call it by.
    pub fn entry_source(&self, text: &str) -> Source {
        Source::new(&format!("<entry {}>", self.entry_count), text, self.language)
            .with_extensions(&self.extensions)
            .into_entry()
    }

    /// Shows an entry's warnings, or fails with its errors.
    pub fn accept(
        &self,
        diagnostics: Diagnostics,
        console: &mut dyn Console,
    ) -> Result<(), Report> {
        let report = diagnostics.into_report(&self.sources);
        if report.has_errors() {
            return Err(report);
        }
        console.report(&report);
        Ok(())
    }

    /// Notes that the machine has taken an entry, and tells who still uses what it replaces.
    pub fn define(&mut self, definitions: &[Definition], console: &mut dyn Console) {
        self.progress = Progress::Accepted;
        for remark in self.users.define(definitions) {
            let note = Diagnostic { severity: Severity::Note, ..Diagnostic::unplaced(remark) };
            console.report(&Report::single(&self.sources, note));
        }
    }

    /// The report for code that the machine would not take.
    pub fn setup_failure(&self, error: &SetupError) -> Report {
        Outcome::of_setup(error, &self.sources, &self.settings.limits).report().clone()
    }

    /// Stands at `pc`, and returns the limits of the run that begins there.
    pub fn start(&mut self, pc: usize) -> Limits {
        self.machine.start(pc);
        self.settings.limits.starting_afresh(&self.machine)
    }

    pub fn run(&mut self, limits: &Limits, console: &mut dyn Console) -> Stop {
        let mut host = Adapter::new(console, &self.sources, &mut self.warned);
        run_unless_interrupted(&mut self.machine, &mut host, limits)
    }

    /// The result of a run that has stopped for good.
    pub fn result_of(&mut self, stop: Stop) -> Result<Cell, Report> {
        if let Stop::Finished(result) = stop {
            return Ok(result);
        }
        // What could not be read would spoil every later `read` too.
        self.machine.discard_input();
        let outcome = Outcome::of(stop, &self.machine, &self.sources, &self.settings.limits);
        if outcome.ending() != Ending::Fault {
            self.progress = Progress::Stopped;
        }
        Err(outcome.report().clone())
    }
}
