//! The REPL, without its terminal: entries go in, and values and messages come out.
//!
//! Each entry becomes code by itself and is added to one live machine, so nothing ever runs twice.
//! A `compiled` session does that for a source language, and a `loaded` one for a low-level
//! format. All else that is special about a language comes from its [`ReplRules`].

mod commands;
mod compiled;
mod draft;
mod entering;
mod habits;
mod live;
mod loaded;
mod transcript;
mod users;

use std::ops::Range;

use crate::compile::Source;
use crate::languages::repl::{Entries, ReplRules};
use crate::languages::{Extension, Language};
use crate::run::{Console, Settings};
use crate::text::Sources;
use crate::text::diagnostic::{Diagnostic, Report, quote};
use crate::tools::highlight::Highlight;
use compiled::CompiledSession;
use entering::Running;
use live::{LiveProgram, Progress};
use loaded::LoadedSession;
use transcript::{SavedEntry, Transcript};

pub use draft::Draft;

/// The state of a REPL.
#[derive(Debug)]
pub struct Repl {
    rules: &'static ReplRules,
    program: LiveProgram,
    session: Session,
    transcript: Transcript,
    /// The entry that [`Self::resume`] goes on with.
    pending: Option<Running>,
}

#[derive(Debug)]
enum Session {
    Compiled(CompiledSession),
    Loaded(LoadedSession),
}

impl Repl {
    /// A REPL with nothing declared; `None` for a language that has none. The limits apply to
    /// each entry.
    pub fn new(language: Language, settings: Settings) -> Option<Self> {
        let rules = language.definition().repl?;
        let session = match &rules.entries {
            Entries::Compiled(entries) => Session::Compiled(CompiledSession::new(entries)),
            Entries::Loaded(entries) => Session::Loaded(LoadedSession::new(entries)),
        };
        let program = LiveProgram::new(language, settings)?;
        Some(Self {
            rules,
            program,
            session,
            transcript: Transcript { language: Some(language), ..Transcript::default() },
            pending: None,
        })
    }

    /// Switches on extensions of IFJ22, for all that is entered from now on.
    #[must_use]
    pub fn with_extensions(mut self, extensions: &[Extension]) -> Self {
        self.switch_on(extensions);
        self
    }

    fn switch_on(&mut self, extensions: &[Extension]) {
        for extension in extensions {
            let applies = self.language().optional_extensions().contains(extension);
            if applies && !self.program.extensions.contains(extension) {
                self.program.extensions.push(*extension);
                self.transcript.extensions.push(*extension);
            }
        }
    }

    /// The language of the REPL that can load a file. A file of [`Self::save`] names its own.
    pub fn language_for(source: &Source) -> Language {
        let saved = Transcript::from_file(source.decoded().bytes());
        saved.and_then(|saved| saved.language).unwrap_or(source.language())
    }

    pub fn language(&self) -> Language {
        self.program.language
    }

    /// The language's name, for a greeting.
    pub fn title(&self) -> &'static str {
        self.language().title()
    }

    /// A name for the file that keeps this language's entries from one session to the next.
    pub fn history_name(&self) -> &'static str {
        self.rules.history_name
    }

    /// Takes an entry or a `:command`. Returns the text to show for it, which may be empty.
    /// The program's own input and output, and warnings, go through `console`.
    pub fn enter(&mut self, text: &str, console: &mut dyn Console) -> Result<String, Report> {
        match self.answer_without_running(text) {
            Some(answer) => answer,
            None => self.enter_source(self.program.entry_source(text), None, console),
        }
    }

    /// Counts an entry, and answers it if it is a command or only names an operand.
    fn answer_without_running(&mut self, text: &str) -> Option<Result<String, Report>> {
        self.end_pending_entry();
        self.program.entry_count += 1;
        if let Some(command) = text.trim().strip_prefix(':') {
            return Some(self.command(command));
        }
        if let Some(command) = self.intended_command(text) {
            let message = format!("commands start with `:`; write {}", quote(&command));
            return Some(Err(error(message)));
        }
        match &self.session {
            Session::Loaded(session) => session.show_operand(text, &self.program),
            Session::Compiled(_) => None,
        }
    }

    /// Takes a file as one entry. Its `main` is declared, not run. A file of [`Self::save`] is
    /// entered again entry by entry.
    pub fn load(&mut self, source: Source, console: &mut dyn Console) -> Result<String, Report> {
        self.end_pending_entry();
        if Self::language_for(&source) != self.language() {
            source.admit_to(&mut self.program.sources)?;
            return Err(error("this file is not in the language of this REPL"));
        }
        let Some(saved) = Transcript::from_file(source.decoded().bytes()) else {
            let source = source.with_extensions(&self.program.extensions);
            return self.enter_source(source, None, console);
        };
        self.switch_on(&saved.extensions);
        for (index, entry) in saved.entries.iter().enumerate() {
            let name = format!("<entry {} of {}>", index + 1, source.name());
            // What an entry did before its fault is part of the state that was saved.
            let Err(report) = self.enter_again(entry, &name, console) else { continue };
            console.report(&report);
            if self.program.progress == Progress::Stopped && entry.steps.is_none() {
                return Err(error("the rest of the file is not loaded"));
            }
        }
        Ok(String::new())
    }

    fn enter_again(
        &mut self,
        entry: &SavedEntry,
        name: &str,
        console: &mut dyn Console,
    ) -> Result<String, Report> {
        let source = Source::from_bytes(name, entry.text.clone(), Some(self.language()));
        let source = source.with_extensions(&self.program.extensions);
        let usual_steps = self.program.settings.limits.steps;
        self.program.settings.limits.steps = entry.steps.or(usual_steps);
        let result = self.enter_source(source, Some(&entry.input), console);
        self.program.settings.limits.steps = usual_steps;
        result
    }

    /// The accepted entries, and what they read, as a file that [`Self::load`] restores.
    pub fn save(&self) -> Vec<u8> {
        self.transcript.to_file()
    }

    /// The parts of a line that deserve a colour, in order.
    pub fn highlights(language: Language, line: &str) -> Vec<(Range<usize>, Highlight)> {
        let source = Source::new("", line, language).into_entry();
        // If decoding changed the text, the offsets of its tokens would not fit the line.
        if source.text() != line {
            return Vec::new();
        }
        source.highlights()
    }

    /// The words that can complete what is being typed.
    pub fn words(&self) -> Vec<String> {
        let mut known: Vec<&str> = match &self.session {
            Session::Compiled(session) => session.names().collect(),
            Session::Loaded(_) => self.program.image().loaded_names().collect(),
        };
        known.extend((self.rules.keywords)());
        let mut words: Vec<String> = known.into_iter().map(str::to_owned).collect();
        words.extend(commands::names());
        words
    }

    /// Whether an earlier entry has declared this name.
    fn has_declared(&self, name: &str) -> bool {
        match &self.session {
            Session::Compiled(session) => session.has_declared(name),
            Session::Loaded(_) => self.program.image().loaded_names().any(|known| known == name),
        }
    }
}

/// An error that has no place in any entry.
fn error(message: impl Into<String>) -> Report {
    Report::single(&Sources::default(), Diagnostic::unplaced(message))
}
