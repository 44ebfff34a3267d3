//! Changes to a program's text. Any number of them can be made at once.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use tacvm_vm::Span;

use super::draft::Draft;
use crate::syntax::{PartId, Shape};

/// One step towards a smaller program.
#[derive(Default)]
pub(super) struct Edit {
    /// Parts that leave their row. What separates them from the rest goes too.
    removals: Vec<PartId>,
    replacements: Vec<Replacement>,
    /// The text that it moves elsewhere. A change to that text would be lost.
    moved: Option<Span>,
}

#[derive(Clone)]
struct Replacement {
    span: Span,
    text: String,
}

impl Edit {
    pub fn removing(part: PartId) -> Self {
        let mut edit = Self::default();
        edit.remove(part);
        edit
    }

    pub fn replacing(span: Span, text: &str) -> Self {
        let mut edit = Self::default();
        edit.replace(span, text);
        edit
    }

    /// Cuts `outer` down to `inner`. Other edits can still change what is kept.
    pub fn keeping(outer: Span, inner: Span) -> Self {
        let mut edit = Self::default();
        edit.replace(Span { start: outer.start, end: inner.start }, "");
        edit.replace(Span { start: inner.end, end: outer.end }, "");
        edit
    }

    /// Notes that the new texts were taken from `origin`, which the edit removes.
    pub fn moving(self, origin: Span) -> Self {
        Self { moved: Some(origin), ..self }
    }

    pub fn remove(&mut self, part: PartId) {
        self.removals.push(part);
    }

    pub fn replace(&mut self, span: Span, text: &str) {
        self.replacements.push(Replacement { span, text: text.to_owned() });
    }

    pub fn insert(&mut self, offset: u32, text: &str) {
        self.replace(Span { start: offset, end: offset }, text);
    }
}

/// The whole program, with the edits made.
pub(super) fn apply(draft: &Draft, edits: &[Edit]) -> Vec<u8> {
    apply_within(draft, &compatible(edits), Span::new(0, draft.bytes().len()))
}

/// Leaves out each edit that would move text which an earlier one changes, or change text which
/// an earlier one moves. In `a = 1; b = a; c = b;`, inlining `a` changes the text `a`, which
/// inlining `b` would move. So of a chain of definitions, every other one is inlined.
fn compatible(edits: &[Edit]) -> Vec<&Edit> {
    let mut chosen = Vec::new();
    let mut changed_offsets = BTreeSet::new();
    let mut moved_texts: BTreeSet<Span> = BTreeSet::new();
    for edit in edits {
        if let Some(origin) = edit.moved {
            let is_moved = |offset: u32| {
                // Spans are ordered by their starts, so this is all that start by `offset`.
                let mut earlier = moved_texts.range(..Span { start: offset, end: u32::MAX });
                earlier.next_back().is_some_and(|text| text.contains(offset))
            };
            let offsets = edit.replacements.iter().map(|replacement| replacement.span.start);
            let moves_change = changed_offsets.range(origin.start..origin.end).next().is_some();
            if moves_change || offsets.clone().any(is_moved) {
                continue;
            }
            changed_offsets.extend(offsets);
            moved_texts.insert(origin);
        }
        chosen.push(edit);
    }
    chosen
}

/// A piece of the program, with the edits made that lie in it. Of two changes that overlap, the
/// one that starts first is made.
pub(super) fn apply_within(draft: &Draft, edits: &[&Edit], piece: Span) -> Vec<u8> {
    let mut replacements = removals_as_replacements(draft, edits);
    for edit in edits {
        replacements.extend_from_slice(&edit.replacements);
    }
    // At one offset, an insertion comes first, and then the widest change.
    replacements.sort_by_key(|Replacement { span, .. }| {
        let replaces_text = span.end > span.start;
        (span.start, replaces_text, Reverse(span.end))
    });

    let bytes = draft.bytes();
    let mut result = Vec::new();
    let mut done = piece.start;
    for Replacement { span, text } in replacements {
        if done <= span.start && span.start <= span.end && span.end <= piece.end {
            append(&mut result, &bytes[done as usize..span.start as usize]);
            append(&mut result, text.as_bytes());
            done = span.end;
        }
    }
    append(&mut result, &bytes[done as usize..piece.end as usize]);
    result
}

/// Adds text, after a blank if two tokens would else become one, as in `return(x)` or `-(-x)`.
fn append(result: &mut Vec<u8>, more: &[u8]) {
    if let (Some(&last), Some(&first)) = (result.last(), more.first()) {
        let joins_words = is_in_word(last) && is_in_word(first);
        let joins_signs = last == first && matches!(last, b'+' | b'-');
        if joins_words || joins_signs {
            result.push(b' ');
        }
    }
    result.extend_from_slice(more);
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// A removed part takes along the separator after it. If nothing is kept after it in its row,
/// it takes the one before it.
fn removals_as_replacements(draft: &Draft, edits: &[&Edit]) -> Vec<Replacement> {
    let mut removed = Vec::new();
    for edit in edits {
        removed.extend_from_slice(&edit.removals);
    }
    removed.sort();
    removed.dedup();

    let mut replacements = Vec::new();
    let mut removed_to_end_of_row = FxHashSet::default();
    for &part in removed.iter().rev() {
        let mut span = draft.extent(part);
        let previous = draft.previous(part).filter(|&other| share_row(draft, part, other));
        let next = draft.next(part).filter(|&other| share_row(draft, part, other));
        if let Some(next) = next
            && !removed_to_end_of_row.contains(&next)
        {
            span.end = draft.extent(next).start;
        } else {
            removed_to_end_of_row.insert(part);
            if let Some(previous) = previous {
                span.start = draft.extent(previous).end;
            }
        }
        replacements.push(Replacement { span, text: String::new() });
    }
    replacements
}

/// Whether only a separator stands between two neighbours, as between statements or arguments.
fn share_row(draft: &Draft, one: PartId, other: PartId) -> bool {
    let first = draft.extent(one.min(other));
    let second = draft.extent(one.max(other));
    let between = draft.slice(Span { start: first.end, end: second.start });
    let has_comma = between.trim_start().starts_with(',');
    has_comma || (stands_alone(draft, one) && stands_alone(draft, other))
}

fn stands_alone(draft: &Draft, part: PartId) -> bool {
    matches!(draft.shape(part), Shape::Function | Shape::Declaration | Shape::Statement)
}
