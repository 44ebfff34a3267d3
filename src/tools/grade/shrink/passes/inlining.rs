//! Passes that put a value or a function's body where it is used, so that its name can go.

use tacvm_vm::Span;

use super::removal::{calls_of, declared_name};
use super::unwrapping::is_whole_statement;
use super::{Draft, Edit};
use crate::syntax::{PartId, Shape};
use crate::tools::grade::shrink::edit::apply_within;
use crate::tree::{Symbol, SymbolId};

/// A statement or a declaration that does nothing but give a variable a value.
struct Assignment {
    statement: PartId,
    value: PartId,
}

/// Removes an assignment, and writes its value where the variable is read next.
pub(super) fn variables(draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (id, symbol) in draft.facts.symbols.iter() {
        if !symbol.is_variable() {
            continue;
        }
        let mut mentions = Vec::from_iter(symbol.declaration());
        mentions.extend(draft.facts.uses_of(id));
        mentions.sort();
        mentions.dedup();
        for (position, &name) in mentions.iter().enumerate() {
            if let Some(assignment) = assignment_to(draft, name) {
                edits.extend(inline_value(draft, &assignment, &mentions[position + 1..]));
            }
        }
    }
    edits
}

/// The assignment that has this name as its target.
fn assignment_to(draft: &Draft, name: Span) -> Option<Assignment> {
    let target = draft.part_at(name)?;
    let value = *draft.siblings(target).last()?;
    let mut statement = draft.part(target).parent?;
    let is_target =
        draft.facts.targets.contains(&name) || draft.shape(statement) == Shape::Declaration;
    if !is_target || !draft.is_value(value) {
        return None;
    }
    if is_whole_statement(draft, statement) {
        statement = draft.part(statement).parent?;
    }
    match draft.shape(statement) {
        Shape::Statement | Shape::Declaration => Some(Assignment { statement, value }),
        _ => None,
    }
}

/// The value goes to the later mentions, up to the end of the next assignment.
fn inline_value(draft: &Draft, assignment: &Assignment, later: &[Span]) -> Option<Edit> {
    let mut reads = Vec::new();
    let mut end = u32::MAX;
    for &mention in later {
        if mention.start >= end {
            break;
        }
        if draft.facts.targets.contains(&mention) {
            let Some(next) = assignment_to(draft, mention) else { break };
            end = draft.extent(next.statement).end;
        } else if !draft.extent(assignment.statement).contains(mention.start) {
            reads.push(mention);
        }
    }
    let grows = reads.len() > 1 && !draft.operands(assignment.value).is_empty();
    if reads.is_empty() || grows {
        return None;
    }
    let mut edit = Edit::removing(assignment.statement).moving(draft.extent(assignment.statement));
    for read in reads {
        edit.replace(read, &fitted(draft, assignment.value, draft.text(assignment.value), read));
    }
    Some(edit)
}

/// The text of a value, in brackets if an operator beside `place` could else tear it apart.
fn fitted(draft: &Draft, value: PartId, text: &str, place: Span) -> String {
    let is_one_term = draft.operands(value).is_empty() && !text.starts_with('-');
    let is_atom = is_one_term || draft.shape(value) == Shape::Call;
    let parent = draft.part_at(place).and_then(|part| draft.part(part).parent);
    let is_operand = parent.is_some_and(|parent| draft.is_value(parent));
    if is_operand && !is_atom { format!("({text})") } else { text.to_owned() }
}

/// Moves the body of a function that is called once to just before that call.
pub(super) fn functions(draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (id, symbol) in draft.facts.symbols.iter() {
        edits.extend(inline_function(draft, id, symbol));
    }
    edits
}

fn inline_function(draft: &Draft, id: SymbolId, symbol: &Symbol) -> Option<Edit> {
    let [call] = calls_of(draft, id)[..] else { return None };
    let function = draft.enclosing(declared_name(draft, symbol)?, Shape::Function)?;
    let caller = draft.enclosing(call, Shape::Statement)?;
    let block = *draft.blocks(function).first()?;

    let mut body = &draft.part(block).children[..];
    let mut result = None;
    if let Some((&last, others)) = body.split_last()
        && draft.is_return(last)
    {
        body = others;
        result = draft.operands(last).first().copied();
    }
    let arguments = arguments_for_parameters(draft, symbol, call);
    let moved =
        |piece| String::from_utf8_lossy(&apply_within(draft, &[&arguments], piece)).into_owned();

    let mut edit = remove_all_but_variables(draft, function).moving(draft.extent(function));
    let statements = draft.extent_of_row(body).map(moved);
    if is_whole_statement(draft, call) {
        edit.replace(draft.extent(caller), &statements?);
        return Some(edit);
    }
    if let Some(statements) = statements {
        edit.insert(draft.extent(caller).start, &(statements + draft.separator()));
    }
    let result = result?;
    let place = draft.extent(call);
    edit.replace(place, &fitted(draft, result, &moved(draft.extent(result)), place));
    Some(edit)
}

fn arguments_for_parameters(draft: &Draft, function: &Symbol, call: PartId) -> Edit {
    let mut edit = Edit::default();
    for (&parameter, argument) in function.parameters.iter().zip(draft.operands(call)) {
        for &read in draft.facts.uses_of(parameter) {
            edit.replace(read, &fitted(draft, argument, draft.text(argument), read));
        }
    }
    edit
}

/// Variables that a function declares before its block stay behind, and become globals.
fn remove_all_but_variables(draft: &Draft, function: PartId) -> Edit {
    let is_declaration = |part: &PartId| draft.shape(*part) == Shape::Declaration;
    let Some(variables) = draft.part(function).children.iter().copied().find(is_declaration) else {
        return Edit::removing(function);
    };
    let mut kept = draft.extent(variables);
    // After other globals, they need no keyword of their own.
    if draft.previous(function).as_ref().is_some_and(is_declaration)
        && let Some(first) = draft.part(variables).children.iter().copied().find(is_declaration)
    {
        kept.start = draft.extent(first).start;
    }
    Edit::keeping(draft.extent(function), kept)
}
