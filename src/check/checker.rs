//! The checks that all front ends share: declaring and finding names, and counting arguments.

use rustc_hash::{FxHashMap, FxHashSet};
use tacvm_vm::Span;

use super::Scopes;
use crate::syntax::{Grammar, Node};
use crate::text::diagnostic::{Diagnostic, Diagnostics, MAX_SHOWN, counted, quote, suggest_name};
use crate::tree::{Expr, ExprKind, Origin, Symbol, SymbolId, SymbolKind, Type};

pub(crate) struct Checker<'a> {
    pub scopes: &'a mut Scopes,
    pub diagnostics: &'a mut Diagnostics,
    /// The exit status for the errors that come next, in a language that has one for each kind.
    pub status: Option<u8>,
    /// How the language writes a type.
    type_name: fn(&Type) -> String,
    /// Reported at the end, when it is known whether they are declared further down.
    undeclared: Vec<(String, Diagnostic)>,
    /// Names whose declaration was refused, so that their uses are no further errors.
    excused: FxHashSet<String>,
}

/// What a name is used as. A hint offers only what could be used so.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Usage {
    Variable,
    Function,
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

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics
            .push(Diagnostic { status: diagnostic.status.or(self.status), ..diagnostic });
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
            let add = if name.exists() { Scopes::declare } else { Scopes::add_hidden };
            return add(self.scopes, text, origin, kind, ty);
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

    /// Declares a function that the language provides.
    pub fn predefine(&mut self, name: &str, parameters: &[Type], result: Type) -> SymbolId {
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

    /// Keeps quiet about a name that a refused declaration would have declared.
    pub fn excuse(&mut self, name: &str) {
        self.excused.insert(name.to_owned());
    }

    pub fn is_excused(&self, name: &str) -> bool {
        self.excused.contains(name)
    }

    /// The hint for an undeclared name: how this language says it, or what it is a misspelling of.
    pub fn hint_for<G: Grammar>(&self, name: Node<G>, usage: Usage) -> Option<String> {
        let (foreign, keywords) = match usage {
            Usage::Variable => (G::foreign_name(name.text()), G::VALUE_WORDS),
            Usage::Function => (G::foreign_function(name.text()), G::CALL_WORDS),
        };
        if foreign.is_some() || self.diagnostics.is_full() {
            return foreign.map(str::to_owned);
        }
        let mut candidates = keywords.to_vec();
        for symbol in self.scopes.visible_symbols() {
            if symbol.is_variable() == (usage == Usage::Variable) {
                candidates.push(&symbol.name);
            }
        }
        suggest_name(name.text(), candidates.into_iter())
    }

    /// Finds a name, or notes that it is undeclared.
    fn resolve<G: Grammar>(&mut self, name: Node<G>, usage: Usage) -> Option<SymbolId> {
        let found = self.scopes.lookup(name.text());
        if let Some(symbol) = found {
            self.scopes.note_use(symbol, name.span());
        }
        if found.is_none() && name.exists() && !self.is_excused(name.text()) {
            let mut error =
                Diagnostic::error(name.span(), format!("{} is not declared", quote(name.text())));
            if self.undeclared.len() >= MAX_SHOWN {
                self.report(error);
                return None;
            }
            error.hint = self.hint_for(name, usage);
            self.undeclared.push((name.text().to_owned(), error));
        }
        found
    }

    /// A name used as a variable.
    pub fn variable<G: Grammar>(&mut self, name: Node<G>) -> Expr {
        let Some(id) = self.resolve(name, Usage::Variable) else {
            return Expr::error(name.span(), []);
        };
        let symbol = self.symbol(id);
        if symbol.is_variable() {
            return Expr::leaf(ExprKind::Variable(id), symbol.ty.clone(), name.span());
        }
        let arguments = if symbol.parameters.is_empty() { "" } else { "…" };
        let error = Diagnostic::error(
            name.span(),
            format!("{} is a function, not a variable", quote(name.text())),
        )
        .hint(format!("to call it, write `{}({arguments})`", name.text()));
        self.reject(self.with_declaration(error, id), [])
    }

    /// A name used as a function.
    pub fn function<G: Grammar>(&mut self, name: Node<G>) -> Option<SymbolId> {
        let id = self.resolve(name, Usage::Function)?;
        if !self.symbol(id).is_variable() {
            return Some(id);
        }
        let error = Diagnostic::error(
            name.span(),
            format!("{} is a variable, not a function", quote(name.text())),
        );
        self.report(self.with_declaration(error, id));
        None
    }

    /// The function that a call names, if it takes that many arguments.
    pub fn callee<G: Grammar>(&mut self, name: Node<G>, arguments: usize) -> Option<SymbolId> {
        self.function(name).filter(|&function| self.has_arity(function, name.span(), arguments))
    }

    pub fn call(&self, function: SymbolId, span: Span, arguments: Vec<Expr>) -> Expr {
        Expr::new(ExprKind::Call(function), self.symbol(function).ty.clone(), span, arguments)
    }

    /// The type of a parameter, and what a message calls its argument.
    pub fn parameter(&self, function: SymbolId, position: usize) -> (Type, String) {
        (
            self.parameter_type(function, position),
            format!("argument {} of {}", position + 1, quote(&self.symbol(function).name)),
        )
    }

    /// Checks that a `return` has a value just if its function has a result. If both do, gives
    /// the type of the result, and what a message calls it.
    pub fn expected_result(
        &mut self,
        keyword: Span,
        value: Option<(&Expr, Span)>,
    ) -> Option<(Type, String)> {
        let function = self.symbol(self.scopes.function?);
        let (name, ty) = (quote(&function.name), function.ty.clone());
        let error = match (value, &ty) {
            (None, Type::Void) | (_, Type::Error) => return None,
            (Some((value, _)), Type::Void) if value.ty == Type::Error => return None,
            (Some((_, span)), Type::Void) => Diagnostic::error(
                span,
                format!("{name} has no result, so it cannot return a value"),
            ),
            (None, _) => {
                Diagnostic::error(keyword, format!("{name} must return {}", self.name_of(&ty)))
            }
            _ => return Some((ty, format!("the result of {name}"))),
        };
        self.report(error);
        None
    }

    fn has_arity(&mut self, function: SymbolId, span: Span, given: usize) -> bool {
        let symbol = self.symbol(function);
        let wanted = symbol.parameters.len();
        if given != wanted && !symbol.has_unknown_parameters {
            let (how, name) = (if given < wanted { "few" } else { "many" }, quote(&symbol.name));
            let error =
                Diagnostic::error(span, format!("too {how} arguments: {name} takes {wanted}"));
            self.report(self.with_declaration(
                error.label(format!("called with {}", counted(given, "argument"))),
                function,
            ));
        }
        given == wanted && !self.symbol(function).has_unknown_parameters
    }

    pub fn parameter_type(&self, function: SymbolId, position: usize) -> Type {
        self.symbol(self.symbol(function).parameters[position]).ty.clone()
    }

    /// A 32-bit constant from its digits, and the sign before them.
    pub fn int_constant<G: Grammar>(&mut self, digits: Node<G>, is_negative: bool) -> Expr {
        let value =
            digits.text().parse::<i64>().ok().map(|value| if is_negative { -value } else { value });
        match value.and_then(|value| i32::try_from(value).ok()) {
            Some(value) => Expr::leaf(ExprKind::Int(value), Type::Int, digits.span()),
            None => {
                let message = format!(
                    "the number {} is too large for {}",
                    quote(digits.text()),
                    self.name_of(&Type::Int)
                );
                self.reject(
                    Diagnostic::error(digits.span(), message)
                        .hint(format!("the largest is {}", i32::MAX)),
                    [],
                )
            }
        }
    }

    /// The error for a value of the wrong type. `place` says what wanted it.
    pub fn mismatch(&self, span: Span, place: &str, wanted: &Type, found: &Type) -> Diagnostic {
        let (wanted, found) = (self.name_of(wanted), self.name_of(found));
        Diagnostic::error(span, format!("{place} must be {wanted}, but this is {found}"))
    }

    /// The error for an operator that does not take the types of its operands.
    pub fn bad_operands<G: Grammar>(&self, operator: Node<G>, operands: &[Expr]) -> Diagnostic {
        let types: Vec<String> = operands.iter().map(|operand| self.name_of(&operand.ty)).collect();
        let message =
            format!("{} cannot be applied to {}", quote(operator.text()), types.join(" and "));
        let labels = operator.children().zip(types).filter(|_| operands.len() > 1);
        labels.fold(Diagnostic::error(operator.anchor(), message), |error, (operand, ty)| {
            error.related(operand.span(), ty)
        })
    }

    /// Points a diagnostic at the declaration of a symbol, if it has one in the text.
    pub fn with_declaration(&self, diagnostic: Diagnostic, id: SymbolId) -> Diagnostic {
        match self.symbol(id).declaration() {
            Some(span) => diagnostic.related(span, "declared here"),
            None => diagnostic,
        }
    }

    /// Reports the undeclared names.
    pub fn finish(self) {
        let mut namesakes: FxHashMap<&str, Vec<&Symbol>> =
            self.undeclared.iter().map(|(name, _)| (&**name, Vec::new())).collect();
        if !namesakes.is_empty() {
            for (_, symbol) in self.scopes.symbols.iter() {
                namesakes.entry(&symbol.name).and_modify(|symbols| symbols.push(symbol));
            }
        }
        for (name, error) in &self.undeclared {
            self.diagnostics.push(explain_undeclared(name, error.clone(), &namesakes[&**name]));
        }
    }
}

/// Improves the error for an undeclared name, if a symbol of that name is declared elsewhere.
fn explain_undeclared(name: &str, mut error: Diagnostic, namesakes: &[&Symbol]) -> Diagnostic {
    let used_at = error.span.unwrap_or_default().start;
    let mut earlier = None;
    for symbol in namesakes {
        let Some(declaration) = symbol.declaration() else { continue };
        let would_be_visible = symbol.depth == 0 || symbol.scope_start <= used_at;
        if declaration.start > used_at && would_be_visible {
            error.message = format!("{} is used before its declaration", quote(name));
            return error
                .related(declaration, "declared here")
                .hint("move the declaration above its first use");
        }
        if declaration.start < used_at {
            earlier = Some(declaration);
        }
    }
    let Some(earlier) = earlier else { return error };
    error.message = format!("{} is out of scope here", quote(name));
    // The name is spelt as it was declared, so it is no misspelling of another.
    error.hint = None;
    error.related(earlier, "declared here, and visible only to the end of its block")
}
