//! Turns a grammar's markers into syntax errors, one for each mistake.
//!
//! After a mistake the parser is out of step for a while, and leaves more markers. A marker is
//! reported only if the parser had got back into step since the one before.

use super::build::{Marker, Parsed};
use super::respell::Respelling;
use super::token::{first_token_from, tokenize_around};
use super::{Grammar, Recovery, Slip, Token, TokenKind};
use crate::text::SourceText;
use crate::text::diagnostic::{Diagnostic, Diagnostics, quote};

/// Reports the misspelt keywords, the lexical errors and the syntax errors of a text. The
/// suggestion of another variant joins their hints.
pub(super) fn report<G: Grammar>(
    parsed: &Parsed<G>,
    suggestion: Option<&str>,
    diagnostics: &mut Diagnostics,
) {
    let source = parsed.tree.source;
    let mut markers = &parsed.markers[..];
    for respelling in &parsed.tree.respellings {
        diagnostics.push(misspelling::<G>(source, respelling));
        if G::RECOVERY != Recovery::Every {
            // That was the one syntax error that this language reports.
            markers = &[];
            break;
        }
    }
    let tokens = tokenize_around::<G>(source, &parsed.habits, |error| {
        diagnostics.push(with_suggestion(error, suggestion));
    });
    report_markers::<G>(markers, source, &tokens, suggestion, diagnostics);
    if G::RECOVERY == Recovery::FirstError {
        diagnostics.withhold_all_but_first();
    }
}

fn report_markers<G: Grammar>(
    markers: &[Marker],
    source: &SourceText,
    tokens: &[Token],
    suggestion: Option<&str>,
    diagnostics: &mut Diagnostics,
) {
    let trusted_end = first_hidden_brace(source, tokens).unwrap_or(u32::MAX);
    for (position, marker) in markers.iter().enumerate() {
        if marker.skipped.start > trusted_end {
            return;
        }
        if position > 0 && follows_from(&markers[position - 1], marker, source, tokens) {
            continue;
        }
        let slip = Slip::new(marker, source, tokens);
        if slip.is_lexical() {
            continue;
        }

        let plain = slip.describe(marker.construct);
        // Which error is the first does not depend on where an explanation points.
        let start = plain.span.unwrap_or_default().start;
        let explained = with_suggestion(G::explain(&slip, plain), suggestion);
        let error = Diagnostic { status: G::SYNTAX_STATUS, ..explained };
        if G::RECOVERY == Recovery::FirstError && !has_lexical_error_by(tokens, start) {
            diagnostics.supersede_with(error);
        } else {
            diagnostics.push(error);
        }
        if G::RECOVERY != Recovery::Every {
            return;
        }
    }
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
    if previous.construct == marker.construct || failed <= resumed {
        return true;
    }
    let between = &tokens[resumed..failed];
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
    Diagnostic { status: G::SYNTAX_STATUS, ..error }
}
