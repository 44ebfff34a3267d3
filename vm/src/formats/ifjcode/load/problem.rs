//! What the loader finds wrong with a text.

use crate::ir::Span;

/// An error in a file, or a warning about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    pub kind: ProblemKind,
    pub span: Span,
    pub message: String,
    pub hint: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemKind {
    Syntax,
    /// A character that no token can hold.
    Stray,
    UnknownInstruction,
    /// A label is defined twice. This is where it was first defined.
    Duplicate(Span),
    /// Not an error, unless the jump is taken.
    MissingLabel,
    /// Not an error: the course's interpreter may treat the text otherwise.
    Portability,
}

impl Problem {
    pub(super) fn new(kind: ProblemKind, span: Span, message: impl Into<String>) -> Self {
        Self { kind, span, message: message.into(), hint: None }
    }

    pub(super) fn syntax(span: Span, message: impl Into<String>) -> Self {
        Self::new(ProblemKind::Syntax, span, message)
    }

    pub(super) fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// Whether it keeps the program from running.
    pub fn is_error(&self) -> bool {
        !matches!(self.kind, ProblemKind::MissingLabel | ProblemKind::Portability)
    }
}
