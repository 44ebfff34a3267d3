//! Checks calls and `return` statements against the function's declaration.

use tacvm_vm::Span;

use super::Checker;
use crate::syntax::{Grammar, Node};
use crate::text::diagnostic::{Diagnostic, counted, quote};
use crate::tree::{Expr, ExprKind, SymbolId, Type};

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

    /// The type of a parameter, and what a message calls its argument.
    pub fn parameter(&self, function: SymbolId, position: usize) -> (Type, String) {
        let place = format!("argument {} of {}", position + 1, quote(&self.symbol(function).name));
        (self.parameter_type(function, position), place)
    }

    /// Checks that a `return` has a value just if its function has a result. If both do, gives
    /// the type of the result, and what a message calls it.
    pub fn expected_result(
        &mut self,
        keyword: Span,
        value: Option<(&Expr, Span)>,
    ) -> Option<(Type, String)> {
        let function = self.symbol(self.scopes.function?);
        let name = quote(&function.name);
        let result = function.ty.clone();
        if result == Type::Error {
            return None;
        }
        if result == Type::Void {
            if let Some((value, span)) = value
                && value.ty != Type::Error
            {
                let message = format!("{name} has no result, so it cannot return a value");
                self.report(Diagnostic::error(span, message));
            }
            return None;
        }
        if value.is_none() {
            let message = format!("{name} must return {}", self.name_of(&result));
            self.report(Diagnostic::error(keyword, message));
            return None;
        }
        Some((result, format!("the result of {name}")))
    }

    pub fn parameter_type(&self, function: SymbolId, position: usize) -> Type {
        self.symbol(self.symbol(function).parameters[position]).ty.clone()
    }
}
