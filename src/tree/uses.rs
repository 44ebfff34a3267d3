//! Where each name is used: the way from a symbol to its uses.

use rustc_hash::FxHashMap;
use tacvm_vm::Span;

use super::SymbolId;

/// A name in the text, other than in its declaration, and the symbol that it stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Use {
    pub span: Span,
    pub symbol: SymbolId,
}

/// The uses of all symbols, in the order of the text.
#[derive(Debug, Default)]
pub(crate) struct Uses(Vec<Use>);

impl Uses {
    /// A checker may meet names in any order, and one name several times.
    pub fn new(mut uses: Vec<Use>) -> Self {
        uses.sort();
        uses.dedup();
        Self(uses)
    }

    /// The uses of each symbol that has any, in the order of the text.
    pub fn by_symbol(&self) -> FxHashMap<SymbolId, Vec<Span>> {
        let mut spans: FxHashMap<SymbolId, Vec<Span>> = FxHashMap::default();
        for each in &self.0 {
            spans.entry(each.symbol).or_default().push(each.span);
        }
        spans
    }
}
