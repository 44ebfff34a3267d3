//! `x == 4;` or `x + 1;`: a statement, or a clause of a `for`, that only computes a value.

use super::text::Rest;
use super::{Checked, division, walk};
use crate::languages::Language;
use crate::text::diagnostic::{Diagnostic, Diagnostics};
use crate::tree::{Expr, ExprKind, Kinds, Relation, Stmt, StmtKind, Type, Typing};

pub(super) fn check(checked: &Checked, statement: &Stmt, diagnostics: &mut Diagnostics) {
    match &statement.kind {
        StmtKind::Evaluate(value) if statement.extent.is_some() => {
            check_dropped(checked, value, "this statement has no effect", diagnostics);
        }
        StmtKind::Loop { start, step, .. } => {
            for clause in [start, step].into_iter().flatten() {
                check_dropped(checked, clause, "this part of the `for` has no effect", diagnostics);
            }
        }
        _ => {}
    }
}

fn check_dropped(checked: &Checked, value: &Expr, message: &str, diagnostics: &mut Diagnostics) {
    if value.has_effects || has_own_warning(checked, value) {
        return;
    }
    let mut is_idle = true;
    walk::parts(value, &mut |part| {
        if !only_computes(part) || stops_program(checked, part) {
            is_idle = false;
        }
    });
    if is_idle {
        diagnostics.push(Diagnostic::warning(value.extent, message).hint(hint(checked, value)));
    }
}

/// C-IPL says more about `x : l;`, `!l;`, `++x;` and `--x;` than could be said here.
fn has_own_warning(checked: &Checked, value: &Expr) -> bool {
    if checked.language != Language::Cipl {
        return false;
    }
    if matches!(value.kind, ExprKind::Cons | ExprKind::Tail) {
        return true;
    }
    let rest = Rest::at(checked.source, value.extent.start);
    let is_signed_name = matches!(value.kind, ExprKind::Variable(_) | ExprKind::Negate);
    let starts_with_two = |sign| rest.after(sign).and_then(|rest| rest.after(sign)).is_some();
    is_signed_name && (starts_with_two("+") || starts_with_two("-"))
}

fn only_computes(part: &Expr) -> bool {
    use ExprKind::*;
    let is_constant = matches!(part.kind, Int(_) | Float(_) | Long(_) | Double(_) | Text(_) | Nil);
    let is_place = matches!(part.kind, Variable(_) | Either | Index | Column | Slice | Dimension);
    let is_arithmetic = matches!(part.kind, Convert | Negate | Arithmetic(_) | Concat);
    let is_logic = matches!(part.kind, Compare(_) | Not | And | Or | Coalesce);
    let is_on_list = matches!(part.kind, Cons | Head | Tail);
    is_constant || is_place || is_arithmetic || is_logic || is_on_list
}

/// Whether it looks set to end in a fault, which is an effect.
fn stops_program(checked: &Checked, part: &Expr) -> bool {
    if division::divides_by_zero(checked, part) {
        return true;
    }
    let Typing::Dynamic(rules) = checked.tree.typing else { return false };
    let has_operand = |kinds: Kinds| part.operands.iter().any(|each| each.ty.kinds().may_be(kinds));
    let uses_comparison = part.operands.iter().any(|operand| operand.ty == Type::Bool);
    let mixes_kinds = match part.kind {
        ExprKind::Variable(_) => return part.ty.kinds().may_be(Kinds::UNSET),
        ExprKind::Compare(Relation::Eq | Relation::Ne) => false,
        ExprKind::Compare(_) if has_operand(Kinds::BOOL) => return true,
        ExprKind::Compare(_) => has_operand(Kinds::TEXT) && has_operand(Kinds::NUMBER),
        ExprKind::Arithmetic(_) => return uses_comparison || has_operand(Kinds::TEXT),
        ExprKind::Concat => has_operand(Kinds::NUMBER),
        _ => false,
    };
    uses_comparison || (mixes_kinds && !rules.converts_texts)
}

fn hint(checked: &Checked, value: &Expr) -> String {
    if matches!(value.kind, ExprKind::Compare(Relation::Eq)) {
        let equals = checked.source.slice(value.span);
        return format!("`{equals}` only compares; to assign, write `=`");
    }
    "its value is dropped; assign it to a variable, or remove it".to_owned()
}
