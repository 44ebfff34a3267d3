//! What each operator of SnuPL means. How tightly it binds is in [`super::grammar`].

use crate::check::Unary;
use crate::tree::{Arithmetic, ExprKind, Relation};

pub(super) fn binary(symbol: &str) -> ExprKind {
    match symbol {
        "+" => ExprKind::Arithmetic(Arithmetic::Add),
        "-" => ExprKind::Arithmetic(Arithmetic::Sub),
        "*" => ExprKind::Arithmetic(Arithmetic::Mul),
        "/" => ExprKind::Arithmetic(Arithmetic::Div),
        "=" => ExprKind::Compare(Relation::Eq),
        "#" => ExprKind::Compare(Relation::Ne),
        "<" => ExprKind::Compare(Relation::Lt),
        "<=" => ExprKind::Compare(Relation::Le),
        ">" => ExprKind::Compare(Relation::Gt),
        ">=" => ExprKind::Compare(Relation::Ge),
        "&&" => ExprKind::And,
        "||" => ExprKind::Or,
        _ => ExprKind::Error,
    }
}

pub(super) fn unary(symbol: &str) -> Unary {
    match symbol {
        "!" => Unary::Not,
        "+" => Unary::Plus,
        _ => Unary::Minus,
    }
}
