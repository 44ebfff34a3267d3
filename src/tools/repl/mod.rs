//! The REPL, without its terminal: entries go in, and values and messages come out.
//!
//! Each entry is compiled alone and added to one live machine, so nothing ever runs twice.

mod commands;
mod draft;
mod habits;

use std::sync::Arc;

use tacvm_vm::{Machine, Mode, Stop};

use crate::check::Scopes;
use crate::compile::Source;
use crate::languages::{self, Language, cipl};
use crate::lower::{Layout, lower};
use crate::run::{Adapter, Console, Outcome, Settings, Warned};
use crate::syntax::TokenKind;
use crate::text::diagnostic::{Diagnostic, Diagnostics, Report, quote};
use crate::text::{SourceText, Sources};
use crate::tools::inspect::{Inspector, Value};

pub use draft::Draft;

/// The state of a REPL.
#[derive(Debug)]
pub struct Repl {
    language: Language,
    settings: Settings,
    sources: Sources,
    scopes: Scopes,
    layout: Layout,
    machine: Machine,
    warned: Warned,
    entries: usize,
}

/// What a part of an entry is, for colouring it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Highlight {
    Keyword,
    Number,
    String,
    Comment,
}

impl Repl {
    /// A REPL with nothing declared; `None` for a language that has none. The limits apply to
    /// each entry.
    pub fn new(language: Language, settings: Settings) -> Option<Self> {
        let mut machine = Machine::new(Arc::default(), settings.limits.memory).ok()?;
        machine.seed(settings.seed);
        let (sources, scopes, layout, warned) = Default::default();
        matches!(language, Language::Cipl | Language::Tac).then_some(Self {
            language,
            settings,
            sources,
            scopes,
            layout,
            machine,
            warned,
            entries: 0,
        })
    }

    pub fn language(&self) -> Language {
        self.language
    }

    /// Takes an entry or a `:command`. Returns the text to show for it, which may be empty.
    /// The program's own input and output, and warnings, go through `console`.
    pub fn enter(&mut self, text: &str, console: &mut dyn Console) -> Result<String, Report> {
        self.entries += 1;
        if let Some(command) = text.trim().strip_prefix(':') {
            return self.command(command);
        }
        if let Some(command) = self.intended_command(text) {
            return Err(self.error(format!("commands start with `:`; write {}", quote(&command))));
        }
        if let Some(value) = self.tac_operand(text) {
            return Ok(self.typed(&value) + "\n");
        }
        self.load(self.source(text), console)
    }

    /// Takes a file as one entry. Its `main` is declared, not run.
    pub fn load(&mut self, source: Source, console: &mut dyn Console) -> Result<String, Report> {
        let language = source.language();
        let source = source.admit_to(&mut self.sources)?;
        if language != self.language {
            return Err(self.error("this file is not in the language of this REPL"));
        }
        if self.language == Language::Tac {
            self.load_tac(&source, console)
        } else {
            self.load_cipl(&source, console)
        }
    }

    fn load_cipl(
        &mut self,
        source: &SourceText,
        console: &mut dyn Console,
    ) -> Result<String, Report> {
        let (mark, mut diagnostics) = (self.scopes.begin_entry(), Diagnostics::default());
        let tree = cipl::check_entry(source, &mut self.scopes, &mut diagnostics);
        self.accept(diagnostics, console).inspect_err(|_| self.scopes.undo(mark))?;

        let mut module = self.machine.image().new_module();
        let entry = lower(&tree, &self.scopes.symbols, &mut self.layout, &mut module, Mode::Debug);
        self.machine.link(module, Mode::Debug).map_err(|error| self.failed(&error))?;
        let result = self.run(self.machine.image().routine(entry).code.start, console);
        let answer = tree.answer().zip(result.as_ref().ok());
        let shown =
            answer.map(|(answer, &cell)| self.typed(&Value::Typed(cell, answer.ty.clone())) + "\n");
        // Abandoned calls, and an answer, hold references that nothing will release.
        if result.is_err() || tree.answer().is_some_and(|answer| answer.ty.is_list()) {
            self.machine.collect_lists();
        }
        result.map(|_| shown.unwrap_or_default())
    }

