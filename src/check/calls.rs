//! Checks calls and `return` statements against the function's declaration.

use tacvm_vm::Span;

use super::Checker;
use crate::syntax::{Grammar, Node};
use crate::text::diagnostic::{Diagnostic, counted, quote};
use crate::tree::{Expr, ExprKind, SymbolId, Type};

/// The value of a `return` statement.
pub(crate) struct Returned<'a> {
    pub ty: &'a Type,
    /// Where an error about it is reported.
    pub span: Span,
}

/// What an argument or a returned value must be.
pub(crate) struct Wanted {
    pub ty: Type,
    /// What a message calls the value, such as "argument 1 of `f`".
    pub purpose: String,
}

impl Checker<'_> {
    /// The function that a call names, if it takes that many arguments.
    pub fn callee<G: Grammar>(&mut self, name: Node<G>, arguments: usize) -> Option<SymbolId> {
        let id = self.function(name)?;
        let function = self.symbol(id);
        if function.has_unknown_parameters {
            return None;
        }
        let wanted = function.parameters.len();
        if arguments == wanted {
            return Some(id);
        }
        let how = if arguments < wanted { "few" } else { "many" };
        let message = format!("too {how} arguments: {} takes {wanted}", quote(&function.name));
        let label = format!("called with {}", counted(arguments, "argument"));
        let error = Diagnostic::error(name.span(), message).label(label);
        self.report(self.with_declaration(error, id));
        None
    }

    pub fn call(&self, function: SymbolId, span: Span, arguments: Vec<Expr>) -> Expr {
        Expr::new(ExprKind::Call(function), self.symbol(function).ty.clone(), span, arguments)
    }

    /// What the argument for a parameter must be.
    pub fn parameter(&self, function: SymbolId, position: usize) -> Wanted {
        let purpose =
            format!("argument {} of {}", position + 1, quote(&self.symbol(function).name));
        Wanted { ty: self.parameter_type(function, position), purpose }
    }

    /// Checks that a `return` has a value just if its function has a result. If both do, gives
    /// what the value must be.
    pub fn expected_result(&mut self, keyword: Span, value: Option<Returned>) -> Option<Wanted> {
        let function = self.symbol(self.scopes.function?);
        let name = quote(&function.name);
        let result = function.ty.clone();
        if result == Type::Error {
            return None;
        }
        if result == Type::Void {
            if let Some(value) = value
                && *value.ty != Type::Error
            {
                let message = format!("{name} has no result, so it cannot return a value");
                self.report(Diagnostic::error(value.span, message));
            }
            return None;
        }
        if value.is_none() {
            let message = format!("{name} must return {}", self.name_of(&result));
            self.report(Diagnostic::error(keyword, message));
            return None;
        }
        Some(Wanted { ty: result, purpose: format!("the result of {name}") })
    }

    pub fn parameter_type(&self, function: SymbolId, position: usize) -> Type {
        self.symbol(self.symbol(function).parameters[position]).ty.clone()
    }
}
