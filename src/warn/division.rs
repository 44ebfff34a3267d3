//! Division by a constant zero. Where floats have an infinity, `0.0` is the way to ask for it.

use super::Checked;
use super::constant::{unconverted, whole_number};
use crate::text::diagnostic::{Diagnostic, Diagnostics};
use crate::tree::{Arithmetic, Expr, ExprKind, Operator, Type};

pub(super) fn check(checked: &Checked, expression: &Expr, diagnostics: &mut Diagnostics) {
    if !divides_by_zero(checked, expression) {
        return;
    }
    let hint = if expression.ty == Type::Float {
        "the result is infinite, or not a number; if that is meant, divide by `0.0`"
    } else {
        "the program will stop if it gets here"
    };
    diagnostics.push(Diagnostic::warning(expression.span, "this divides by zero").hint(hint));
}

pub(super) fn divides_by_zero(checked: &Checked, expression: &Expr) -> bool {
    let operator = match expression.kind {
        ExprKind::Arithmetic(operator) => operator,
        ExprKind::Update { operator: Operator::Arithmetic(operator), .. } => operator,
        _ => return false,
    };
    if !matches!(operator, Arithmetic::Div | Arithmetic::Rem) {
        return false;
    }
    let divisor = unconverted(&expression.operands[1]);
    match divisor.kind {
        // A dynamically typed language stops at any zero, and counts null as one.
        ExprKind::Double(value) => checked.is_dynamic() && value == 0.0,
        ExprKind::Nil => checked.is_dynamic(),
        _ => whole_number(divisor) == Some(0),
    }
}
