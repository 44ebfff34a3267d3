//! One syntax error, as a language's hints see it.
//!
//! Tokens are named by their distance from the offending one, which is the first that cannot
//! continue the program: 0 is that token, -1 the one before it, and 1 the one after.

use tacvm_vm::Span;

use super::build::Marker;
use super::token::first_token_from;
use super::{Expected, Token, TokenKind};
use crate::text::SourceText;
use crate::text::diagnostic::{Diagnostic, quote};

/// A syntax error, with the tokens around it.
pub(crate) struct Slip<'a> {
    /// What should have come next.
    pub expected: Expected,
    pub source: &'a SourceText,
    tokens: &'a [Token],
    /// The index of the first token that cannot continue the program.
    found: usize,
}

impl<'a> Slip<'a> {
    pub(super) fn new(marker: &Marker, source: &'a SourceText, tokens: &'a [Token]) -> Self {
        let found = first_token_from(tokens, marker.skipped.start);
        Self { expected: marker.expected, source, tokens, found }
    }

    /// The text of the token `distance` away from the offending one; empty if there is none.
    pub fn text(&self, distance: isize) -> &'a str {
        self.token(distance).map_or("", |token| self.source.slice(token.span))
    }

    pub fn kind(&self, distance: isize) -> Option<TokenKind> {
        self.token(distance).map(|token| token.kind)
    }

    pub fn span(&self, distance: isize) -> Option<Span> {
        self.token(distance).map(|token| token.span)
    }

    /// Whether nothing stands between the offending token and the one before it.
    pub fn touches_previous(&self) -> bool {
        match (self.span(-1), self.span(0)) {
            (Some(previous), Some(found)) => previous.end == found.start,
            _ => false,
        }
    }

    /// The token before the innermost `(` that is open at `distance`, such as `for` or the name
    /// of a function; empty if there is none nearby.
    pub fn bracket_owner(&self, distance: isize) -> &'a str {
        const REACH: isize = 64;
        let mut closed = 0;
        for back in (distance - REACH..distance).rev() {
            match self.text(back) {
                "(" if closed == 0 => return self.text(back - 1),
                "(" => closed -= 1,
                ")" => closed += 1,
                "{" | "}" => break,
                _ => {}
            }
        }
        ""
    }

    /// Whether these tokens stand in a row anywhere. It reads the whole text, which is bearable
    /// because only the errors that are shown are explained.
    pub fn occurs(&self, texts: &[&str]) -> bool {
        for row in self.tokens.windows(texts.len()) {
            let written = row.iter().map(|token| self.source.slice(token.span));
            if written.eq(texts.iter().copied()) {
                return true;
            }
        }
        false
    }

    /// The error for the token `distance` away, which is not what was `expected`.
    pub fn mismatch(&self, distance: isize, expected: &str) -> Diagnostic {
        let previous = self.span(distance - 1).unwrap_or(self.source.span(0, 0));
        let found = match self.text(distance) {
            "" => "the end of the file".to_owned(),
            text if text.trim().is_empty() => "the end of the line".to_owned(),
            text => quote(text),
        };
        let span = self.span(distance).unwrap_or(previous);
        Diagnostic::error(span, format!("expected {expected}, found {found}"))
    }

    fn token(&self, distance: isize) -> Option<&'a Token> {
        self.tokens.get(self.found.checked_add_signed(distance)?)
    }

    /// Whether the offending token or the one before is malformed, and so has an error already.
    pub(super) fn is_lexical(&self) -> bool {
        self.kind(-1) == Some(TokenKind::Invalid) || self.kind(0) == Some(TokenKind::Invalid)
    }

    /// The error in words that fit any language. The construct that holds it begins at `construct`.
    pub(super) fn describe(&self, construct: u32) -> Diagnostic {
        if let Some(error) = self.missing_semicolon() {
            return error;
        }
        let error = self.mismatch(0, self.expected.words());
        if let Some(opener) = self.tokens.get(first_token_from(self.tokens, construct))
            && error.span != Some(opener.span)
            && self.expected.opener() == Some(self.source.slice(opener.span))
        {
            return error.related(opener.span, "to close this");
        }
        error
    }

    /// A `;` that is missing at the end of a line or a block is shown where it belongs.
    fn missing_semicolon(&self) -> Option<Diagnostic> {
        if self.expected != Expected::Semicolon {
            return None;
        }
        let previous = self.span(-1)?;
        let ends_line = match self.span(0) {
            Some(found) => self.source.line(found.start) > self.source.line(previous.end),
            None => true,
        };
        if !ends_line && self.text(0) != "}" {
            return None;
        }
        let message = format!("missing `;` after {}", quote(self.text(-1)));
        Some(Diagnostic::error(previous.after(), message).label("add `;` here"))
    }
}
