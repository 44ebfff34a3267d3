//! What the loader finds wrong with a text.

use crate::ir::Span;

/// An error in a file, or a warning that TAC 0.11 would treat it otherwise.
#[derive(Clone, Debug)]
pub struct Problem {
    pub kind: ProblemKind,
    pub span: Span,
    pub message: String,
    pub hint: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    /// Not an error: TAC 0.11 would refuse the text, or run it otherwise.
    Portability,
    Syntax,
    /// A character that starts no token.
    Stray,
    /// Where the name was first defined.
    Duplicate(Span),
    /// A name that is not defined.
    Unresolved,
    UnknownInstruction,
    /// Any other error, with TAC 0.11's words for it.
    Invalid(String),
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

    /// Whether it stops the names from being resolved.
    pub fn is_syntax_error(&self) -> bool {
        matches!(
            self.kind,
            ProblemKind::Syntax | ProblemKind::Stray | ProblemKind::UnknownInstruction
        )
    }
}
