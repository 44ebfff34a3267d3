//! Turns a grammar's markers into syntax errors, one for each mistake.

use tacvm_vm::Span;

use super::build::Marker;
use super::{Grammar, Recovery, Token, TokenKind, tokenize};
use crate::diagnostic::{Diagnostic, Diagnostics, quote};
use crate::source::Source;

/// A syntax error, with the tokens around it.
pub(crate) struct Slip<'a> {
    /// What should have come next, in the user's words.
    pub expected: &'static str,
    source: &'a Source,
    tokens: &'a [Token],
    /// The index of the first token that cannot continue the program.
    found: usize,
}

impl<'a> Slip<'a> {
    /// The text of the token `distance` away from the offending one; empty if there is none.
    pub fn text(&self, distance: isize) -> &'a str {
        self.token(distance).map_or("", |token| self.source.slice(token.span))
    }

    pub fn kind(&self, distance: isize) -> Option<TokenKind> {
        self.token(distance).map(|token| token.kind)
    }

    /// Whether `text` is one of the tokens before the offending one on its line.
    pub fn follows_on_line(&self, text: &str) -> bool {
        const REACH: isize = 32;
        let line = self.line(-1);
        (1..REACH).take_while(|&back| self.line(-back) == line).any(|back| self.text(-back) == text)
    }

    fn token(&self, distance: isize) -> Option<&'a Token> {
        self.tokens.get(self.found.checked_add_signed(distance)?)
    }

    fn line(&self, distance: isize) -> Option<usize> {
        self.token(distance).map(|token| self.source.line(token.span.start))
    }

    fn describe(&self, construct: u32) -> Diagnostic {
        let previous = self.token(-1).map_or(self.source.span(0, 0), |token| token.span);
        let ends_line = self.line(0).is_none_or(|line| line > self.source.line(previous.end));
        if self.expected == "`;`" && self.found > 0 && (ends_line || self.text(0) == "}") {
            return Diagnostic::error(
                previous.after(),
                format!("missing `;` after {}", quote(self.text(-1))),
            )
            .label("add `;` here");
        }
        let (span, found) = match self.token(0) {
            None => (previous, "the end of the file".to_owned()),
            Some(token) if self.text(0).trim().is_empty() => {
                (token.span, "the end of the line".to_owned())
            }
            Some(token) => (token.span, quote(self.text(0))),
        };
        let error = Diagnostic::error(span, format!("expected {}, found {found}", self.expected));
        let opener =
            self.tokens.get(self.tokens.partition_point(|token| token.span.start < construct));
        match opener.map(|token| (token.span, self.source.slice(token.span), self.expected)) {
            Some((opener, "{", "`}`") | (opener, "(", "`)`") | (opener, "[", "`]`"))
                if opener != span =>
            {
                error.related(opener, "to close this")
            }
            _ => error,
        }
    }
}

pub(super) fn report<G: Grammar>(
    source: &Source,
    markers: &[Marker],
    diagnostics: &mut Diagnostics,
) {
    let tokens = tokenize::<G>(source, diagnostics);
    let token_at = |offset: u32| tokens.partition_point(|token| token.span.start < offset);
    // Once an unclosed string has swallowed a brace, the other braces only seem to be wrong.
    let hides_brace = |token: &&Token| {
        token.kind == TokenKind::Invalid && source.slice(token.span).contains(['{', '}'])
    };
    let trusted = tokens.iter().find(hides_brace).map_or(u32::MAX, |token| token.span.start);

    let mut previous: Option<&Marker> = None;
    for marker in markers.iter().take_while(|marker| marker.skipped.start <= trusted) {
        let slip = Slip {
            expected: marker.expected,
            source,
            tokens: &tokens,
            found: token_at(marker.skipped.start),
        };
        let follows_on = previous.replace(marker).is_some_and(|previous| {
            previous.construct == marker.construct
                || !has_recovered(source, &tokens, token_at(previous.skipped.end), slip.found)
        });
        let is_lexical = [slip.kind(-1), slip.kind(0)].contains(&Some(TokenKind::Invalid));
        if !follows_on && !is_lexical {
            diagnostics.push(G::explain(&slip, slip.describe(marker.construct)));
            if G::RECOVERY != Recovery::Every {
                break;
            }
        }
    }
    if G::RECOVERY == Recovery::FirstError {
        diagnostics.keep_only_first();
    }
}

/// Whether the parser, having resumed at one token, got into a new statement before `found`.
fn has_recovered(source: &Source, tokens: &[Token], resumed: usize, found: usize) -> bool {
    let Some(parsed @ [first, .., last] | parsed @ [first @ last]) = tokens.get(resumed..found)
    else {
        return false;
    };
    let before: Span = tokens[resumed.saturating_sub(1)].span.to(first.span);
    source.line(before.start) < source.line(last.span.start)
        || parsed.iter().any(|token| matches!(source.slice(token.span), "{" | "}"))
        || (parsed.len() > 1 && parsed.iter().any(|token| source.slice(token.span) == ";"))
}
