//! The REPL, without its terminal: entries go in, and values and messages come out.
//!
//! Each entry becomes code by itself and is added to one live machine, so nothing ever runs twice.
//! A `compiled` session does that for a source language, and a `loaded` one for a low-level
//! format. All else that is special about a language comes from its [`ReplRules`].

mod commands;
mod compiled;
mod draft;
mod habits;
mod highlight;
mod live;
mod loaded;

use crate::compile::Source;
use crate::languages::Language;
use crate::languages::repl::{Entries, ReplRules};
use crate::run::{Console, Settings};
use crate::text::Sources;
use crate::text::diagnostic::{Diagnostic, Report, quote};
use compiled::CompiledSession;
use live::LiveProgram;
use loaded::LoadedSession;

pub use draft::Draft;
pub use highlight::Highlight;

/// The state of a REPL.
#[derive(Debug)]
pub struct Repl {
    rules: &'static ReplRules,
    program: LiveProgram,
    session: Session,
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
        Some(Self { rules, program: LiveProgram::new(language, settings)?, session })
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
        self.program.entry_count += 1;
        if let Some(command) = text.trim().strip_prefix(':') {
            return self.command(command);
        }
        if let Some(command) = self.intended_command(text) {
            return Err(error(format!("commands start with `:`; write {}", quote(&command))));
        }
        if let Session::Loaded(session) = &self.session
            && let Some(shown) = session.show_operand(text, &self.program)
        {
            return shown;
        }
        self.load(self.program.entry_source(text), console)
    }

    /// Takes a file as one entry. Its `main` is declared, not run.
    pub fn load(&mut self, source: Source, console: &mut dyn Console) -> Result<String, Report> {
        let language = source.language();
        let text = source.admit_to(&mut self.program.sources)?;
        if language != self.language() {
            return Err(error("this file is not in the language of this REPL"));
        }
        match &mut self.session {
            Session::Compiled(session) => session.enter(&text, &mut self.program, console),
            Session::Loaded(session) => {
                session.enter(&text, &mut self.program, console)?;
                Ok(String::new())
            }
        }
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
