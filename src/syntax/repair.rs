//! Finds the slips that upset the nesting of blocks, such as a stray `}` or a missing `{`.
//!
//! A grammar sees such a slip where it is, but cannot tell where the blocks end after it. So the
//! text is parsed again with one token hidden or added, and the change stays if fewer errors are
//! left. The slip itself is still reported as the first parse saw it.

use tacvm_vm::Span;

use super::build::{self, Marker, Parsed};
use super::recovery::mistakes;
use super::respell::Respelling;
use super::token::first_token_from;
use super::{Expected, Grammar, Token};
use crate::text::SourceText;

/// Each trial parses the whole text. These two limits keep the time linear in its length.
const MAX_TRIALS: usize = 32;
const MAX_BYTES_TRIED: usize = 1 << 20;

/// How many tokens before and after a syntax error may be its cause.
const REACH: usize = 24;

/// An error counts for more than a brace without a partner, since two of those can cancel out.
const WEIGHT_OF_ERROR: usize = 2;

/// It stands in for a hidden token. No language has it, so a grammar skips it as junk.
const JUNK: &str = "@";

const OPEN_BRACE: Expected = Expected::Other("`{`");

/// A change to the text, and the error that it is for.
#[derive(Clone, Copy)]
struct Repair {
    change: Respelling,
    mistake: Marker,
}

/// The best parse that repairs give; `parsed` itself if none helps.
pub(super) fn improve<'s, G: Grammar>(
    mut parsed: Parsed<'s, G>,
    rule: G,
    tokens: &[Token],
) -> Parsed<'s, G> {
    let source = parsed.tree.source;
    if G::CLOSERS.is_empty() {
        return parsed;
    }
    let respellings = parsed.tree.respellings.clone();
    let mut repairs: Vec<Repair> = Vec::new();
    let mut tried = Vec::new();
    let mut least = badness(&parsed, tokens, &repairs);
    let affordable_trials = MAX_BYTES_TRIED / source.text().len().max(1);
    for _ in 0..MAX_TRIALS.min(affordable_trials) {
        // The slip itself stays an error, so no repair gets below one.
        if least <= WEIGHT_OF_ERROR {
            break;
        }
        let Some(repair) = next_repair(&parsed, tokens, &tried) else { break };
        tried.push(repair.change);
        repairs.push(repair);
        if let Some(trial) = parse_with(source, rule, &respellings, &repairs)
            && keeps_errors_up_to(&repair, &parsed, &trial, tokens)
        {
            let left = badness(&trial, tokens, &repairs);
            if left < least {
                least = left;
                parsed = trial;
                continue;
            }
        }
        repairs.pop();
    }
    parsed
}

/// Whether a trial has the same errors as before, up to the one that the repair is for.
fn keeps_errors_up_to<G: Grammar>(
    repair: &Repair,
    old: &Parsed<G>,
    new: &Parsed<G>,
    tokens: &[Token],
) -> bool {
    let places = |parsed: &Parsed<G>| -> Vec<u32> {
        let mistakes = mistakes(&parsed.markers, parsed.tree.source, tokens);
        let starts = mistakes.iter().map(|mistake| mistake.skipped.start);
        starts.take_while(|&start| start <= repair.mistake.skipped.start).collect()
    };
    places(old) == places(new)
}

/// A count of the syntax errors, and of the braces that have no partner.
fn badness<G: Grammar>(parsed: &Parsed<G>, tokens: &[Token], repairs: &[Repair]) -> usize {
    let source = parsed.tree.source;
    let mut depth = 0;
    for token in tokens {
        depth += nesting(source.slice(token.span));
    }
    for Repair { change, .. } in repairs {
        depth += nesting(change.keyword) - nesting(source.slice(change.span));
    }
    mistakes(&parsed.markers, source, tokens).len() * WEIGHT_OF_ERROR + depth.unsigned_abs()
}

fn nesting(token: &str) -> isize {
    match token {
        "{" => 1,
        "}" => -1,
        _ => 0,
    }
}

/// A repair that has not been tried.
///
/// A `{` that the grammar itself asked for comes first, or its `}` would be hidden as a stray one.
/// Any other brace is only a guess, and could pair off with a stray one further down. So those
/// are added only after the stray ones are hidden.
fn next_repair<G: Grammar>(
    parsed: &Parsed<G>,
    tokens: &[Token],
    tried: &[Respelling],
) -> Option<Repair> {
    let source = parsed.tree.source;
    let mistakes = mistakes(&parsed.markers, source, tokens);
    for &mistake in mistakes.iter().take(MAX_TRIALS) {
        let found = first_token_from(tokens, mistake.skipped.start);
        if mistake.expected == OPEN_BRACE
            && let Some(header_end) = tokens[..found].last()
            && is_followed_by_indent(source, tokens, header_end)
        {
            let change = insertion_after(header_end, "{");
            if !tried.contains(&change) {
                return Some(Repair { change, mistake });
            }
        }
    }
    // Each of these gives the changes to try for an error at the token `found`.
    for changes_for in
        [braces_to_hide, closers_to_add::<G>, openers_to_add::<G>, words_to_hide::<G>]
    {
        for &mistake in mistakes.iter().take(MAX_TRIALS) {
            let found = first_token_from(tokens, mistake.skipped.start);
            for change in changes_for(source, tokens, found) {
                if !tried.contains(&change) {
                    return Some(Repair { change, mistake });
                }
            }
        }
    }
    None
}

