//! Passes that put a part in the place of one that holds it.

use tacvm_vm::Span;

use super::{Draft, Edit};
use crate::syntax::{PartId, Shape};

/// Replaces an `if`, a loop or a block with the statements of its first block.
pub(super) fn first_blocks(draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for statement in draft.all(Shape::Statement) {
        let Some(&block) = draft.blocks(statement).first() else { continue };
        let Some(inside) = draft.extent_of_row(&draft.part(block).children) else { continue };
        let outside = draft.extent(statement);
        let mut edit = Edit::keeping(outside, inside);
        // The body of a `for` needs its counter set.
        if let Some(start) = opening_assignment(draft, statement) {
            let text = [draft.slice(start), draft.terminator(), draft.separator()].concat();
            edit.insert(outside.start, &text);
        }
        edits.push(edit);
    }
    edits
}

/// The assignment that a statement's header starts with, if it does.
fn opening_assignment(draft: &Draft, statement: PartId) -> Option<Span> {
    let first = *draft.operands(statement).first()?;
    // It is either an expression, or a construct that holds a target and an expression.
    for assignment in [first, draft.part(first).parent?] {
        let target = *draft.part(assignment).children.first()?;
        if draft.facts.targets.contains(&draft.extent(target)) {
            return Some(draft.extent(assignment));
        }
    }
    None
}

/// Replaces an `if` with what follows its last `else`.
pub(super) fn last_blocks(draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for statement in draft.all(Shape::Statement) {
        let [.., word, branch] = without_closing_word(draft, statement) else { continue };
        if draft.shape(*word) != Shape::Else {
            continue;
        }
        let mut inside = Some(draft.extent(*branch));
        if draft.shape(*branch) == Shape::Block {
            inside = draft.extent_of_row(&draft.part(*branch).children);
        }
        if let Some(inside) = inside {
            edits.push(Edit::keeping(draft.extent(statement), inside));
        }
    }
    edits
}

/// A statement's children, less a word such as `end`.
fn without_closing_word(draft: &Draft, statement: PartId) -> &[PartId] {
    let children = &draft.part(statement).children;
    match children.split_last() {
        Some((&last, others)) if draft.part(last).children.is_empty() => others,
        _ => children,
    }
}

/// Drops the braces around a single statement.
pub(super) fn braces(draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for block in draft.all(Shape::Block) {
        if let [only] = draft.part(block).children[..]
            && draft.shape(only) == Shape::Statement
            && draft.text(block).starts_with('{')
        {
            edits.push(Edit::keeping(draft.extent(block), draft.extent(only)));
        }
    }
    edits
}

/// Replaces a value with its first operand. This also drops brackets.
pub(super) fn first_operands(draft: &Draft) -> Vec<Edit> {
    keep_operands(draft, <[PartId]>::first)
}

pub(super) fn last_operands(draft: &Draft) -> Vec<Edit> {
    keep_operands(draft, <[PartId]>::last)
}

fn keep_operands(draft: &Draft, choose: fn(&[PartId]) -> Option<&PartId>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for value in draft.values() {
        if is_replaceable(draft, value)
            && let Some(&operand) = choose(&draft.operands(value))
        {
            edits.push(Edit::keeping(draft.extent(value), draft.extent(operand)));
        }
    }
    edits
}

/// Whether another value could stand here. None can for a target, or for a call or an assignment
/// that is a whole statement.
pub(super) fn is_replaceable(draft: &Draft, value: PartId) -> bool {
    let is_target = |part: PartId| draft.facts.targets.contains(&draft.extent(part));
    let Some(parent) = draft.part(value).parent else { return false };
    let is_assignment = draft.part(value).children.first().is_some_and(|&first| is_target(first));
    let is_statement =
        is_whole_statement(draft, value) || (is_assignment && !draft.is_value(parent));
    !is_target(value) && !is_statement
}

pub(super) fn is_whole_statement(draft: &Draft, value: PartId) -> bool {
    let Some(parent) = draft.part(value).parent else { return false };
    draft.shape(parent) == Shape::Statement && draft.part(parent).children == [value]
}

/// Replaces a statement with a call that is in it.
pub(super) fn calls(draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for call in draft.all(Shape::Call) {
        if !is_whole_statement(draft, call)
            && let Some(statement) = draft.enclosing(call, Shape::Statement)
        {
            let mut edit = Edit::keeping(draft.extent(statement), draft.extent(call));
            edit.insert(draft.extent(call).end, draft.terminator());
            edits.push(edit);
        }
    }
    edits
}
