//! Types: how they are written, and when one suits another.
//!
//! An array of several dimensions is an array of arrays: `integer[2][3]` is two arrays of three
//! integers. A parameter may leave sizes open, as in `integer[][3]`.

use super::{Node, Rule, Snupl};
use crate::languages::c_types::c_name;
use crate::syntax::MAX_NESTING;
use crate::text::diagnostic::Diagnostic;
use crate::tree::{Expr, SymbolKind, Type};

impl Snupl<'_> {
    /// `type_name = ("integer" | "longint" | "char" | "boolean") dimension*`
    ///
    /// `declared` is the kind of symbol that is to have the type.
    pub(super) fn written_type(&mut self, written: Node, declared: SymbolKind) -> Type {
        if written.is_broken() {
            return Type::Error;
        }
        let dimensions: Vec<Node> = written.all(Rule::dimension).collect();
        if declared == SymbolKind::Function && !dimensions.is_empty() {
            let error = Diagnostic::error(written.span(), "a function cannot return an array");
            self.checker.report(error.hint("pass an array for it to fill"));
            return Type::Error;
        }
        if let Some(excess) = dimensions.get(MAX_NESTING) {
            let message = format!("an array cannot have more than {MAX_NESTING} dimensions");
            self.checker.report(Diagnostic::error(excess.span(), message));
            return Type::Error;
        }

        let mut ty = match written.get(Rule::base_type).text() {
            "integer" => Type::Int,
            "longint" => Type::Long,
            "char" => Type::Char,
            "boolean" => Type::Bool,
            _ => Type::Error,
        };
        // The last dimension is the innermost array.
        for dimension in dimensions.into_iter().rev() {
            ty = self.dimension(dimension, ty, declared);
        }
        ty
    }

    /// `dimension = "[" (number | expression)? "]"`
    fn dimension(&mut self, dimension: Node, element: Type, declared: SymbolKind) -> Type {
        let Some(size) = dimension.children().next() else {
            // A string gives a constant its size.
            if matches!(declared, SymbolKind::Parameter | SymbolKind::Constant) {
                return Type::array_of(element, None);
            }
            let message = "only a parameter can leave an array's size open";
            self.checker.report(Diagnostic::error(dimension.end(), message));
            return Type::Error;
        };
        let Some(length) = self.size(size) else { return Type::Error };
        if length > 0 {
            return Type::array_of(element, Some(length as u32));
        }
        let message = format!("an array's size must be from 1 to {}", i32::MAX);
        self.checker.report(Diagnostic::error(size.span(), message));
        Type::Error
    }

    /// The value of a size, or 0 for a number that is too large. `None` if it is reported as wrong.
    fn size(&mut self, size: Node) -> Option<i32> {
        const PURPOSE: &str = "an array's size";
        if size.rule() == Rule::number {
            // Only SnuPL/1 has a bare number here. As 0, one that is too large gets the caller's
            // error, which names the range.
            return Some(size.text().parse().unwrap_or(0));
        }
        let value = self.expression(size);
        let value = self.checker.exactly(value, &Type::Int, size.span(), PURPOSE);
        if value.ty == Type::Error {
            return None;
        }
        Some(self.computed(&value, size.span(), PURPOSE)? as i32)
    }
}

/// An `integer` as a `longint`, where that is wanted. Any other value stays as it is.
pub(super) fn widened(value: Expr, wanted: &Type) -> Expr {
    if value.ty == Type::Int && *wanted == Type::Long { value.converted(wanted) } else { value }
}

/// Whether an argument suits a parameter. Each size that the parameter fixes must be the same.
pub(super) fn fits(mut argument: &Type, mut parameter: &Type) -> bool {
    while let Type::Array(element, size) = argument
        && let Type::Array(wanted_element, wanted_size) = parameter
    {
        if wanted_size.is_some() && size != wanted_size {
            return false;
        }
        argument = element;
        parameter = wanted_element;
    }
    argument == parameter || *argument == Type::Error || *parameter == Type::Error
}

/// A type as SnuPL writes it.
pub(super) fn type_name(mut ty: &Type) -> String {
    let mut dimensions = String::new();
    while let Type::Array(element, size) = ty {
        match size {
            Some(size) => dimensions += &format!("[{size}]"),
            None => dimensions += "[]",
        }
        ty = element;
    }
    let base = match ty {
        Type::Int => "integer",
        Type::Long => "longint",
        Type::Bool => "boolean",
        other => c_name(other),
    };
    format!("{base}{dimensions}")
}
