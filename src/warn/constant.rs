//! What can be told of a value without running the program.

use crate::stack::deep;
use crate::tree::{Arithmetic, Expr, ExprKind, Type};

/// The value of whole numbers joined by `+`, `-` and `*`, unless it is too large.
pub(super) fn whole_number(expression: &Expr) -> Option<i64> {
    if expression.ty == Type::Float {
        return None;
    }
    let operand = |position: usize| deep(|| whole_number(&expression.operands[position]));
    match expression.kind {
        ExprKind::Int(value) => Some(value.into()),
        ExprKind::Long(value) => Some(value),
        ExprKind::Negate => operand(0)?.checked_neg(),
        ExprKind::Arithmetic(Arithmetic::Add) => operand(0)?.checked_add(operand(1)?),
        ExprKind::Arithmetic(Arithmetic::Sub) => operand(0)?.checked_sub(operand(1)?),
        ExprKind::Arithmetic(Arithmetic::Mul) => operand(0)?.checked_mul(operand(1)?),
        _ => None,
    }
}

/// Whether a condition holds, if it is a lone constant.
pub(super) fn truth(condition: &Expr) -> Option<bool> {
    match condition.kind {
        ExprKind::Int(value) => Some(value != 0),
        ExprKind::Long(value) => Some(value != 0),
        _ => None,
    }
}

/// An operand as it was written, without the conversion that its operator implies.
pub(super) fn unconverted(operand: &Expr) -> &Expr {
    match operand.kind {
        ExprKind::Convert => &operand.operands[0],
        _ => operand,
    }
}
