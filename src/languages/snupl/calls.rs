//! Calls, as statements and in expressions.

use tacvm_vm::Span;

use super::expressions::error_span;
use super::predefined::ANY_ARRAY;
use super::types::{fits, widened};
use super::{Node, Rule, Snupl};
use crate::check::Wanted;
use crate::text::diagnostic::Diagnostic;
use crate::tree::{Expr, ExprKind, StmtKind, SymbolId, Type};

impl Snupl<'_> {
    /// `call = name "(" (expression ("," expression)*)? ")"`
    ///
    /// A call that writes becomes a [`StmtKind::Write`], and any other a [`StmtKind::Evaluate`].
    pub(super) fn call(&mut self, node: Node) -> StmtKind {
        let name = node.get(Rule::name);
        let arguments = node.get(Rule::arguments);
        let mut values = Vec::new();
        for argument in arguments.children() {
            values.push(self.expression(argument));
        }
        let is_constant = self.refuse_constant(name, "called");
        let callee = if is_constant { None } else { self.checker.callee(name, values.len()) };
        let Some(function) = callee else {
            return StmtKind::Evaluate(Expr::error(name.span(), values).covering(node.extent()));
        };
        let mut passed = Vec::new();
        for (position, (argument, value)) in arguments.children().zip(values).enumerate() {
            let value = widened(value, &self.checker.parameter_type(function, position));
            self.check_argument(function, position, &value.ty, error_span(argument));
            passed.push(value);
        }

        let statement = match self.predefined.get(&function) {
            Some(routine) => routine.expand(passed, name.span()),
            None => StmtKind::Evaluate(self.checker.call(function, name.span(), passed)),
        };
        match statement {
            StmtKind::Evaluate(value) => StmtKind::Evaluate(value.covering(node.extent())),
            output => output,
        }
    }

    /// A call inside an expression.
    pub(super) fn call_for_value(&mut self, node: Node) -> Expr {
        match self.call(node) {
            StmtKind::Evaluate(value) => value,
            // Output is void like a procedure's call, so whatever wants its value reports it.
            _ => Expr::leaf(ExprKind::Error, Type::Void, node.span()),
        }
    }

    fn check_argument(&mut self, function: SymbolId, position: usize, found: &Type, span: Span) {
        let Wanted { ty: wanted, purpose } = self.checker.parameter(function, position);
        if wanted == ANY_ARRAY {
            if !found.is_array() && *found != Type::Error {
                let found = self.checker.name_of(found);
                let message = format!("{purpose} must be an array, but this is {found}");
                self.checker.report(Diagnostic::error(span, message));
            }
            return;
        }
        if fits(found, &wanted) {
            return;
        }
        let mut error = self.checker.mismatch(span, &purpose, &wanted, found);
        if wanted == Type::Char && *found.element() == Type::Char {
            error = error.hint("a character is in single quotes: 'x'");
        }
        let is_predefined = self.predefined.contains_key(&function);
        let is_write_int = is_predefined && &*self.checker.symbol(function).name == "WriteInt";
        if is_write_int && *found == Type::Long {
            error = error.hint("use `WriteLong`");
        }
        self.checker.report(error);
    }
}
