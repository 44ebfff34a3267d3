//! Indents each line by how deep it lies, since edits move lines between levels.

use tacvm_vm::Span;

use super::draft::Draft;
use super::edit::Edit;
use crate::syntax::{PartId, Shape};

const ONE_LEVEL: &str = "    ";

/// Beyond this depth, indenting would only make a program huge.
const MOST_LEVELS: usize = 16;

pub(super) fn even_out(draft: &Draft) -> Edit {
    let mut edit = Edit::default();
    // Without a whole outline, the depths are unknown.
    if draft.outline.parts.is_empty() || draft.outline.has_syntax_errors {
        return edit;
    }
    for line in draft.lines() {
        let content = draft.slice(line).trim_ascii_start();
        let first = line.end - content.len() as u32;
        // A line can also start inside a string or a comment.
        if draft.tokens.binary_search_by_key(&first, |token| token.span.start).is_ok() {
            let indentation = ONE_LEVEL.repeat(depth_at(draft, first));
            edit.replace(Span { start: line.start, end: first }, &indentation);
        }
    }
    edit
}

/// The depth of a line that starts at `offset`.
fn depth_at(draft: &Draft, offset: u32) -> usize {
    let mut depth = 0;
    let mut outer = 0;
    while depth < MOST_LEVELS
        && let Some(inner) = child_at(draft, outer, offset)
    {
        let is_continued = draft.extent(outer).start < offset;
        match draft.shape(outer) {
            Shape::Block => depth += 1,
            Shape::Declaration | Shape::Value | Shape::Call if is_continued => return depth + 1,
            _ => {}
        }
        outer = inner;
    }
    depth
}

fn child_at(draft: &Draft, parent: PartId, offset: u32) -> Option<PartId> {
    let children = &draft.part(parent).children;
    let position = children.partition_point(|&child| draft.extent(child).end <= offset);
    let child = *children.get(position)?;
    if draft.extent(child).contains(offset) { Some(child) } else { None }
}
