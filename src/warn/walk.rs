//! Visits the statements and expressions of a tree, each before those inside it.

use super::constant;
use crate::stack::deep;
use crate::tree::{Expr, ExprKind, Item, Stmt, StmtKind};

/// The body of a function, or a statement that stands outside any.
pub(super) fn statements_of(item: &Item) -> &[Stmt] {
    match item {
        Item::Statement(statement) => std::slice::from_ref(statement),
        Item::Function(function) => &function.body,
    }
}

/// Visits these statements and all those in their bodies.
pub(super) fn statements(list: &[Stmt], visit: &mut impl FnMut(&Stmt)) {
    for statement in list {
        visit(statement);
        match &statement.kind {
            StmtKind::Block(body)
            | StmtKind::Loop { body, .. }
            | StmtKind::ForEach { body, .. } => deep(|| statements(body, visit)),
            StmtKind::If { arms, otherwise } => deep(|| {
                for arm in arms {
                    statements(&arm.body, visit);
                }
                statements(otherwise, visit);
            }),
            _ => {}
        }
    }
}

/// Visits the whole expressions of a statement, but not those of its bodies.
pub(super) fn own_expressions(statement: &Stmt, visit: &mut impl FnMut(&Expr)) {
    match &statement.kind {
        StmtKind::Declare { value: Some(value), .. }
        | StmtKind::Return(Some(value))
        | StmtKind::Evaluate(value)
        | StmtKind::Write { value, .. } => visit(value),
        StmtKind::ForEach { array, .. } => visit(array),
        StmtKind::If { arms, .. } => {
            for arm in arms {
                visit(&arm.condition);
            }
        }
        StmtKind::Loop { start, condition, step, .. } => {
            for clause in [start, condition, step].into_iter().flatten() {
                visit(clause);
            }
        }
        _ => {}
    }
}

/// Visits an expression and all the parts of it that can be evaluated.
pub(super) fn parts(expression: &Expr, visit: &mut impl FnMut(&Expr)) {
    visit(expression);
    if expression.operands.is_empty() || is_cut_short(expression) {
        return;
    }
    deep(|| {
        for operand in &expression.operands {
            parts(operand, visit);
        }
    });
}

/// Whether it is `0 && …` or `1 || …`.
fn is_cut_short(expression: &Expr) -> bool {
    match expression.kind {
        ExprKind::And => constant::truth(&expression.operands[0]) == Some(false),
        ExprKind::Or => constant::truth(&expression.operands[0]) == Some(true),
        _ => false,
    }
}
