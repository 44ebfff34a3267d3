//! Types: how they are written, and when one suits another.
//!
//! An array of several dimensions is an array of arrays: `integer[2][3]` is two arrays of three
//! integers. A parameter may leave sizes open, as in `integer[][3]`.

use super::{Node, Rule, Snupl};
use crate::languages::c_types::c_name;
use crate::syntax::MAX_NESTING;
use crate::text::diagnostic::Diagnostic;
use crate::tree::{SymbolKind, Type};

impl Snupl<'_> {
    /// `type_name = ("integer" | "char" | "boolean") dimension*`
    ///
    /// `declared` is the kind of symbol that is to have the type.
    pub(super) fn written_type(&mut self, written: Node, declared: SymbolKind) -> Type {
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

    /// `dimension = "[" number? "]"`
    fn dimension(&mut self, dimension: Node, element: Type, declared: SymbolKind) -> Type {
        let Some(number) = dimension.find(Rule::number) else {
            if declared == SymbolKind::Parameter {
                return Type::array_of(element, None);
            }
            let message = "only a parameter can leave an array's size open";
            self.checker.report(Diagnostic::error(dimension.end(), message));
            return Type::Error;
        };
        if let Ok(size) = number.text().parse::<i32>()
            && size > 0
        {
            return Type::array_of(element, Some(size as u32));
        }
        let message = format!("an array's size must be from 1 to {}", i32::MAX);
        self.checker.report(Diagnostic::error(number.span(), message));
        Type::Error
    }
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

/// A type as SnuPL/1 writes it.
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
        Type::Bool => "boolean",
        other => c_name(other),
    };
    format!("{base}{dimensions}")
}
