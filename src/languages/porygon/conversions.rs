//! How a value is made to fit the variable, parameter or result that takes it.
//!
//! The only conversion is from int to float, of one value or of a whole array. Throughout,
//! `purpose` is what a message calls the value, such as "an element".

use tacvm_vm::Span;

use super::{Node, Porygon, Rule};
use crate::text::diagnostic::Diagnostic;
use crate::tree::{Expr, ExprKind, Type};

impl Porygon<'_> {
    /// Checks an expression or a list that is stored as a `wanted`.
    pub(super) fn stored(&mut self, node: Node, wanted: &Type, purpose: &str) -> Expr {
        if node.rule() != Rule::list {
            let value = self.expression(node);
            return self.fitted(value, wanted, node.span(), purpose);
        }
        if wanted.is_scalar() {
            let wanted = self.checker.name_of(wanted);
            let message = format!("{purpose} must be {wanted}, but this is a list");
            let error = Diagnostic::error(node.span(), message)
                .hint("an array is declared with `[]` after its name");
            return self.checker.reject(error, []);
        }
        self.constants(node, wanted)
    }

    /// `constants = constant ("," constant)*`
    ///
    /// They are the inside of a list or a column, and become an array of type `ty`.
    pub(super) fn constants(&mut self, list: Node, ty: &Type) -> Expr {
        let mut elements = Vec::new();
        for constant in list.children() {
            elements.push(self.stored(constant, ty.element(), "an element"));
        }
        Expr::new(ExprKind::Elements, ty.clone(), list.span(), elements)
    }

    /// The value as a `wanted`. If it does not fit, the error is at `span`.
    pub(super) fn fitted(&mut self, value: Expr, wanted: &Type, span: Span, purpose: &str) -> Expr {
        let are_arrays = value.ty.is_array() && wanted.is_array();
        let elements_widen = are_arrays && widens(value.ty.element(), wanted.element());
        if widens(&value.ty, wanted) || elements_widen {
            return value.converted(wanted);
        }
        if widens(wanted, &value.ty) {
            let error = self.checker.mismatch(span, purpose, wanted, &value.ty);
            let hint = "an int converts to a float, but a float never converts to an int";
            return self.checker.reject(error.hint(hint), [value]);
        }
        self.checker.exactly(value, wanted, span, purpose)
    }
}

/// Copies an array that something else may refer to. Arrays are values: after `a = b`, a change
/// to `b` must not show in `a`.
pub(super) fn unshared(value: Expr) -> Expr {
    let is_new = matches!(value.kind, ExprKind::Slice | ExprKind::Convert | ExprKind::Elements);
    if is_new || !value.ty.is_array() {
        return value;
    }
    Expr::new(ExprKind::Copy, value.ty.clone(), value.span, [value])
}

fn widens(from: &Type, to: &Type) -> bool {
    *from == Type::Int && *to == Type::Float
}
