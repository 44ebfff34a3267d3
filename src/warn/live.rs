//! Visits the code that constant conditions leave switched on.
//!
//! With `const N: integer = 1`, the division in `if (N > 1) then x := 10 / (N - 1) end` never runs.

use super::{constant, walk};
use crate::stack::deep;
use crate::tree::{Arm, Expr, ExprKind, Stmt, StmtKind};

/// Visits each part of each expression that may be evaluated. Gives whether control may run past
/// the end of the statements.
pub(super) fn statements(list: &[Stmt], visit: &mut impl FnMut(&Expr)) -> bool {
    for each in list {
        if !deep(|| statement(each, visit)) {
            return false;
        }
    }
    true
}

fn statement(statement: &Stmt, visit: &mut impl FnMut(&Expr)) -> bool {
    match &statement.kind {
        StmtKind::Block(body) => return statements(body, visit),
        StmtKind::If { arms, otherwise } => return if_statement(arms, otherwise, visit),
        StmtKind::Loop { start, condition, step, body } => {
            if let Some(start) = start {
                expression(start, visit);
            }
            if let Some(condition) = condition
                && expression(condition, visit) == Some(false)
            {
                return true;
            }
            statements(body, visit);
            if let Some(step) = step {
                expression(step, visit);
            }
        }
        StmtKind::ForEach { array, body, .. } => {
            expression(array, visit);
            statements(body, visit);
        }
        _ => walk::own_expressions(statement, &mut |value| {
            expression(value, visit);
        }),
    }
    !matches!(statement.kind, StmtKind::Return(_) | StmtKind::Break(_) | StmtKind::Continue(_))
}

fn if_statement(arms: &[Arm], otherwise: &[Stmt], visit: &mut impl FnMut(&Expr)) -> bool {
    let mut goes_on = false;
    for arm in arms {
        let holds = expression(&arm.condition, visit);
        if holds != Some(false) {
            goes_on |= statements(&arm.body, visit);
        }
        if holds == Some(true) {
            return goes_on;
        }
    }
    goes_on |= statements(otherwise, visit);
    goes_on
}

/// Visits the parts that may be evaluated. Gives the truth of the whole, if constants decide it.
pub(super) fn expression(whole: &Expr, visit: &mut impl FnMut(&Expr)) -> Option<bool> {
    visit(whole);
    deep(|| match whole.kind {
        ExprKind::And => logical(whole, false, visit),
        ExprKind::Or => logical(whole, true, visit),
        ExprKind::Not => expression(&whole.operands[0], visit).map(|holds| !holds),
        _ => {
            for operand in &whole.operands {
                expression(operand, visit);
            }
            constant::truth(whole)
        }
    })
}

/// `&&` or `||`. One operand that is `decisive` makes the whole so.
fn logical(whole: &Expr, decisive: bool, visit: &mut impl FnMut(&Expr)) -> Option<bool> {
    let left = expression(&whole.operands[0], visit);
    if left == Some(decisive) {
        return left;
    }
    let right = expression(&whole.operands[1], visit);
    if right == Some(decisive) || left.is_some() { right } else { None }
}
