//! Functions and variables.
//!
//! A declaration adds its name to the current scope even when it is wrong, so that the uses of
//! the name cause no further errors.

use super::conversions::unshared;
use super::{Node, Porygon, Rule};
use crate::languages::c_types::c_name;
use crate::text::diagnostic::{Diagnostic, quote};
use crate::tree::{Function, StmtKind, SymbolId, SymbolKind, Type};

impl Porygon<'_> {
    /// `function = type_name name "(" (parameter ("," parameter)*)? ")" block`
    pub(super) fn function(&mut self, node: Node) -> Function {
        let name = node.get(Rule::name);
        let parameters = node.get(Rule::parameters);
        let block = node.get(Rule::block);
        let result = written_type(node);
        let is_header_broken = parameters.is_broken() || !block.text().starts_with('{');
        let symbol = if is_header_broken {
            self.checker.declare_broken_function(name, result.clone())
        } else {
            self.checker.declare(name, SymbolKind::Function, result.clone())
        };

        self.has_return = false;
        self.checker.enter_function(symbol);
        for parameter in parameters.children() {
            self.parameter(parameter, SymbolKind::Parameter);
        }
        let body = self.statements(block);
        self.checker.leave_function(node.span());

        let is_main = name.text() == "main";
        if is_main && !is_header_broken && parameters.find(Rule::parameter).is_some() {
            self.checker.report(Diagnostic::error(name.span(), "`main` cannot have parameters"));
        }
        let has_result = result != Type::Void;
        if has_result && !self.has_return && !self.has_syntax_errors {
            let result = self.checker.name_of(&result);
            let message =
                format!("{} must return {result}, but has no `return`", quote(name.text()));
            let error = Diagnostic::error(block.end(), message);
            self.checker.report(error.hint("add one, or declare the function `void`"));
        }
        Function {
            symbol,
            body,
            extent: node.extent(),
            end: Some(block.end()),
            must_return: has_result && !is_main,
        }
    }

    /// `parameter = type_name name`
    ///
    /// The variable of a `for` is written in the same way.
    pub(super) fn parameter(&mut self, node: Node, kind: SymbolKind) -> SymbolId {
        let ty = if node.is_broken() { Type::Error } else { self.value_type(node) };
        self.checker.declare(node.get(Rule::name), kind, ty)
    }

    /// `variable = type_name name ("[" "]")? ("=" (list | operation))? ";"`
    pub(super) fn variable(&mut self, node: Node) -> StmtKind {
        let name = node.get(Rule::name);
        let mut ty = self.value_type(node);
        if node.find(Rule::brackets).is_some() {
            ty = Type::array_of(ty, None);
        }
        let variable = self.checker.declare(name, SymbolKind::Variable, ty.clone());
        let is_local = self.checker.symbol(variable).depth > 0;
        if is_local {
            self.unset.insert(variable);
        }

        let initialiser = node.after(Rule::equals);
        if !initialiser.exists() {
            return StmtKind::Declare { variable, value: None };
        }
        let purpose = format!("the value for {}", quote(name.text()));
        let value = unshared(self.stored(initialiser, &ty, &purpose));
        // The variable has a value only after its initialiser, so `int x = x;` is an error.
        self.unset.remove(&variable);
        self.checker.scopes.symbols[variable].visible_from = node.span().end;
        StmtKind::Declare { variable, value: Some(value) }
    }

    /// Declares the name of a variable or a table with a syntax error, as one that suits any use.
    pub(super) fn broken_declaration(&mut self, node: Node) {
        let name = node.get(Rule::name);
        if self.checker.scopes.function.is_none() {
            // This may as well be the start of a function.
            self.checker.excuse(name.text());
        } else if self.checker.scopes.lookup_here(name.text()).is_none() {
            self.checker.declare(name, SymbolKind::Variable, Type::Error);
        }
    }

    /// The type that a declaration begins with, which cannot be `void`.
    pub(super) fn value_type(&mut self, declaration: Node) -> Type {
        let ty = written_type(declaration);
        if ty != Type::Void {
            return ty;
        }
        let name = declaration.get(Rule::name);
        let message = format!("{} cannot be `void`", quote(name.text()));
        let error = Diagnostic::error(name.span(), message);
        self.checker.report(error.hint("only a function's result can be `void`"));
        Type::Error
    }
}

/// `type_name = "int" | "float" | "bool" | "char" | "string" | "void"`
fn written_type(declaration: Node) -> Type {
    let written = declaration.get(Rule::type_name).text();
    for ty in [Type::Int, Type::Float, Type::Bool, Type::Char, Type::Text, Type::Void] {
        if c_name(&ty) == written {
            return ty;
        }
    }
    Type::Error
}
