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
use super::{Grammar, Token};
use crate::text::SourceText;

/// Each trial parses the whole text. These two limits keep the time linear in its length.
const MAX_TRIALS: usize = 32;
const MAX_BYTES_TRIED: usize = 1 << 20;

/// How many tokens before and after a syntax error may be its cause.
const REACH: usize = 24;

/// It stands in for a hidden token. No language has it, so a grammar skips it as junk.
const JUNK: &str = "@";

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
    if G::BLOCK_WORDS.is_empty() {
        return parsed;
    }
    let respellings = parsed.tree.respellings.clone();
    let mut repairs: Vec<Repair> = Vec::new();
    let mut tried: Vec<Span> = Vec::new();
    let mut least = badness(&parsed, tokens, &repairs);
    for _ in 0..MAX_TRIALS.min(MAX_BYTES_TRIED / source.text().len().max(1)) {
        if least <= 1 {
            break;
        }
        let Some(repair) = next_repair(&parsed, tokens, &tried) else { break };
        tried.push(repair.change.span);
        repairs.push(repair);
        if let Some(trial) = parse_with(source, rule, &respellings, &repairs) {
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

/// The number of syntax errors, and of braces that have no partner.
fn badness<G: Grammar>(parsed: &Parsed<G>, tokens: &[Token], repairs: &[Repair]) -> usize {
    let source = parsed.tree.source;
    let mut depth = 0;
    for token in tokens {
        depth += nesting(source.slice(token.span));
    }
    for Repair { change, .. } in repairs {
        depth += nesting(change.keyword) - nesting(source.slice(change.span));
    }
    mistakes(&parsed.markers, source, tokens).len() + depth.unsigned_abs()
}

fn nesting(token: &str) -> isize {
    match token {
        "{" => 1,
        "}" => -1,
        _ => 0,
    }
}

/// A repair that has not been tried. Hiding comes first, since an added brace could also pair off
/// with a stray one further down.
fn next_repair<G: Grammar>(parsed: &Parsed<G>, tokens: &[Token], tried: &[Span]) -> Option<Repair> {
    let source = parsed.tree.source;
    let mistakes = mistakes(&parsed.markers, source, tokens);
    for changes_for in [words_to_hide::<G>, braces_to_add::<G>] {
        for &mistake in mistakes.iter().take(MAX_TRIALS) {
            let found = first_token_from(tokens, mistake.skipped.start);
            for change in changes_for(source, tokens, found) {
                if !tried.contains(&change.span) {
                    return Some(Repair { change, mistake });
                }
            }
        }
    }
    None
}

/// The block words on the line of the token `found`, the nearest first.
fn words_to_hide<G: Grammar>(source: &SourceText, tokens: &[Token], found: usize) -> Vec<Respelling> {
    let Some(offender) = tokens.get(found) else { return Vec::new() };
    let line = source.line(offender.span.start);
    let mut changes = Vec::new();
    for token in &tokens[found.saturating_sub(REACH)..tokens.len().min(found + REACH)] {
        let is_block_word = G::BLOCK_WORDS.contains(&source.slice(token.span));
        if is_block_word && source.line(token.span.start) == line {
            changes.push(Respelling { span: token.span, keyword: JUNK });
        }
    }
    changes.sort_by_key(|change| change.span.start.abs_diff(offender.span.start));
    changes
}

/// The braces that the indentation calls for, at the line ends before and after the token `found`.
fn braces_to_add<G: Grammar>(source: &SourceText, tokens: &[Token], found: usize) -> Vec<Respelling> {
    let mut changes = Vec::new();
    if !G::BLOCK_WORDS.contains(&"{") {
        return changes;
    }
    for next in found.max(1)..tokens.len().min(found + REACH) {
        let last = tokens[next - 1].span;
        let first = tokens[next].span;
        if source.line(last.start) == source.line(first.start) {
            continue;
        }
        let before = indentation(source, last);
        let after = indentation(source, first);
        let end = Span { start: last.end, end: last.end };
        if after > before && source.slice(last) != "{" {
            changes.push(Respelling { span: end, keyword: "{" });
        } else if after < before && next == found && source.slice(first) != "}" {
            changes.push(Respelling { span: end, keyword: "}" });
        }
        if next > found {
            break;
        }
    }
    changes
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
