//! A variable whose name appears only where it is declared. A name that starts with `_` silences
//! it. Parameters and the variable of a `for … in` cannot be left out, so they get no warning.

use super::{Checked, walk};
use crate::languages::Language;
use crate::text::diagnostic::{Diagnostic, Diagnostics, quote};
use crate::tree::{Expr, ExprKind, Item, Stmt, StmtKind, SymbolId, SymbolKind, Symbols};

pub(super) struct Unused<'a> {
    language: Language,
    symbols: &'a Symbols,
    /// For each symbol, whether it has a use or has been looked at.
    is_settled: Vec<bool>,
}

impl<'a> Unused<'a> {
    pub fn new(checked: &Checked<'a>) -> Self {
        let symbols = &checked.scopes.symbols;
        let mut is_settled = vec![false; symbols.count()];
        for each in &checked.scopes.uses {
            is_settled[each.symbol.index()] = true;
        }
        if checked.language == Language::Fortrs {
            settle_read_variables(&checked.tree.items, &mut is_settled);
        }
        Self { language: checked.language, symbols, is_settled }
    }

    pub fn check_declaration(&mut self, statement: &Stmt, diagnostics: &mut Diagnostics) {
        if let StmtKind::Declare { variable, .. } = statement.kind {
            self.check(variable, diagnostics);
        }
    }

    /// In IFJ22 the first mention declares a variable. If that is a read, the slip is another.
    pub fn check_assignment(&mut self, expression: &Expr, diagnostics: &mut Diagnostics) {
        if let ExprKind::Assign = expression.kind
            && let ExprKind::Variable(variable) = expression.operands[0].kind
        {
            self.check(variable, diagnostics);
        }
    }

    fn check(&mut self, variable: SymbolId, diagnostics: &mut Diagnostics) {
        if self.is_settled[variable.index()] {
            return;
        }
        self.is_settled[variable.index()] = true;
        let symbol = &self.symbols[variable];
        let Some(declaration) = symbol.declaration() else { return };
        let is_meant = symbol.name.trim_start_matches('$').starts_with('_');
        if symbol.kind != SymbolKind::Variable || is_meant {
            return;
        }
        let hint = match self.language {
            // Its names have no `_`.
            Language::Fortrs => "is its name misspelt? If not, `PRINT` it or remove it",
            Language::Ifj22 => {
                "is its name misspelt? If not, remove it or start its name with `$_`"
            }
            _ => "remove it, or start its name with `_` to keep it",
        };
        let message = format!("the variable {} is never used", quote(&symbol.name));
        diagnostics.advise(Diagnostic::warning(declaration, message).hint(hint));
    }
}

/// `READ(n)` is Fortr-S's only way to skip a value, and removing it would change later reads.
fn settle_read_variables(items: &[Item], is_settled: &mut [bool]) {
    for item in items {
        walk::statements(walk::statements_of(item), &mut |statement| {
            if let StmtKind::Evaluate(assignment) = &statement.kind
                && let [target, value] = &assignment.operands[..]
                && let ExprKind::Variable(variable) = target.kind
                && let ExprKind::Read(_) = value.kind
            {
                is_settled[variable.index()] = true;
            }
        });
    }
}
