//! Turns a grammar's markers into syntax errors, one for each mistake.
//!
//! After a mistake the parser is out of step for a while, and leaves more markers. A marker is
//! reported only if the parser had got back into step since the one before.

use super::build::{Marker, Parsed};
use super::respell::Respelling;
use super::token::{first_token_from, tokenize_around};
use super::{Grammar, Slip, Token, TokenKind};
use crate::text::SourceText;
use crate::text::diagnostic::{Diagnostic, Diagnostics, MAX_SHOWN, Stage, quote};

/// Splits a text into tokens, and reports its misspelt keywords and its lexical errors. The
/// suggestion of another variant joins the hint of the first error.
pub(super) fn report_tokens<G: Grammar>(
    parsed: &Parsed<G>,
    suggestion: Option<&str>,
    diagnostics: &mut Diagnostics,
) -> Vec<Token> {
    let source = parsed.tree.source;
    let mut explained = parsed.habits.clone();
    for respelling in &parsed.tree.respellings {
        diagnostics.push(misspelling::<G>(source, respelling));
        explained.push(respelling.span);
    }
    explained.sort_by_key(|span| span.start);
    let first_skipped = parsed.markers.first().map_or(0, |first| first.skipped.end);
    let mut suggestion = suggestion;
    tokenize_around::<G>(source, &explained, |mut error| {
        if error.span.is_some_and(|span| span.start <= first_skipped) {
            error = with_suggestion(error, suggestion.take());
        }
        diagnostics.push(Diagnostic { stage: Some(Stage::Lexical), ..error });
    })
}

/// The markers that stand for a mistake of their own.
pub(super) fn mistakes(markers: &[Marker], source: &SourceText, tokens: &[Token]) -> Vec<Marker> {
    let trusted_end = first_hidden_brace(source, tokens).unwrap_or(u32::MAX);
    let mut mistakes = Vec::new();
    for (position, marker) in markers.iter().enumerate() {
        if marker.skipped.start > trusted_end {
            break;
        }
        if position == 0 || !follows_from(&markers[position - 1], marker, source, tokens) {
            mistakes.push(*marker);
        }
    }
    mistakes
}

/// Reports the mistakes that are syntax errors.
pub(super) fn report<G: Grammar>(
    parsed: &Parsed<G>,
    mistakes: &[Marker],
    tokens: &[Token],
    suggestion: Option<&str>,
    diagnostics: &mut Diagnostics,
) {
    let source = parsed.tree.source;
    let mut reported = 0;
    for (position, marker) in mistakes.iter().enumerate() {
        let slip = Slip::new(marker, source, tokens);
        if slip.is_lexical() {
            continue;
        }
        let mut error = slip.describe(marker.construct);
        // Which error is the first does not depend on where an explanation points.
        let start = error.span.unwrap_or_default().start;
        if reported < MAX_SHOWN {
            error = G::explain(&slip, error);
        }
        if position == 0 {
            error = with_suggestion(error, suggestion);
        }
        let error = as_syntax_error::<G>(error);
        let is_first = reported == 0 && !has_lexical_error_by(tokens, start);
        if is_first {
            diagnostics.decide_status(G::SYNTAX_STATUS);
            // An explanation may point ahead, at a malformed token. That is still one mistake.
            diagnostics.withhold_at(error.span);
        }
        diagnostics.push(error);
        reported += 1;
    }
}

fn as_syntax_error<G: Grammar>(error: Diagnostic) -> Diagnostic {
    Diagnostic { status: G::SYNTAX_STATUS, stage: Some(Stage::Syntax), ..error }
}

fn with_suggestion(error: Diagnostic, suggestion: Option<&str>) -> Diagnostic {
    let Some(suggestion) = suggestion else { return error };
    let hint = match &error.hint {
        Some(own_hint) => format!("{own_hint}; or {suggestion}"),
        None => suggestion.to_owned(),
    };
    error.hint(hint)
}

/// Where a malformed token, such as an unclosed string, first swallows a brace. After that, the
/// other braces only seem to be wrong.
fn first_hidden_brace(source: &SourceText, tokens: &[Token]) -> Option<u32> {
    for token in tokens {
        if token.kind == TokenKind::Invalid && source.slice(token.span).contains(['{', '}']) {
            return Some(token.span.start);
        }
    }
    None
}

fn has_lexical_error_by(tokens: &[Token], offset: u32) -> bool {
    tokens.iter().any(|token| token.kind == TokenKind::Invalid && token.span.start <= offset)
}

/// Whether a marker is only a consequence of the one before. It is not if the parser got to a
/// new line, block or statement between them.
fn follows_from(previous: &Marker, marker: &Marker, source: &SourceText, tokens: &[Token]) -> bool {
    let resumed = first_token_from(tokens, previous.skipped.end);
    let failed = first_token_from(tokens, marker.skipped.start);
    if failed <= resumed {
        return true;
    }
    let between = &tokens[resumed..failed];
    // Where a line end is a token, it ends a statement.
    if between.iter().any(|token| source.slice(token.span).starts_with(['\n', '\r'])) {
        return false;
    }
    if previous.construct == marker.construct {
        return true;
    }
    let holds = |text: &str| between.iter().any(|token| source.slice(token.span) == text);
    let line_before = source.line(tokens[resumed.saturating_sub(1)].span.start);
    let last_line = source.line(tokens[failed - 1].span.start);
    let has_recovered =
        last_line > line_before || holds("{") || holds("}") || (between.len() > 1 && holds(";"));
    !has_recovered
}

fn misspelling<G: Grammar>(source: &SourceText, respelling: &Respelling) -> Diagnostic {
    let message = format!("unknown word {}", quote(source.slice(respelling.span)));
    let error = Diagnostic::error(respelling.span, message)
        .hint(format!("did you mean `{}`?", respelling.keyword));
    as_syntax_error::<G>(error)
}
