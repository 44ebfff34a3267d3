//! What can be told of a value without running the program.

use crate::stack::deep;
use crate::tree::{Arithmetic, Expr, ExprKind, Relation, Type};

/// The value of whole numbers joined by `+`, `-` and `*`, unless it is too large.
pub(super) fn whole_number(expression: &Expr) -> Option<i64> {
    if expression.ty == Type::Float {
        return None;
    }
    let operand = |position: usize| deep(|| whole_number(&expression.operands[position]));
    match expression.kind {
        ExprKind::Int(value) => Some(value.into()),
        ExprKind::Long(value) => Some(value),
        ExprKind::Convert if expression.ty == Type::Long => operand(0),
        ExprKind::Negate => operand(0)?.checked_neg(),
        ExprKind::Arithmetic(Arithmetic::Add) => operand(0)?.checked_add(operand(1)?),
        ExprKind::Arithmetic(Arithmetic::Sub) => operand(0)?.checked_sub(operand(1)?),
        ExprKind::Arithmetic(Arithmetic::Mul) => operand(0)?.checked_mul(operand(1)?),
        _ => None,
    }
}

/// Whether a condition holds, if it is a lone constant or compares constants.
pub(super) fn truth(condition: &Expr) -> Option<bool> {
    match condition.kind {
        ExprKind::Int(value) => Some(value != 0),
        ExprKind::Long(value) => Some(value != 0),
        ExprKind::Compare(relation) => {
            let left = whole_number(&condition.operands[0])?;
            let right = whole_number(&condition.operands[1])?;
            Some(match relation {
                Relation::Eq => left == right,
                Relation::Ne => left != right,
                Relation::Lt => left < right,
                Relation::Le => left <= right,
                Relation::Gt => left > right,
                Relation::Ge => left >= right,
            })
        }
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
