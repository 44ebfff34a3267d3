//! Passes that take parts out of their rows.

use rustc_hash::FxHashSet;
use tacvm_vm::Span;

use super::{Draft, Edit};
use crate::syntax::{PartId, Shape};
use crate::tree::{Symbol, SymbolId, SymbolKind};

/// Most functions need their last `return`. It would spoil every group of edits that it was in.
pub(super) fn statements(draft: &Draft) -> Vec<Edit> {
    let removable = draft.all(Shape::Statement).filter(|&part| !is_last_return(draft, part));
    removable.map(Edit::removing).collect()
}

pub(super) fn last_returns(draft: &Draft) -> Vec<Edit> {
    let returns = draft.all(Shape::Statement).filter(|&part| is_last_return(draft, part));
    returns.map(Edit::removing).collect()
}

fn is_last_return(draft: &Draft, statement: PartId) -> bool {
    let Some(block) = draft.part(statement).parent else { return false };
    let Some(owner) = draft.part(block).parent else { return false };
    let is_last = draft.next(statement).is_none();
    draft.shape(owner) == Shape::Function && is_last && draft.is_return(statement)
}

pub(super) fn functions(draft: &Draft) -> Vec<Edit> {
    let main_name = draft.facts.main.and_then(|main| draft.facts.symbols[main].declaration());
    let mut edits = Vec::new();
    for function in draft.all(Shape::Function) {
        let is_main = main_name.is_some_and(|name| draft.extent(function).contains(name.start));
        if !is_main {
            edits.push(Edit::removing(function));
        }
    }
    edits
}

/// Removes a declaration whose names are all unused, and else its unused names.
pub(super) fn unused_variables(draft: &Draft) -> Vec<Edit> {
    let mut needed = FxHashSet::default();
    let mut unused_names = FxHashSet::default();
    for (id, symbol) in draft.facts.symbols.iter() {
        let Some(name) = declared_name(draft, symbol) else { continue };
        let is_parameter = symbol.kind == SymbolKind::Parameter;
        if !is_parameter && draft.facts.uses_of(id).is_empty() {
            unused_names.insert(name);
            continue;
        }
        let mut inner = name;
        while let Some(declaration) = declaration_of(draft, inner) {
            needed.insert(declaration);
            inner = declaration;
        }
    }

    let mut edits = Vec::new();
    for declaration in draft.all(Shape::Declaration) {
        if !needed.contains(&declaration) {
            edits.push(Edit::removing(declaration));
            continue;
        }
        for child in &draft.part(declaration).children {
            if unused_names.contains(child) {
                edits.push(Edit::removing(*child));
            }
        }
    }
    edits
}

/// The part that is a symbol's name in its declaration.
pub(super) fn declared_name(draft: &Draft, symbol: &Symbol) -> Option<PartId> {
    draft.part_at(symbol.declaration()?)
}

/// A part's parent, if that is a declaration.
fn declaration_of(draft: &Draft, part: PartId) -> Option<PartId> {
    draft.part(part).parent.filter(|&parent| draft.shape(parent) == Shape::Declaration)
}

/// Removes an unused parameter, and its argument from every call.
pub(super) fn parameters(draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (id, function) in draft.facts.symbols.iter() {
        for (position, &parameter) in function.parameters.iter().enumerate() {
            if !draft.facts.uses_of(parameter).is_empty() {
                continue;
            }
            let Some(written) = written_parameter(draft, function, parameter) else { continue };
            let mut edit = Edit::removing(written);
            for call in calls_of(draft, id) {
                if let Some(&argument) = draft.operands(call).get(position) {
                    edit.remove(argument);
                }
            }
            edits.push(edit);
        }
    }
    edits
}

/// A parameter's declaration, or just its name if it shares that with another parameter.
fn written_parameter(draft: &Draft, function: &Symbol, parameter: SymbolId) -> Option<PartId> {
    let symbols = &draft.facts.symbols;
    let name = declared_name(draft, &symbols[parameter])?;
    let declaration = declaration_of(draft, name)?;
    for &other in &function.parameters {
        if other != parameter
            && let Some(other_name) = symbols[other].declaration()
            && draft.extent(declaration).contains(other_name.start)
        {
            return Some(name);
        }
    }
    Some(declaration)
}

pub(super) fn calls_of(draft: &Draft, function: SymbolId) -> Vec<PartId> {
    let mut calls = Vec::new();
    for &span in draft.facts.uses_of(function) {
        if let Some(name) = draft.part_at(span)
            && let Some(parent) = draft.part(name).parent
            && draft.shape(parent) == Shape::Call
        {
            calls.push(parent);
        }
    }
    calls
}

/// The last item of a list stays, since a course's grammar may have no empty list.
pub(super) fn list_items(draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for list in draft.all(Shape::List) {
        let items = &draft.part(list).children;
        if items.len() > 1 {
            edits.extend(items.iter().copied().map(Edit::removing));
        }
    }
    edits
}

pub(super) fn else_branches(draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for word in draft.all(Shape::Else) {
        if let Some(before) = draft.previous(word)
            && let Some(branch) = draft.next(word)
        {
            let span = Span { start: draft.extent(before).end, end: draft.extent(branch).end };
            edits.push(Edit::replacing(span, ""));
        }
    }
    edits
}
