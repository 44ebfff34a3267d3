//! Visits all of a typed tree. These walks keep their own stack, so no tree is too deep for them.

use crate::tree::{Expr, Goal, Item, Stmt, StmtKind, SymbolId, Tree};

/// The function that the program starts in.
pub(super) fn main_function(tree: &Tree) -> Option<SymbolId> {
    match tree.goal {
        Goal::Call(main) | Goal::ExitWith(main) => Some(main),
        Goal::Nothing | Goal::Answer(_) => None,
    }
}

/// Every statement of a program, in no particular order.
pub(super) fn statements(tree: &Tree) -> Vec<&Stmt> {
    let mut found = Vec::new();
    for item in &tree.items {
        match item {
            Item::Function(function) => found.extend(statements_in(&function.body)),
            Item::Statement(statement) => {
                found.extend(statements_in(std::slice::from_ref(statement)))
            }
        }
    }
    found
}

/// These statements, and all that are inside them.
pub(super) fn statements_in(body: &[Stmt]) -> Vec<&Stmt> {
    let mut found = Vec::new();
    let mut pending = Vec::from_iter(body);
    while let Some(statement) = pending.pop() {
        found.push(statement);
        match &statement.kind {
            StmtKind::Block(body)
            | StmtKind::Loop { body, .. }
            | StmtKind::ForEach { body, .. } => {
                pending.extend(body);
            }
            StmtKind::If { arms, otherwise } => {
                for arm in arms {
                    pending.extend(&arm.body);
                }
                pending.extend(otherwise);
            }
            _ => {}
        }
    }
    found
}

/// A statement's own expressions with all their operands, each before its operands.
pub(super) fn expressions(statement: &Stmt) -> Vec<&Expr> {
    let mut pending: Vec<&Expr> = Vec::new();
    match &statement.kind {
        StmtKind::Declare { value, .. } | StmtKind::Return(value) => pending.extend(value),
        StmtKind::Evaluate(value) | StmtKind::Write { value, .. } => pending.push(value),
        StmtKind::If { arms, .. } => pending.extend(arms.iter().map(|arm| &arm.condition)),
        StmtKind::Loop { start, condition, step, .. } => {
            for part in [start, condition, step] {
                pending.extend(part.as_deref());
            }
        }
        StmtKind::ForEach { array, .. } => pending.push(array),
        StmtKind::Block(_) | StmtKind::Break(_) | StmtKind::Continue(_) => {}
    }
    let mut found = Vec::new();
    while let Some(expr) = pending.pop() {
        found.push(expr);
        pending.extend(&expr.operands);
    }
    found
}

/// Lets `change` alter every statement of a program.
pub(super) fn change_statements(tree: &mut Tree, mut change: impl FnMut(&mut Stmt)) {
    let mut pending: Vec<&mut Stmt> = Vec::new();
    for item in &mut tree.items {
        match item {
            Item::Function(function) => pending.extend(&mut function.body),
            Item::Statement(statement) => pending.push(statement),
        }
    }
    while let Some(statement) = pending.pop() {
        change(statement);
        match &mut statement.kind {
            StmtKind::Block(body)
            | StmtKind::Loop { body, .. }
            | StmtKind::ForEach { body, .. } => {
                pending.extend(body);
            }
            StmtKind::If { arms, otherwise } => {
                pending.extend(arms.iter_mut().flat_map(|arm| &mut arm.body));
                pending.extend(otherwise);
            }
            _ => {}
        }
    }
}

/// Lets `change` alter a statement's own expressions and all their operands.
pub(super) fn change_expressions(statement: &mut Stmt, mut change: impl FnMut(&mut Expr)) {
    let mut pending: Vec<&mut Expr> = Vec::new();
    match &mut statement.kind {
        StmtKind::Declare { value, .. } | StmtKind::Return(value) => pending.extend(value),
        StmtKind::Evaluate(value) | StmtKind::Write { value, .. } => pending.push(value),
        StmtKind::If { arms, .. } => pending.extend(arms.iter_mut().map(|arm| &mut arm.condition)),
        StmtKind::Loop { start, condition, step, .. } => {
            for part in [start, condition, step] {
                pending.extend(part.as_deref_mut());
            }
        }
        StmtKind::ForEach { array, .. } => pending.push(array),
        StmtKind::Block(_) | StmtKind::Break(_) | StmtKind::Continue(_) => {}
    }
    while let Some(expr) = pending.pop() {
        change(expr);
        pending.extend(&mut expr.operands);
    }
}
