//! Finds the symbol that a name stands for, and explains why if there is none.

use rustc_hash::FxHashMap;

use super::Checker;
use crate::syntax::{Grammar, Node};
use crate::text::diagnostic::{Diagnostic, MAX_SHOWN, quote, suggest_name};
use crate::tree::{Expr, ExprKind, Symbol, SymbolId};

/// What a name is used as. A hint offers only what could be used so.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Usage {
    Variable,
    Function,
}

/// A use of a name that was not declared at that point.
pub(super) struct Undeclared {
    name: String,
    error: Diagnostic,
}

impl Checker<'_> {
    /// Keeps quiet about a name that a refused declaration would have declared.
    pub fn excuse(&mut self, name: &str) {
        self.excused.insert(name.to_owned());
    }

    pub fn is_excused(&self, name: &str) -> bool {
        self.excused.contains(name)
    }

    /// The hint for an undeclared name: how this language says it, or what it is a misspelling of.
    pub fn hint_for<G: Grammar>(&self, name: Node<G>, usage: Usage) -> Option<String> {
        let foreign = match usage {
            Usage::Variable => G::foreign_name(name.text()),
            Usage::Function => G::foreign_function(name.text()),
        };
        if let Some(hint) = foreign {
            return Some(hint.to_owned());
        }
        if self.diagnostics.is_full() {
            return None;
        }
        let mut candidates = match usage {
            Usage::Variable => G::VALUE_WORDS.to_vec(),
            Usage::Function => G::CALL_WORDS.to_vec(),
        };
        for symbol in self.scopes.visible_symbols() {
            if symbol.is_variable() == (usage == Usage::Variable) {
                candidates.push(&symbol.name);
            }
        }
        suggest_name(name.text(), candidates.into_iter())
    }

    /// Finds a name, or notes that it is undeclared.
    fn resolve<G: Grammar>(&mut self, name: Node<G>, usage: Usage) -> Option<SymbolId> {
        if let Some(symbol) = self.scopes.lookup(name.text()) {
            self.scopes.note_use(symbol, name.span());
            return Some(symbol);
        }
        if !name.exists() || self.is_excused(name.text()) {
            return None;
        }
        let message = format!("{} is not declared", quote(name.text()));
        let mut error = Diagnostic::error(name.span(), message);
        if self.undeclared.len() < MAX_SHOWN {
            error.hint = self.hint_for(name, usage);
            self.undeclared.push(Undeclared { name: name.text().to_owned(), error });
        } else {
            // It will only be counted, so it needs no explanation.
            self.report(error);
        }
        None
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

    /// Reports the undeclared names.
    pub fn finish(self) {
        if self.undeclared.is_empty() {
            return;
        }
        // For each undeclared name, the symbols elsewhere that have it.
        let mut namesakes: FxHashMap<&str, Vec<&Symbol>> = FxHashMap::default();
        for Undeclared { name, .. } in &self.undeclared {
            namesakes.insert(name, Vec::new());
        }
        for (_, symbol) in self.scopes.symbols.iter() {
            if let Some(symbols) = namesakes.get_mut(&*symbol.name) {
                symbols.push(symbol);
            }
        }
        for Undeclared { name, error } in &self.undeclared {
            let symbols = &namesakes[name.as_str()];
            self.diagnostics.push(explain_undeclared(name, error.clone(), symbols));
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
