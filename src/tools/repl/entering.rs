//! The course of one entry: it is accepted, it runs, and its answer is shown.
//!
//! The run may come in several pieces, if the caller's console cannot wait.

use std::task::Poll;

use tacvm_vm::{Cell, Stop};

use super::live::Progress;
use super::transcript::{Recorder, SavedEntry};
use super::{Repl, Session};
use crate::compile::Source;
use crate::languages::repl::Entries;
use crate::run::{Console, would_block};
use crate::text::diagnostic::Report;
use crate::tools::entry::with_semicolon;

/// An entry that was stopped may never end. Loading it runs only this much, which is enough to
/// make what it declares.
const STEPS_OF_A_STOPPED_ENTRY: u64 = 100_000;

/// An entry that the machine has taken, and not yet run to its end.
#[derive(Debug)]
pub(super) struct Running {
    saved: SavedEntry,
    /// `None` if the entry only defines a routine, so that there is nothing to run.
    limits: Option<tacvm_vm::Limits>,
}

impl Repl {
    /// Like [`Self::enter`], but the entry is left pending when [`Console::read`] or
    /// [`Console::tick`] fails with [`WouldBlock`](std::io::ErrorKind::WouldBlock).
    pub fn begin(&mut self, text: &str, console: &mut dyn Console) -> Poll<Result<String, Report>> {
        if let Some(answer) = self.answer_without_running(text) {
            return Poll::Ready(answer);
        }
        match self.accept(self.program.entry_source(text), console) {
            Ok(running) => self.pending = Some(running),
            Err(report) => return Poll::Ready(Err(report)),
        }
        self.resume(console)
    }

    /// Goes on with a pending entry. To end it, set [`Limits::interrupt`](crate::Limits) first.
    /// Another entry ends it too.
    pub fn resume(&mut self, console: &mut dyn Console) -> Poll<Result<String, Report>> {
        let Some(mut running) = self.pending.take() else { return Poll::Ready(Ok(String::new())) };
        let stop = self.advance(&mut running, None, console);
        if would_block(&stop) {
            self.pending = Some(running);
            return Poll::Pending;
        }
        Poll::Ready(self.conclude(running, stop))
    }

    pub(super) fn end_pending_entry(&mut self) {
        if let Some(running) = self.pending.take() {
            // The caller has moved on, and needs no word of the interruption.
            let _ = self.conclude(running, Stop::Interrupted);
        }
    }

    /// The whole course of an entry, in one piece.
    pub(super) fn enter_source(
        &mut self,
        source: Source,
        saved_input: Option<&[u8]>,
        console: &mut dyn Console,
    ) -> Result<String, Report> {
        let mut running = self.accept(source, console)?;
        let stop = self.advance(&mut running, saved_input, console);
        self.conclude(running, stop)
    }

    /// Checks an entry, and gives its code to the machine.
    fn accept(&mut self, source: Source, console: &mut dyn Console) -> Result<Running, Report> {
        self.program.progress = Progress::NotAccepted;
        let source = source.into_entry();
        let typed = source.decoded().bytes().to_vec();
        let source = match &self.rules.entries {
            Entries::Compiled(rules) => with_semicolon(&source, rules).unwrap_or(source),
            Entries::Loaded(_) => source,
        };
        let text = source.admit_to(&mut self.program.sources)?;
        let start = match &mut self.session {
            Session::Compiled(session) => {
                Some(session.accept(&text, &mut self.program, console)?)
            }
            Session::Loaded(session) => session.accept(&text, &mut self.program, console)?,
        };
        let saved = SavedEntry { text: typed, input: Vec::new(), steps: None };
        Ok(Running { saved, limits: start.map(|pc| self.program.start(pc)) })
    }

    /// Runs an entry until the machine stops, and keeps a copy of what it reads.
    fn advance(
        &mut self,
        running: &mut Running,
        saved_input: Option<&[u8]>,
        console: &mut dyn Console,
    ) -> Stop {
        let Some(limits) = &running.limits else { return Stop::Finished(Cell::int(0)) };
        let mut recorder = Recorder { console, saved_input, input: Vec::new() };
        let stop = self.program.run(limits, &mut recorder);
        running.saved.input.append(&mut recorder.input);
        stop
    }

    /// Tidies up after an entry's run, and returns the text to show for it.
    fn conclude(&mut self, running: Running, stop: Stop) -> Result<String, Report> {
        let result = self.program.result_of(stop);
        let mut saved = running.saved;
        if self.program.progress == Progress::Stopped {
            let limit = self.program.settings.limits.steps.unwrap_or(u64::MAX);
            saved.steps = Some(limit.min(STEPS_OF_A_STOPPED_ENTRY));
        }
        self.transcript.entries.push(saved);
        match &mut self.session {
            Session::Compiled(session) => session.conclude(result, &mut self.program),
            Session::Loaded(session) => session.conclude(result, &mut self.program),
        }
    }
}
