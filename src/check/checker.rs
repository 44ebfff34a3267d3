//! The state that a front end checks with, and the checks of declarations and types.
//!
//! A check that fails reports its error and still gives a result, so that checking can go on.

use rustc_hash::FxHashSet;
use tacvm_vm::Span;

use super::Scopes;
use super::names::Undeclared;
use crate::syntax::{Grammar, Node, SyntaxTree};
use crate::text::diagnostic::{Diagnostic, Diagnostics, quote};
use crate::tree::{Expr, ExprKind, Origin, Symbol, SymbolId, SymbolKind, Type};

pub(crate) struct Checker<'a> {
    pub scopes: &'a mut Scopes,
    pub diagnostics: &'a mut Diagnostics,
    /// The exit status for the errors that come next, in a language that has one for each kind.
    pub status: Option<u8>,
    /// How the language writes a type.
    type_name: fn(&Type) -> String,
    /// Reported at the end, when it is known whether they are declared further down.
    pub(super) undeclared: Vec<Undeclared>,
    /// Names whose declaration was refused, so that their uses are no further errors.
    pub(super) excused: FxHashSet<String>,
}

/// The origin of the symbol that this name declares.
pub(crate) fn origin_of<G: Grammar>(name: Node<G>) -> Origin {
    if name.exists() { Origin::Declared(name.span()) } else { Origin::Nameless }
}

impl<'a> Checker<'a> {
    pub fn new(
        type_name: fn(&Type) -> String,
        scopes: &'a mut Scopes,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        Self {
            scopes,
            diagnostics,
            status: None,
            type_name,
            undeclared: Vec::new(),
            excused: FxHashSet::default(),
        }
    }

    /// Keeps quiet about the names that a syntax error may have kept from being declared.
    pub fn excuse_lost_names<G: Grammar>(&mut self, syntax: &SyntaxTree<G>) {
        for name in syntax.lost_names() {
            self.excuse(name);
        }
    }

    /// Makes a function whose header has a syntax error. Calls cannot be checked against such a
    /// header, so they find no function, and are excused.
    pub fn declare_broken_function<G: Grammar>(&mut self, name: Node<G>, result: Type) -> SymbolId {
        self.excuse(name.text());
        self.scopes.add_hidden(name.text(), origin_of(name), SymbolKind::Function, result)
    }

    pub fn report(&mut self, mut diagnostic: Diagnostic) {
        if diagnostic.status.is_none() {
            diagnostic.status = self.status;
        }
        self.diagnostics.push(diagnostic);
    }

    /// Reports an error, and returns an expression that causes no further one.
    pub fn reject(&mut self, error: Diagnostic, operands: impl Into<Vec<Expr>>) -> Expr {
        let span = error.span.unwrap_or_default();
        self.report(error);
        Expr::error(span, operands)
    }

    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.scopes.symbols[id]
    }

    /// A type as this language writes it, in backquotes.
    pub fn name_of(&self, ty: &Type) -> String {
        format!("`{}`", (self.type_name)(ty))
    }

    /// Declares a name, unless its scope has it already. Then the first declaration stands.
    pub fn declare<G: Grammar>(&mut self, name: Node<G>, kind: SymbolKind, ty: Type) -> SymbolId {
        let text = name.text();
        let origin = origin_of(name);
        let Some(first) = self.scopes.lookup_here(text) else {
            if !name.exists() {
                return self.scopes.add_hidden(text, origin, kind, ty);
            }
            return self.scopes.declare(text, origin, kind, ty);
        };
        let how = if self.symbol(first).origin == Origin::Predefined {
            "predefined"
        } else {
            "already declared in this scope"
        };
        let error = Diagnostic::error(name.span(), format!("{} is {how}", quote(text)));
        self.report(self.with_declaration(error.label("declared again here"), first));
        self.scopes.add_hidden(text, origin, kind, ty)
    }

    /// Declares a function that the language provides, unless an earlier entry of a REPL has.
    pub fn predefine(&mut self, name: &str, parameters: &[Type], result: Type) -> SymbolId {
        if let Some(earlier) = self.scopes.predefined(name) {
            return earlier;
        }
        let function = self.scopes.declare(name, Origin::Predefined, SymbolKind::Function, result);
        self.enter_function(function);
        for ty in parameters {
            self.scopes.add_hidden("", Origin::Predefined, SymbolKind::Parameter, ty.clone());
        }
        // Its parameters have no names, so their scope covers no text.
        self.leave_function(Span::default());
        function
    }

    /// Opens the scope of a function's parameters and body.
    pub fn enter_function(&mut self, function: SymbolId) {
        self.scopes.function = Some(function);
        self.scopes.enter();
    }

    pub fn leave_function(&mut self, extent: Span) {
        self.scopes.leave(extent);
        self.scopes.function = None;
    }

    /// A 32-bit constant from its digits.
    pub fn int_constant<G: Grammar>(&mut self, digits: Node<G>) -> Expr {
        self.constant_in_range(digits.text(), digits)
    }

    /// A 32-bit constant from the digits after a minus sign. The least int fits only with its sign.
    pub fn negative_int_constant<G: Grammar>(&mut self, digits: Node<G>) -> Expr {
        self.constant_in_range(&format!("-{}", digits.text()), digits)
    }

    /// The constant that `number` spells, or an error at its `digits` if it does not fit.
    fn constant_in_range<G: Grammar>(&mut self, number: &str, digits: Node<G>) -> Expr {
        if let Ok(value) = number.parse::<i32>() {
            return Expr::leaf(ExprKind::Int(value), Type::Int, digits.span());
        }
        let int = self.name_of(&Type::Int);
        let message = format!("the number {} is too large for {int}", quote(digits.text()));
        let hint = format!("the largest is {}", i32::MAX);
        self.reject(Diagnostic::error(digits.span(), message).hint(hint), [])
    }

    /// The error for a value of the wrong type. `place` says what wanted it.
    pub fn mismatch(&self, span: Span, place: &str, wanted: &Type, found: &Type) -> Diagnostic {
        let wanted = self.name_of(wanted);
        let found = self.name_of(found);
        Diagnostic::error(span, format!("{place} must be {wanted}, but this is {found}"))
    }

    /// The error for an operator that does not take the types of its operands.
    pub fn bad_operands<G: Grammar>(&self, operator: Node<G>, operands: &[Expr]) -> Diagnostic {
        let types: Vec<String> = operands.iter().map(|operand| self.name_of(&operand.ty)).collect();
        let message =
            format!("{} cannot be applied to {}", quote(operator.text()), types.join(" and "));
        let mut error = Diagnostic::error(operator.anchor(), message);
        // With one operand, it is plain which has the type.
        if operands.len() > 1 {
            for (operand, ty) in operator.children().zip(types) {
                error = error.related(operand.span(), ty);
            }
        }
        error
    }

    /// Points a diagnostic at the declaration of a symbol, if it has one in the text.
    pub fn with_declaration(&self, diagnostic: Diagnostic, id: SymbolId) -> Diagnostic {
        match self.symbol(id).declaration() {
            Some(span) => diagnostic.related(span, "declared here"),
            None => diagnostic,
        }
    }
}
