//! Places, which are what can be assigned to: a variable, an element, a slice or a column.

use super::conversions::unshared;
use super::{Node, Porygon, Rule};
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Expr, ExprKind, Type};

/// What a subscript selects, and what must stand between its brackets.
struct Selection {
    kind: ExprKind,
    result: Type,
    index_type: Type,
    /// What a message calls an index.
    purpose: &'static str,
}

impl Selection {
    /// For something that has no parts to select. Any index suits it, so no more errors follow.
    const WRONG: Self =
        Self { kind: ExprKind::Error, result: Type::Error, index_type: Type::Error, purpose: "" };
}

impl Porygon<'_> {
    /// `place "=" (list | operation)`
    pub(super) fn assignment(&mut self, equals: Node) -> Expr {
        let place = equals.left();
        let is_whole_variable = place.find(Rule::subscript).is_none();
        // To replace a whole variable is not to use it, so it needs no value yet.
        let mut target = if is_whole_variable {
            self.checker.variable(place.get(Rule::name))
        } else {
            self.place(place)
        };
        if let Some(error) = why_not_assignable(&target, equals) {
            target = self.checker.reject(error, [target]);
        }

        let purpose = format!("the value for {}", quote(place.text()));
        let mut value = self.stored(equals.right(), &target.ty, &purpose);
        // A slice or a column is overwritten element by element, which needs no copy.
        if is_whole_variable {
            value = unshared(value);
        }
        self.note_value_given(&target);

        let ty = if value.ty == Type::Error {
            Type::Error
        } else if target.ty.is_array() {
            Type::Void
        } else {
            target.ty.clone()
        };
        Expr::new(ExprKind::Assign, ty, equals.anchor(), [target, value])
    }

    /// Notes that `target`, if it is a variable, has a value from here on.
    pub(super) fn note_value_given(&mut self, target: &Expr) {
        if let ExprKind::Variable(variable) = target.kind {
            self.unset.remove(&variable);
        }
    }

    /// `place = name subscript*`
    pub(super) fn place(&mut self, node: Node) -> Expr {
        let name = node.get(Rule::name);
        let mut place = self.checker.variable(name);
        if let ExprKind::Variable(variable) = place.kind
            && self.unset.contains(&variable)
            && !self.checker.is_excused(name.text())
        {
            let message = format!("{} is used before it is given a value", quote(name.text()));
            let error = Diagnostic::error(name.span(), message);
            self.checker.report(error.hint("initialise it, assign it or read it first"));
            // Only the first such use is reported.
            self.unset.remove(&variable);
        }
        for subscript in node.all(Rule::subscript) {
            place = self.subscript(place, subscript);
        }
        place
    }

    /// `subscript = "[" expression (":" expression (":" expression)?)? "]"`
    fn subscript(&mut self, base: Expr, subscript: Node) -> Expr {
        let selection = self.selection(&base.ty, subscript);
        let mut operands = vec![base];
        for index in subscript.children() {
            let value = self.expression(index);
            let wanted = &selection.index_type;
            operands.push(self.checker.exactly(value, wanted, index.span(), selection.purpose));
        }
        if operands.iter().any(|operand| operand.ty == Type::Error) {
            return Expr::error(subscript.span(), operands);
        }
        Expr::new(selection.kind, selection.result, subscript.span(), operands)
    }

    /// What a subscript selects from a value of type `base`.
    fn selection(&mut self, base: &Type, subscript: Node) -> Selection {
        let is_slice = subscript.children().count() > 1;
        match base {
            Type::Array(..) if is_slice => Selection {
                kind: ExprKind::Slice,
                result: base.clone(),
                index_type: Type::Int,
                purpose: "a bound of a slice",
            },
            Type::Array(..) => Selection {
                kind: ExprKind::Index,
                result: base.element().clone(),
                index_type: Type::Int,
                purpose: "an index",
            },
            Type::Table(_, headings) if !is_slice => {
                let index = subscript.get(Rule::expression);
                self.check_column_name(index.inner(), headings);
                Selection {
                    kind: ExprKind::Column,
                    result: Type::array_of(base.element().clone(), None),
                    index_type: Type::Text,
                    purpose: "a column's name",
                }
            }
            Type::Error => Selection::WRONG,
            _ => {
                let verb = if is_slice { "sliced" } else { "subscripted" };
                let message = format!("{} cannot be {verb}", self.checker.name_of(base));
                self.checker.report(Diagnostic::error(subscript.span(), message));
                Selection::WRONG
            }
        }
    }
}

fn why_not_assignable(target: &Expr, equals: Node) -> Option<Diagnostic> {
    if matches!(target.ty, Type::Table(..)) {
        let error = Diagnostic::error(equals.anchor(), "a whole table cannot be assigned");
        return Some(error.hint("assign its columns: `t[\"name\"] = …`"));
    }
    if target.ty != Type::Error && is_part_of_slice(target) {
        let error = Diagnostic::error(equals.anchor(), "cannot assign through a slice");
        return Some(error.hint("a slice is a copy; subscript the array itself"));
    }
    None
}

/// Whether a subscript follows a slice, as in `a[1:3][0]`.
fn is_part_of_slice(mut place: &Expr) -> bool {
    while let Some(base) = place.operands.first() {
        if matches!(base.kind, ExprKind::Slice) {
            return true;
        }
        place = base;
    }
    false
}
