//! Turns a grammar's markers into syntax errors, one for each mistake.

use tacvm_vm::Span;

use super::build::{Marker, Parsed};
use super::respell::Respelling;
use super::token::tokenize_around;
use super::{Expected, Grammar, Recovery, Token, TokenKind};
use crate::text::SourceText;
use crate::text::diagnostic::{Diagnostic, Diagnostics, quote};

/// A syntax error, with the tokens around it.
pub(crate) struct Slip<'a> {
    /// What should have come next.
    pub expected: Expected,
    source: &'a SourceText,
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

    /// Whether these tokens stand in a row anywhere. It reads the whole text, so it is only for
    /// a language that reports one error.
    pub fn occurs(&self, texts: &[&str]) -> bool {
        self.tokens.windows(texts.len()).any(|row| {
            row.iter().zip(texts).all(|(token, text)| self.source.slice(token.span) == *text)
        })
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

    fn line(&self, distance: isize) -> Option<usize> {
        self.token(distance).map(|token| self.source.line(token.span.start))
    }

    fn describe(&self, construct: u32) -> Diagnostic {
        let previous = self.token(-1).map_or(self.source.span(0, 0), |token| token.span);
        let ends_line = self.line(0).is_none_or(|line| line > self.source.line(previous.end));
        if self.expected == Expected::Semicolon
            && self.found > 0
            && (ends_line || self.text(0) == "}")
        {
            return Diagnostic::error(
                previous.after(),
                format!("missing `;` after {}", quote(self.text(-1))),
            )
            .label("add `;` here");
        }
        let error = self.mismatch(0, self.expected.words());
        let span = self.span(0).unwrap_or(previous);
        let opener =
            self.tokens.get(self.tokens.partition_point(|token| token.span.start < construct));
        if let Some(opener) = opener
            && opener.span != span
            && self.expected.opener() == Some(self.source.slice(opener.span))
        {
            return error.related(opener.span, "to close this");
        }
        error
    }
}

pub(super) fn report<G: Grammar>(parsed: &Parsed<G>, diagnostics: &mut Diagnostics) {
    let source = parsed.tree.source;
    let mut markers = &parsed.markers[..];
    for respelling in &parsed.tree.respellings {
        diagnostics.push(misspelling::<G>(source, respelling));
        if G::RECOVERY != Recovery::Every {
            markers = &[];
            break;
        }
    }
    let tokens = tokenize_around::<G>(source, &parsed.habits, diagnostics);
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
            let plain = slip.describe(marker.construct);
            let start = plain.span.unwrap_or_default().start;
            let is_earlier =
                |token: &Token| token.kind == TokenKind::Invalid && token.span.start <= start;
            let error = Diagnostic { status: G::SYNTAX_STATUS, ..G::explain(&slip, plain) };
            // Which error is the first does not depend on where an explanation points.
            if G::RECOVERY == Recovery::FirstError && !tokens.iter().any(is_earlier) {
                diagnostics.supersede_with(error);
            } else {
                diagnostics.push(error);
            }
            if G::RECOVERY != Recovery::Every {
                break;
            }
        }
    }
    if G::RECOVERY == Recovery::FirstError {
        diagnostics.withhold_all_but_first();
    }
}

fn misspelling<G: Grammar>(source: &SourceText, respelling: &Respelling) -> Diagnostic {
    let message = format!("unknown word {}", quote(source.slice(respelling.span)));
    let error = Diagnostic::error(respelling.span, message)
        .hint(format!("did you mean `{}`?", respelling.keyword));
    Diagnostic { status: G::SYNTAX_STATUS, ..error }
}

/// Whether the parser, having resumed at one token, got into a new statement before `found`.
fn has_recovered(source: &SourceText, tokens: &[Token], resumed: usize, found: usize) -> bool {
    let Some(parsed @ [first, .., last] | parsed @ [first @ last]) = tokens.get(resumed..found)
    else {
        return false;
    };
    let before: Span = tokens[resumed.saturating_sub(1)].span.to(first.span);
    source.line(before.start) < source.line(last.span.start)
        || parsed.iter().any(|token| matches!(source.slice(token.span), "{" | "}"))
        || (parsed.len() > 1 && parsed.iter().any(|token| source.slice(token.span) == ";"))
}
