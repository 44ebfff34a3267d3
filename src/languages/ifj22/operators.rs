//! What each operator of IFJ22 means. How tightly it binds is in [`super::grammar`].

use crate::tree::{Arithmetic, ExprKind, Relation};

pub(super) fn binary(symbol: &str) -> ExprKind {
    match symbol {
        "+" => ExprKind::Arithmetic(Arithmetic::Add),
        "-" => ExprKind::Arithmetic(Arithmetic::Sub),
        "*" => ExprKind::Arithmetic(Arithmetic::Mul),
        "/" => ExprKind::Arithmetic(Arithmetic::Div),
        "." => ExprKind::Concat,
        "===" => ExprKind::Compare(Relation::Eq),
        "!==" => ExprKind::Compare(Relation::Ne),
        "<" => ExprKind::Compare(Relation::Lt),
        "<=" => ExprKind::Compare(Relation::Le),
        ">" => ExprKind::Compare(Relation::Gt),
        ">=" => ExprKind::Compare(Relation::Ge),
        _ => ExprKind::Error,
    }
}
