//! `if (x = 4)`: an assignment where a comparison was meant. Brackets of its own silence it.

use super::Checked;
use super::text::{self, Rest};
use crate::languages::Language;
use crate::stack::deep;
use crate::text::diagnostic::{Diagnostic, Diagnostics};
use crate::tree::{Expr, ExprKind, Stmt, StmtKind};

pub(super) fn check(checked: &Checked, statement: &Stmt, diagnostics: &mut Diagnostics) {
    match &statement.kind {
        StmtKind::If { arms, .. } => {
            for arm in arms {
                check_condition(checked, statement, &arm.condition, diagnostics);
            }
        }
        StmtKind::Loop { condition: Some(condition), .. } => {
            check_condition(checked, statement, condition, diagnostics);
        }
        _ => {}
    }
}

fn check_condition(
    checked: &Checked,
    statement: &Stmt,
    condition: &Expr,
    diagnostics: &mut Diagnostics,
) {
    if !matches!(condition.kind, ExprKind::Assign) {
        check_logic(checked, condition, diagnostics);
    } else if !has_own_brackets(checked, statement, condition) {
        diagnostics.push(warning(checked, condition));
    }
}

fn has_own_brackets(checked: &Checked, statement: &Stmt, condition: &Expr) -> bool {
    let Some(extent) = statement.extent else { return true };
    let Some(rest) = Rest::at(checked.source, condition.extent.end).after(")") else {
        return false;
    };
    // In a `for`, a `;` ends the condition. Elsewhere the last bracket is the statement's.
    let is_for = Rest::at(checked.source, extent.start).starts_with_word("for");
    is_for || rest.after(")").is_some()
}

/// Finds `$a === 1 || $b = 2`, in a language that lets an assignment be an operand.
fn check_logic(checked: &Checked, condition: &Expr, diagnostics: &mut Diagnostics) {
    let is_logic = matches!(condition.kind, ExprKind::And | ExprKind::Or | ExprKind::Not);
    if !is_logic || !condition.has_effects {
        return;
    }
    for operand in &condition.operands {
        if !matches!(operand.kind, ExprKind::Assign) {
            deep(|| check_logic(checked, operand, diagnostics));
        } else if text::before(checked.source, operand.extent.start).ends_with(['&', '|', '!']) {
            diagnostics.push(warning(checked, operand));
        }
    }
}

fn warning(checked: &Checked, assignment: &Expr) -> Diagnostic {
    let equals = if checked.language == Language::Ifj22 { "===" } else { "==" };
    Diagnostic::warning(assignment.span, "this condition assigns, and does not compare")
        .hint(format!("to compare, write `{equals}`; to assign, put it in brackets of its own"))
}
