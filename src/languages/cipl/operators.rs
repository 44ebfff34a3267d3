//! What each operator of C-IPL means. How tightly it binds is in [`super::grammar`].

use crate::tree::{Arithmetic, ExprKind, Relation};

/// `=` and the list operators are not here, because each has checks of its own.
pub(super) fn binary(symbol: &str) -> ExprKind {
    match symbol {
        "+" => ExprKind::Arithmetic(Arithmetic::Add),
        "-" => ExprKind::Arithmetic(Arithmetic::Sub),
        "*" => ExprKind::Arithmetic(Arithmetic::Mul),
        "/" => ExprKind::Arithmetic(Arithmetic::Div),
        "==" => ExprKind::Compare(Relation::Eq),
        "!=" => ExprKind::Compare(Relation::Ne),
        "<" => ExprKind::Compare(Relation::Lt),
        "<=" => ExprKind::Compare(Relation::Le),
        ">" => ExprKind::Compare(Relation::Gt),
        ">=" => ExprKind::Compare(Relation::Ge),
        "&&" => ExprKind::And,
        "||" => ExprKind::Or,
        _ => ExprKind::Error,
    }
}
