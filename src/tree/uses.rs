//! Where each name is used: the way from a symbol to its uses, and from a place to its symbol.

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

    /// The symbol that is used at an offset.
    #[cfg_attr(not(test), expect(dead_code, reason = "no tool looks a place up yet"))]
    pub fn symbol_at(&self, offset: u32) -> Option<SymbolId> {
        let next = self.0.get(self.0.partition_point(|each| each.span.end <= offset))?;
        next.span.contains(offset).then_some(next.symbol)
    }
}