    fn load_tac(
        &mut self,
        source: &SourceText,
        console: &mut dyn Console,
    ) -> Result<String, Report> {
        let mut diagnostics = Diagnostics::default();
        let loaded =
            languages::tac::load(source, Some(self.machine.image().clone()), &mut diagnostics);
        self.accept(diagnostics, console)?;
        let mut labels = loaded
            .image
            .tac()
            .into_iter()
            .flat_map(|unit| &unit.labels)
            .filter(|label| label.span.start >= source.span(0, 0).start);
        let is_routine = labels.any(|label| label.pc == loaded.entry || label.name == "main");
        self.machine.extend(loaded.image).map_err(|error| self.failed(&error))?;
        let result =
            if is_routine { Ok(tacvm_vm::Cell::ZERO) } else { self.run(loaded.entry, console) };
        // Back to the outermost frame, whose temporaries the user sees.
        self.machine.start(loaded.entry);
        result.map(|_| String::new())
    }

    /// Shows an entry's warnings, or fails with its errors.
    fn accept(&self, diagnostics: Diagnostics, console: &mut dyn Console) -> Result<(), Report> {
        let report = diagnostics.into_report(&self.sources);
        if report.has_errors() {
            return Err(report);
        }
        console.report(&report);
        Ok(())
    }

    fn run(&mut self, pc: usize, console: &mut dyn Console) -> Result<tacvm_vm::Cell, Report> {
        self.machine.start(pc);
        let limits = self.settings.limits.starting_afresh(&self.machine);
        match self.machine.run(&mut Adapter::new(console, &self.sources, &mut self.warned), &limits)
        {
            Stop::Finished(result) => Ok(result),
            stop => {
                // What could not be read would spoil every later `read` too.
                self.machine.discard_input();
                Err(Outcome::of(stop, &self.machine, &self.sources, &self.settings.limits)
                    .report()
                    .clone())
            }
        }
    }

    /// The value of an entry that is just a TAC operand.
    fn tac_operand(&self, text: &str) -> Option<Value> {
        let (inspector, frame) = (self.inspector(), self.machine.frames().next());
        inspector
            .value(
                &inspector.path(text, frame).ok().filter(|_| self.language == Language::Tac)?,
                frame,
            )
            .ok()
    }

    /// The words that can complete what is being typed.
    pub fn words(&self) -> Vec<String> {
        let tac_names = self.machine.image().tac().into_iter().flat_map(tacvm_vm::tac::Unit::names);
        let keywords: Vec<&str> = if self.language == Language::Tac {
            tacvm_vm::tac::reserved_words().collect()
        } else {
            cipl::KEYWORDS.into()
        };
        let words = self.scopes.visible_names().chain(tac_names).chain(keywords).map(str::to_owned);
        words.chain(commands::names()).collect()
    }

    /// The parts of a line that deserve a colour, in order.
    pub fn highlights(language: Language, line: &str) -> Vec<(std::ops::Range<usize>, Highlight)> {
        let source = Source::new("", line, language);
        if source.text() != line {
            return Vec::new();
        }
        let tokens =
            (language.definition().tokenize)(source.decoded(), &mut Diagnostics::default());
        let (mut highlights, mut end) = (Vec::new(), 0);
        for (range, kind) in tokens
            .iter()
            .map(|token| (token.span.range(), token.kind))
            .chain([(line.len()..line.len(), TokenKind::Symbol)])
        {
            if !line[end..range.start].trim().is_empty() {
                highlights.push((end..range.start, Highlight::Comment));
            }
            end = range.end;
            highlights.push(match kind {
                TokenKind::Keyword => (range, Highlight::Keyword),
                TokenKind::Int | TokenKind::Float => (range, Highlight::Number),
                TokenKind::String | TokenKind::Char => (range, Highlight::String),
                _ => continue,
            });
        }
        highlights
    }

    fn source(&self, text: &str) -> Source {
        Source::new(&format!("<entry {}>", self.entries), text, self.language)
    }

    fn inspector(&self) -> Inspector<'_> {
        Inspector {
            machine: &self.machine,
            language: self.language,
            symbols: &self.scopes.symbols,
            layout: &self.layout,
        }
    }

    /// `VALUE : TYPE`.
    fn typed(&self, value: &Value) -> String {
        format!("{} : {}", self.inspector().show(value), self.inspector().type_name(value))
    }

    fn failed(&self, error: &tacvm_vm::SetupError) -> Report {
        Outcome::of_setup(error, &self.sources, &self.settings.limits).report().clone()
    }

    fn error(&self, message: impl Into<String>) -> Report {
        Report::single(&Sources::default(), Diagnostic::unplaced(message))
    }
}
