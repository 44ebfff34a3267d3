//! What the checker knows of a program and its outline does not: types, and what names mean.

use rustc_hash::{FxHashMap, FxHashSet};
use tacvm_vm::Span;

use super::walk;
use crate::compile::Source;
use crate::compile::analysis::{Analysis, Parsed};
use crate::tree::{ExprKind, StmtKind, SymbolId, Symbols, Tree, Type};

#[derive(Default)]
pub(super) struct Facts {
    pub is_rejected: bool,
    pub symbols: Symbols,
    /// The function that the program starts in.
    pub main: Option<SymbolId>,
    /// The type of the expression that has each extent, before any conversion.
    pub types: FxHashMap<Span, Type>,
    /// The extents of what is assigned to or read into.
    pub targets: FxHashSet<Span>,
    /// The offsets at which `return` statements start.
    pub returns: FxHashSet<u32>,
    uses: FxHashMap<SymbolId, Vec<Span>>,
}

impl Facts {
    pub fn of(source: &Source) -> Self {
        let Ok(analysis) = Analysis::of(source.clone()) else { return Self::default() };
        let is_rejected = analysis.diagnostics.has_errors();
        let mut facts = Self { is_rejected, uses: analysis.uses.by_symbol(), ..Self::default() };
        if let Parsed::Tree(tree, symbols) = analysis.parsed {
            facts.symbols = symbols;
            facts.main = walk::main_function(&tree);
            facts.note_statements(&tree);
        }
        facts
    }

    fn note_statements(&mut self, tree: &Tree) {
        for statement in walk::statements(tree) {
            if let (StmtKind::Return(_), Some(extent)) = (&statement.kind, statement.extent) {
                self.returns.insert(extent.start);
            }
            // A conversion comes before its operand, which then overwrites its type.
            for expr in walk::expressions(statement) {
                self.types.insert(expr.extent, expr.ty.clone());
                if matches!(expr.kind, ExprKind::Assign | ExprKind::Update { .. })
                    && let Some(target) = expr.operands.first()
                {
                    self.targets.insert(target.extent);
                }
            }
        }
    }

    /// Where a symbol is named outside its declaration, in the order of the text.
    pub fn uses_of(&self, symbol: SymbolId) -> &[Span] {
        match self.uses.get(&symbol) {
            Some(spans) => spans,
            None => &[],
        }
    }
}
