//! `1 < x < 3`, which compares the result of `1 < x` with 3. Brackets around `1 < x` silence it.

use tacvm_vm::Span;

use super::Checked;
use super::constant::{unconverted, whole_number};
use super::text::Rest;
use crate::text::diagnostic::{Diagnostic, Diagnostics};
use crate::tree::{Expr, ExprKind, Kinds, Relation, Type};

pub(super) fn check(checked: &Checked, second: &Expr, diagnostics: &mut Diagnostics) {
    let Some(first) = link_before(checked, second) else { return };
    // A longer chain is one slip, which is reported at its start.
    if link_before(checked, first).is_some() {
        return;
    }
    let warning = Diagnostic::warning(second.span, "comparisons do not chain")
        .label("this compares the result of the comparison before it")
        .hint(hint(checked, first, second));
    diagnostics.push(warning);
}

/// The comparison that `second` looks as if it continues.
fn link_before<'a>(checked: &Checked, second: &'a Expr) -> Option<&'a Expr> {
    let ExprKind::Compare(second_relation) = second.kind else { return None };
    let first = unconverted(&second.operands[0]);
    let ExprKind::Compare(first_relation) = first.kind else { return None };

    // `a < b == c < d` is a usual way to compare two truth values.
    if is_equality(first_relation) != is_equality(second_relation) {
        return None;
    }
    if is_equality(second_relation) && wants_truth(&first.operands[1], &second.operands[1]) {
        return None;
    }
    // IFJ22 without BOOLTHEN has its own warning for any use of a comparison's result.
    if checked.is_dynamic() && first.ty == Type::Bool {
        return None;
    }
    let is_in_brackets = Rest::at(checked.source, first.extent.end).after(")").is_some();
    if is_in_brackets { None } else { Some(first) }
}

fn is_equality(relation: Relation) -> bool {
    matches!(relation, Relation::Eq | Relation::Ne)
}

/// Whether `… == middle == last` makes sense only as it is read, as in `a == b == true`.
fn wants_truth(middle: &Expr, last: &Expr) -> bool {
    let is_constant = matches!(last.kind, ExprKind::Int(_));
    middle.ty.is_list() || (is_truth(last) && (is_constant || !is_truth(middle)))
}

fn is_truth(value: &Expr) -> bool {
    value.ty == Type::Bool || value.ty == Type::Dynamic(Kinds::BOOL)
}

/// It has the program's own words, if they are few.
fn hint(checked: &Checked, first: &Expr, second: &Expr) -> String {
    const LONGEST: usize = 40;

    let whole = checked.source.slice(second.extent);
    if whole.len() > LONGEST || whole.contains(char::is_control) || second.has_effects {
        return "make two comparisons, and join them with `&&`".to_owned();
    }
    let left = checked.source.slice(first.extent);
    // Split in two, `x == 1 != 0` would compare two constants.
    if whole_number(unconverted(&first.operands[1])).is_some() {
        let rest = checked.source.slice(Span { start: first.extent.end, end: second.extent.end });
        return format!("if that is meant, write `({left}){rest}`");
    }
    let right = checked.source.slice(Span { start: first.span.end, end: second.extent.end });
    format!("write `{left} && {}`", right.trim_start())
}
