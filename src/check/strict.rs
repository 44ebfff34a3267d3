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
        let (ty, span) = (operand.ty.clone(), operator.anchor());
        match (meaning, &ty) {
            (_, Type::Error) => Expr::error(span, [operand]),
            (Unary::Plus, Type::Int | Type::Float) => operand,
            (Unary::Minus, Type::Int | Type::Float) => {
                Expr::new(ExprKind::Negate, ty, span, [operand])
            }
            (Unary::Not, Type::Bool) => Expr::new(ExprKind::Not, ty, span, [operand]),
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
        let [left, right] = [&operands[0].ty, &operands[1].ty];
        let (fits, hint) = match kind {
            _ if *left == Type::Error || *right == Type::Error => {
                return Expr::error(span, operands);
            }
            ExprKind::And | ExprKind::Or => {
                (*left == Type::Bool && *right == Type::Bool, "it takes two truth values")
            }
            _ if left.is_number() && right.is_number() => {
                return Expr::on_numbers(kind, span, operands, Type::Bool);
            }
            ExprKind::Compare(Relation::Eq | Relation::Ne) => {
                (left == right && left.is_scalar(), "it takes two single values of one type")
            }
            ExprKind::Compare(_) => (
                *left == Type::Char && *right == Type::Char,
                "it takes two numbers or two characters",
            ),
            _ => (false, "it takes two numbers"),
        };
        if fits {
            return Expr::new(kind, Type::Bool, span, operands);
        }
        self.reject(self.bad_operands(operator, &operands).hint(hint), operands)
    }

    /// A value that must have exactly this type. `place` says what wants it.
    pub fn exactly(&mut self, value: Expr, wanted: &Type, span: Span, place: &str) -> Expr {
        if value.ty == *wanted || [&value.ty, wanted].contains(&&Type::Error) {
            return value;
        }
        let hint = (*wanted == Type::Bool && value.ty.is_number())
            .then_some("a number is not a truth value; compare it with 0");
        self.reject(self.mismatch(span, place, wanted, &value.ty).maybe_hint(hint), [value])
    }
}