/// The braces on the line of the error, as in `x = } 1;`. A last `{` above an indented line is
/// surely meant.
fn braces_to_hide(source: &SourceText, tokens: &[Token], found: usize) -> Vec<Respelling> {
    let mut line = line_of(source, tokens, found);
    if let [before @ .., last] = line
        && source.slice(last.span) == "{"
        && is_followed_by_indent(source, tokens, last)
    {
        line = before;
    }
    hidings(source, line, &["{", "}"])
}

fn words_to_hide<G: Grammar>(
    source: &SourceText,
    tokens: &[Token],
    found: usize,
) -> Vec<Respelling> {
    hidings(source, line_of(source, tokens, found), G::BLOCK_WORDS)
}

fn hidings(source: &SourceText, line: &[Token], words: &[&str]) -> Vec<Respelling> {
    let mut changes = Vec::new();
    for token in line {
        if words.contains(&source.slice(token.span)) {
            changes.push(Respelling { span: token.span, keyword: JUNK });
        }
    }
    changes
}

/// The end of a block, before a line at the error that is indented less than the line above.
fn closers_to_add<G: Grammar>(
    source: &SourceText,
    tokens: &[Token],
    found: usize,
) -> Vec<Respelling> {
    let mut changes = Vec::new();
    for index in [found.saturating_sub(1), found] {
        let line = line_of(source, tokens, index);
        let Some(first) = line.first() else { continue };
        let earlier = &tokens[..first_token_from(tokens, first.span.start)];
        let mut written = earlier.iter().rev().take(REACH);
        let Some(above) = written.find(|token| !source.slice(token.span).trim().is_empty()) else {
            continue;
        };
        let is_outdented = indentation(source, first.span) < indentation(source, above.span);
        for &closer in G::CLOSERS {
            let position = line.iter().position(|token| source.slice(token.span) == closer.trim());
            let starts_with_closer = position == Some(0);
            // In a line such as `x }`, the parser may have skipped the closer along with the `x`.
            let is_skipped = position == Some(1) && line.len() == 2;
            if is_skipped || (is_outdented && !starts_with_closer) {
                changes.push(insertion_after(above, closer));
            }
        }
    }
    changes
}

/// A `{` after a line at the error, if the next line is indented more. It takes the place of a last
/// `;` or `}`, as in `while (x);`. The error may show only on the next line, so two are tried.
fn openers_to_add<G: Grammar>(
    source: &SourceText,
    tokens: &[Token],
    found: usize,
) -> Vec<Respelling> {
    let mut changes = Vec::new();
    for index in [found.saturating_sub(1), found] {
        let Some(last) = line_of(source, tokens, index).last() else { continue };
        if !G::CLOSERS.contains(&"}") || !is_followed_by_indent(source, tokens, last) {
            continue;
        }
        match source.slice(last.span) {
            "{" => {}
            ";" | "}" => changes.push(Respelling { span: last.span, keyword: "{" }),
            _ => changes.push(insertion_after(last, "{")),
        }
    }
    changes
}

fn is_followed_by_indent(source: &SourceText, tokens: &[Token], token: &Token) -> bool {
    let Some(next) = tokens.get(first_token_from(tokens, token.span.end)) else { return false };
    indentation(source, next.span) > indentation(source, token.span)
}

fn insertion_after(token: &Token, text: &'static str) -> Respelling {
    Respelling { span: Span { start: token.span.end, end: token.span.end }, keyword: text }
}

/// The tokens on the line of one token, as far as they are within reach of it.
fn line_of<'t>(source: &SourceText, tokens: &'t [Token], index: usize) -> &'t [Token] {
    let Some(token) = tokens.get(index) else { return &[] };
    let line = source.line_span(source.line(token.span.start));
    let start = first_token_from(tokens, line.start).max(index.saturating_sub(REACH));
    let end = first_token_from(tokens, line.end).clamp(index + 1, index + REACH);
    &tokens[start..end]
}

fn indentation(source: &SourceText, token: Span) -> usize {
    let line = source.slice(source.line_span(source.line(token.start)));
    line.len() - line.trim_start().len()
}

fn parse_with<'s, G: Grammar>(
    source: &'s SourceText,
    rule: G,
    respellings: &[Respelling],
    repairs: &[Repair],
) -> Option<Parsed<'s, G>> {
    let mut changes = respellings.to_vec();
    changes.extend(repairs.iter().map(|repair| repair.change));
    changes.sort_by_key(|change| (change.span.start, change.span.end));
    if changes.windows(2).any(|pair| pair[0].span.end > pair[1].span.start) {
        return None;
    }
    let mut trial = build::tree(source, rule, changes).ok()?;
    trial.tree.respellings = respellings.to_vec();
    for repair in repairs {
        restore_mistake(&mut trial.markers, repair);
    }
    Some(trial)
}

/// Puts the error that a repair is for in the place of those that the change itself causes.
fn restore_mistake(markers: &mut Vec<Marker>, repair: &Repair) {
    let mut mistake = repair.mistake;
    let from = mistake.skipped.start.min(repair.change.span.start);
    let first = markers.partition_point(|marker| marker.skipped.start < from);
    let end = markers.partition_point(|marker| marker.skipped.start <= mistake.skipped.start);
    mistake.skipped.end = mistake.skipped.start;
    for marker in &markers[first..end] {
        mistake.skipped.end = mistake.skipped.end.max(marker.skipped.end);
    }
    markers.splice(first..end, [mistake]);
}
