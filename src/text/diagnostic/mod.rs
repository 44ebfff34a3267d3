//! Errors and warnings, as data. A check says what is wrong and where, and knows nothing of how
//! that is shown: [`render`] turns them into text.

mod collection;
mod human;
mod json;
mod render;
mod spelling;

use tacvm_vm::Span;

use crate::status;
use crate::text::Sources;

pub(crate) use collection::Diagnostics;
pub use render::MessageFormat;
pub(crate) use spelling::{
    has_same_letters, nearest, similar_keywords, suggest_name, suggest_word,
};

/// How many errors, or warnings, are shown. The rest are counted.
pub(crate) const MAX_SHOWN: usize = 100;

/// Whether a message stops the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    Error,
    Warning,
    /// It only points to a place.
    Note,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Option<Span>,
    /// Words for under the span.
    pub label: Option<String>,
    /// Other places that explain it.
    pub related: Vec<(Span, String)>,
    pub hint: Option<String>,
    pub trace: Vec<TraceLine>,
    /// The exit status, for a language that has its own.
    pub status: Option<u8>,
    /// `None` unless the parser found it.
    pub stage: Option<Stage>,
}

/// Which part of parsing found an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stage {
    Lexical,
    Syntax,
}

/// A line of a call trace.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TraceLine {
    Call {
        function: String,
        span: Span,
    },
    /// The last `calls` lines stand `times` more times.
    Repeated {
        calls: usize,
        times: usize,
    },
    Omitted {
        calls: usize,
    },
}

impl Diagnostic {
    /// An error about the program as a whole.
    pub fn unplaced(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            span: None,
            label: None,
            related: Vec::new(),
            hint: None,
            trace: Vec::new(),
            status: None,
            stage: None,
        }
    }

    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self { span: Some(span), ..Self::unplaced(message) }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    pub fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub fn status(self, status: u8) -> Self {
        Self { status: Some(status), ..self }
    }

    pub fn maybe_hint(self, hint: Option<impl Into<String>>) -> Self {
        match hint {
            Some(hint) => self.hint(hint),
            None => self,
        }
    }
}

/// Errors or warnings, in the order of the text. It displays as [`MessageFormat::Short`].
#[derive(Clone, Debug)]
pub struct Report {
    sources: Sources,
    diagnostics: Vec<Diagnostic>,
    omitted: usize,
    status: u8,
}

impl Default for Report {
    fn default() -> Self {
        Self {
            sources: Sources::default(),
            diagnostics: Vec::new(),
            omitted: 0,
            status: status::REJECTED,
        }
    }
}

/// One error or warning of a [`Report`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message<'a> {
    pub severity: Severity,
    pub text: &'a str,
    pub file: &'a str,
    /// The line and column, counted from 1.
    pub position: Option<(usize, usize)>,
}

impl Report {
    /// The first diagnostic decides the exit status.
    fn new(sources: &Sources, diagnostics: Vec<Diagnostic>, omitted: usize) -> Self {
        let own_status = diagnostics.first().and_then(|first| first.status);
        let status = own_status.unwrap_or(sources.statuses().rejected);
        Self { sources: sources.clone(), diagnostics, omitted, status }
    }

    pub(crate) fn single(sources: &Sources, diagnostic: Diagnostic) -> Self {
        Self::new(sources, vec![diagnostic], 0)
    }

    pub(crate) fn omitted_warnings(sources: &Sources, omitted: usize) -> Self {
        Self::new(sources, Vec::new(), omitted)
    }

    /// The same places and call traces, with other words.
    pub(crate) fn reworded(&self, severity: Severity, message: String) -> Self {
        let reword = |old: &Diagnostic| Diagnostic {
            severity,
            message: message.clone(),
            hint: None,
            ..old.clone()
        };
        Self { diagnostics: self.diagnostics.iter().map(reword).collect(), ..self.clone() }
    }

    /// The same report with only its first message. The others are counted.
    #[must_use]
    pub fn first_only(&self) -> Self {
        let mut report = self.clone();
        report.omitted += report.diagnostics.len().saturating_sub(1);
        report.diagnostics.truncate(1);
        report
    }

    /// Whether it has nothing to say.
    pub fn is_empty(&self) -> bool {
        self.diagnostics.is_empty() && self.omitted == 0
    }

    pub fn messages(&self) -> impl Iterator<Item = Message<'_>> {
        self.diagnostics.iter().map(|diagnostic| Message {
            severity: diagnostic.severity,
            text: &diagnostic.message,
            file: self.sources.name(diagnostic.span),
            position: diagnostic.span.map(|span| self.sources.of(Some(span)).position(span.start)),
        })
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// The exit status for a program that was rejected with this report.
    pub fn status(&self) -> u8 {
        self.status
    }
}

impl std::fmt::Display for Report {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.render(MessageFormat::Short, false).trim_end())
    }
}

impl std::error::Error for Report {}

/// Source text in backquotes, shortened and on one line.
pub(crate) fn quote(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut quoted = String::from('`');
    for character in text.chars().take(LONGEST) {
        if character.is_control() {
            quoted.extend(character.escape_default())
        } else {
            quoted.push(character)
        }
    }
    if text.chars().nth(LONGEST).is_some() {
        quoted.push('…');
    }
    quoted.push('`');
    quoted
}

/// `1 argument`, `2 arguments`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
