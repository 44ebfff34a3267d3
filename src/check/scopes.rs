//! The nested scopes in which names find their symbols.
//!
//! One table holds every visible name, so a look-up costs the same at any depth. A symbol
//! remembers the one that it hides, which goes back into the table when its scope ends.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;
use tacvm_vm::Span;

use crate::tree::{Kinds, Origin, Symbol, SymbolId, SymbolKind, Symbols, Type, Use};

/// The symbols so far, and which of them are visible.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scopes {
    pub symbols: Symbols,
    /// The function being checked.
    pub function: Option<SymbolId>,
    /// In the order in which they were checked. A REPL keeps those of its latest entry.
    pub uses: Vec<Use>,
    visible: FxHashMap<SmolStr, SymbolId>,
    /// For each open scope but the global one, what it has declared.
    open: Vec<Vec<SymbolId>>,
    /// How many symbols a REPL's earlier entries declared. Their names may be declared again.
    earlier: usize,
}

impl Scopes {
    /// The symbols of a program that has been checked, of which none is visible yet.
    pub fn among(symbols: Symbols) -> Self {
        Self { symbols, ..Self::default() }
    }

    pub fn lookup(&self, name: &str) -> Option<SymbolId> {
        self.visible.get(name).copied()
    }

    /// The symbol that the innermost scope has under this name.
    pub fn lookup_here(&self, name: &str) -> Option<SymbolId> {
        let id = self.lookup(name)?;
        let is_in_innermost_scope = self.symbols[id].depth == self.open.len();
        let is_from_earlier_entry = id.index() < self.earlier;
        if is_in_innermost_scope && !is_from_earlier_entry { Some(id) } else { None }
    }

    /// The function of this name that the language provides, even if it is hidden now.
    pub fn predefined(&self, name: &str) -> Option<SymbolId> {
        let mut id = self.lookup(name)?;
        while self.symbols[id].origin != Origin::Predefined {
            id = self.symbols[id].hides?;
        }
        Some(id)
    }

    /// Takes a global out of sight, until it is revealed again.
    pub fn conceal(&mut self, id: SymbolId) {
        self.withdraw(id);
    }

    pub fn visible_names(&self) -> impl Iterator<Item = &str> {
        self.visible.keys().map(|name| &**name)
    }

    pub fn visible_symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.visible.values().map(|&id| &self.symbols[id])
    }

    /// Notes that the name at `span` stands for a symbol. Its declaration is not a use.
    pub fn note_use(&mut self, symbol: SymbolId, span: Span) {
        if self.symbols[symbol].declaration() != Some(span) {
            self.uses.push(Use { span, symbol });
        }
    }

    /// Adds a symbol that no name finds.
    pub fn add_hidden(
        &mut self,
        name: &str,
        origin: Origin,
        kind: SymbolKind,
        ty: Type,
    ) -> SymbolId {
        let visible_from = match origin {
            Origin::Declared(name) if kind != SymbolKind::Parameter => name.end,
            _ => 0,
        };
        let id = self.symbols.add(Symbol {
            name: name.into(),
            kind,
            ty,
            held: Kinds::NONE,
            value: None,
            origin,
            parameters: SmallVec::new(),
            has_unknown_parameters: false,
            owner: self.function,
            depth: self.open.len(),
            scope_start: 0,
            scope_end: u32::MAX,
            visible_from,
            hides: None,
            rebinding: None,
        });
        if kind == SymbolKind::Parameter
            && let Some(function) = self.function
        {
            self.symbols[function].parameters.push(id);
        }
        id
    }

    /// Declares a name in the innermost scope. It hides any other of that name.
    pub fn declare(&mut self, name: &str, origin: Origin, kind: SymbolKind, ty: Type) -> SymbolId {
        let id = self.add_hidden(name, origin, kind, ty);
        self.reveal(id);
        id
    }

    /// Makes a symbol visible until the innermost scope ends.
    pub fn reveal(&mut self, id: SymbolId) {
        let symbol = &mut self.symbols[id];
        symbol.hides = self.visible.insert(symbol.name.clone(), id);
        // A function outlives any scope, even if it was misplaced in one.
        if symbol.kind != SymbolKind::Function
            && let Some(scope) = self.open.last_mut()
        {
            scope.push(id);
        }
    }

    pub fn enter(&mut self) {
        self.open.push(Vec::new());
    }

    /// Closes the innermost scope, which covers `extent`.
    pub fn leave(&mut self, extent: Span) {
        let Some(declared) = self.open.pop() else { return };
        for &id in declared.iter().rev() {
            self.symbols[id].scope_start = extent.start;
            self.symbols[id].scope_end = extent.end;
            self.withdraw(id);
        }
    }

    /// Starts an entry of a REPL, and returns the mark for [`Self::undo`].
    pub fn begin_entry(&mut self) -> usize {
        self.uses.clear();
        self.earlier = self.symbols.count();
        self.earlier
    }

    /// Forgets all that was declared since the mark.
    pub fn undo(&mut self, mark: usize) {
        for id in self.symbols.after(mark).rev() {
            self.withdraw(id);
        }
        self.symbols.truncate(mark);
    }

    /// Takes a symbol out of sight, and brings back the one that it hid.
    fn withdraw(&mut self, id: SymbolId) {
        let symbol = &self.symbols[id];
        if self.visible.get(&symbol.name) == Some(&id) {
            match symbol.hides {
                Some(hidden) => self.visible.insert(symbol.name.clone(), hidden),
                None => self.visible.remove(&symbol.name),
            };
        }
    }
}
