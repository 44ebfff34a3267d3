//! Finds the names that a syntax error may have kept from being declared, or given a value.
//!
//! A checker keeps quiet if it misses one of these. That may put a true error off until the next
//! run, which is better than a false one at every use of the name.

use rustc_hash::FxHashSet;

use super::build::Marker;
use super::token::first_token_from;
use super::{Expected, Token, TokenKind};
use crate::text::SourceText;

/// How many tokens before and after a syntax error can belong to its statement.
const REACH: usize = 64;

pub(super) fn find<'s>(
    source: &'s SourceText,
    tokens: &[Token],
    mistakes: &[Marker],
) -> Vec<&'s str> {
    let mut names = FxHashSet::default();
    let mut first_nameless = None;
    let mut has_nameless_function = false;
    for mistake in mistakes {
        let found = first_token_from(tokens, mistake.skipped.start);
        if lacks_only_semicolon(source, tokens, mistake, found) {
            continue;
        }
        let statement = statement_around(source, tokens, mistake, found);
        let written = targets(source, statement);
        let holds = |texts: &[&str]| {
            statement.iter().any(|token| texts.contains(&source.slice(token.span)))
        };
        // In `int = 1;` or `read();` the name itself is left out, so later uses must tell it.
        let lacks_target = written.is_empty() && holds(&["=", ":=", "read", "READ"]);
        if mistake.expected == Expected::Name || lacks_target {
            first_nameless = first_nameless.or(Some(found));
            // A body follows, as in `int (int n) {`.
            has_nameless_function |= mistake.expected == Expected::Name && holds(&["{"]);
        }
        names.extend(written);
    }
    if let Some(found) = first_nameless {
        names.extend(likely_names(source, &tokens[found..], has_nameless_function));
    }
    // A comment or a string that is left open may have swallowed declarations.
    for token in tokens.iter().filter(|token| token.kind == TokenKind::Invalid) {
        let text = source.slice(token.span);
        names.extend(text.split(|letter: char| !letter.is_alphanumeric() && letter != '_'));
    }
    names.into_iter().collect()
}

fn lacks_only_semicolon(
    source: &SourceText,
    tokens: &[Token],
    mistake: &Marker,
    found: usize,
) -> bool {
    let Some(previous) = tokens[..found].last() else { return false };
    mistake.expected == Expected::Semicolon
        && mistake.skipped.start == mistake.skipped.end
        && source.line(previous.span.start) < source.line(mistake.skipped.start)
}

/// The tokens of the statement with a mistake. One that starts its line is taken to fill it, since
/// the mistake may be a stray `;`: all of `int ; x = 1;` is one statement, which declares `x`.
fn statement_around<'t>(
    source: &SourceText,
    tokens: &'t [Token],
    mistake: &Marker,
    found: usize,
) -> &'t [Token] {
    let line = |index: usize| source.line(tokens[index].span.start);
    let ends_statement = |index: usize| {
        matches!(source.slice(tokens[index].span), ";" | "{" | "}" | "\n" | "\r" | "\r\n")
    };
    // Back to the end of the statement before, and on to the end of what the parser skipped.
    let mut start = found;
    while start > found.saturating_sub(REACH) && !ends_statement(start - 1) {
        start -= 1;
    }
    let mut end = first_token_from(tokens, mistake.skipped.end).max(found);
    let starts_line = start == 0 || start == tokens.len() || line(start - 1) < line(start);
    while starts_line && end < tokens.len().min(found + REACH) && line(end) == line(found) {
        end += 1;
    }
    &tokens[start..end]
}

/// The names of a statement, less those in the value that it assigns.
fn targets<'s>(source: &'s SourceText, statement: &[Token]) -> Vec<&'s str> {
    let is_header = statement.last().is_some_and(|last| source.slice(last.span) == "{");
    let mut names = Vec::new();
    let mut has_target = false;
    let mut is_in_value = false;
    let mut line = 0;
    for token in statement {
        if source.line(token.span.start) != line {
            line = source.line(token.span.start);
            has_target = false;
            is_in_value = false;
        }
        let text = source.slice(token.span);
        if token.kind == TokenKind::Name && !is_in_value {
            names.push(text);
            has_target = true;
        } else if matches!(text, "=" | ":=") && has_target && !is_header {
            is_in_value = true;
        }
    }
    names
}

/// What a name that was left out may have been: one that is used again and again, or is called.
/// A name that stands only once is more likely a slip of its own.
fn likely_names<'s>(
    source: &'s SourceText,
    later: &[Token],
    may_be_function: bool,
) -> Vec<&'s str> {
    let mut seen = FxHashSet::default();
    let mut names = Vec::new();
    for pair in later.windows(2) {
        if pair[0].kind != TokenKind::Name {
            continue;
        }
        let name = source.slice(pair[0].span);
        let is_repeated = !seen.insert(name);
        let is_called = source.slice(pair[1].span) == "(";
        if (is_called && may_be_function) || (!is_called && is_repeated) {
            names.push(name);
        }
    }
    names
}
