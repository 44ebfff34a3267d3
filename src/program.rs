//! Compilation from end to end: source, typed tree, IR, linked image.

use std::sync::Arc;

use tacvm_vm::{Image, Mode, Span, listing, tac};

use crate::diagnostic::{Diagnostic, Diagnostics, Report};
use crate::languages::{self, FrontEnd};
use crate::lower::{Layout, lower};
use crate::source::{Source, Sources};
use crate::tree::Scopes;

/// How to compile.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {}

/// A compiled program, ready to run any number of times.
#[derive(Debug)]
pub struct Program {
    pub(crate) sources: Sources,
    pub(crate) image: Arc<Image>,
    /// The position at which it starts.
    pub(crate) entry: usize,
    pub(crate) warnings: Report,
}

impl Program {
    /// Compiles a program, or reports all that is wrong with it.
    pub fn compile(source: Source, _options: Options) -> Result<Self, Report> {
        let mut sources = Sources::default();
        let source = sources.add(source);
        if let Some(refusal) = source.refusal() {
            return Err(Report::single(&sources, refusal));
        }
        let mut diagnostics = Diagnostics::default();
        let (image, entry) = match source.language().definition().front_end {
            FrontEnd::Tac => {
                let loaded = languages::tac::load(&source, None, &mut diagnostics);
                (loaded.image, loaded.entry)
            }
            FrontEnd::Tree(check) => {
                let mut scopes = Scopes::default();
                let tree = check(&source, &mut scopes, &mut diagnostics);
                if diagnostics.has_errors() {
                    return Err(diagnostics.into_report(&sources));
                }
                let mut image = Image::default();
                let mut module = image.new_module();
                let entry = lower(&tree, &scopes.symbols, &mut Layout::default(), &mut module);
                image
                    .link(module, Mode::Plain)
                    .map_err(|error| Report::single(&sources, internal_error(&error)))?;
                let entry = image.routine(entry).code.start;
                (image, entry)
            }
        };
        let warnings = diagnostics.into_report(&sources);
        if warnings.has_errors() {
            return Err(warnings);
        }
        Ok(Self { sources, image: image.into(), entry, warnings })
    }

    pub(crate) fn of_tac(sources: Sources, loaded: tac::Loaded, warnings: Report) -> Self {
        Self { sources, image: loaded.image.into(), entry: loaded.entry, warnings }
    }

    /// What the compiler warned of.
    pub fn warnings(&self) -> &Report {
        &self.warnings
    }

    /// The IR that runs, as text.
    pub fn ir(&self) -> String {
        listing::image(&self.image)
    }

    /// The program as TAC text that TAC 0.11 runs too.
    pub fn to_tac(&self) -> Result<String, Report> {
        let refuse = |message: String| Report::single(&self.sources, Diagnostic::unplaced(message));
        if self.image.tac().is_some() {
            return Err(refuse("this program is TAC already".to_owned()));
        }
        tac::write(&self.image, self.entry, &|span| self.sources.numbered_line(span))
            .map_err(|error| refuse(error.to_string()))
    }
}

impl Sources {
    /// The number and the text of the line that a span starts on.
    pub fn numbered_line(&self, span: Span) -> (usize, &str) {
        let source = self.of(Some(span));
        let line = source.line(span.start);
        (line, source.slice(source.line_span(line)))
    }
}

pub(crate) fn internal_error(error: &impl std::fmt::Display) -> Diagnostic {
    Diagnostic::unplaced(format!("internal error: {error}"))
        .hint("this is a bug in tacvm, not in the program")
}
