//! Operators and conditions in the languages that have a boolean type and convert only numbers.

use tacvm_vm::Span;

use super::Checker;
use crate::syntax::{Grammar, Node};
use crate::tree::{Expr, ExprKind, Relation, Type};

/// What a prefix operator means.
#[derive(Clone, Copy)]
pub(crate) enum Unary {
    Plus,
    Minus,
    Not,
}

impl Checker<'_> {
    /// A sign on a number, or the negation of a boolean.
    pub fn strict_unary<G: Grammar>(
        &mut self,
        operator: Node<G>,
        meaning: Unary,
        operand: Expr,
    ) -> Expr {
        let ty = operand.ty.clone();
        let span = operator.anchor();
        if ty == Type::Error {
            return Expr::error(span, [operand]);
        }
        match meaning {
            Unary::Plus if ty.is_number() => operand,
            Unary::Minus if ty.is_number() => Expr::new(ExprKind::Negate, ty, span, [operand]),
            Unary::Not if ty == Type::Bool => Expr::new(ExprKind::Not, ty, span, [operand]),
            _ => {
                let operands = [operand];
                self.reject(self.bad_operands(operator, &operands), operands)
            }
        }
    }

    /// Arithmetic on numbers, order on numbers or chars, equality on scalars, logic on booleans.
    pub fn strict_binary<G: Grammar>(
        &mut self,
        operator: Node<G>,
        kind: ExprKind,
        operands: [Expr; 2],
    ) -> Expr {
        let span = operator.anchor();
        let [left, right] = &operands;
        if left.ty == Type::Error || right.ty == Type::Error {
            return Expr::error(span, operands);
        }
        let is_logical = matches!(kind, ExprKind::And | ExprKind::Or);
        if !is_logical && left.ty.is_number() && right.ty.is_number() {
            return Expr::on_numbers(kind, span, operands, Type::Bool);
        }
        if left.ty == right.ty && takes_two(&kind, &left.ty) {
            return Expr::new(kind, Type::Bool, span, operands);
        }
        let error = self.bad_operands(operator, &operands).hint(what_it_takes(&kind));
        self.reject(error, operands)
    }

    /// A value that must have exactly this type. `place` says what wants it.
    pub fn exactly(&mut self, value: Expr, wanted: &Type, span: Span, place: &str) -> Expr {
        if value.ty == *wanted || value.ty == Type::Error || *wanted == Type::Error {
            return value;
        }
        let mut error = self.mismatch(span, place, wanted, &value.ty);
        if *wanted == Type::Bool && value.ty.is_number() {
            error = error.hint("a number is not a truth value; compare it with 0");
        }
        self.reject(error, [value])
    }
}

/// Whether a binary operator makes a truth value of two values of this type, numbers apart.
fn takes_two(operator: &ExprKind, ty: &Type) -> bool {
    match operator {
        ExprKind::And | ExprKind::Or => *ty == Type::Bool,
        ExprKind::Compare(Relation::Eq | Relation::Ne) => ty.is_scalar(),
        ExprKind::Compare(_) => *ty == Type::Char,
        _ => false,
    }
}

fn what_it_takes(operator: &ExprKind) -> &'static str {
    match operator {
        ExprKind::And | ExprKind::Or => "it takes two truth values",
        ExprKind::Compare(Relation::Eq | Relation::Ne) => "it takes two single values of one type",
        ExprKind::Compare(_) => "it takes two numbers or two characters",
        _ => "it takes two numbers",
    }
}
