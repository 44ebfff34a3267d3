//! Symbols, and the nested scopes in which names find them.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tacvm_vm::Span;

use super::{Kinds, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SymbolId(u32);

#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    pub name: Arc<str>,
    pub kind: SymbolKind,
    /// For a function, the type of its result.
    pub ty: Type,
    /// For a dynamically typed variable, the kinds that it holds besides those of `ty`.
    pub held: Kinds,
    /// Its name in its declaration.
    pub span: Span,
    pub parameters: Vec<SymbolId>,
    /// Its header has a syntax error, so calls of it cannot be checked.
    pub has_unknown_parameters: bool,
    /// The function that it belongs to.
    pub owner: Option<SymbolId>,
    /// How many scopes lie around its own; 0 for a global.
    pub depth: usize,
    /// The offsets between which its scope lies.
    pub scope_start: u32,
    pub scope_end: u32,
    /// The offset from which a debugger may show it.
    pub visible_from: u32,
    /// The symbol of the same name that it hides.
    hides: Option<SymbolId>,
}

impl Symbol {
    /// Its type, with all that it may come to hold.
    pub fn full_type(&self) -> Type {
        if let Type::Dynamic(declared) = self.ty {
            Type::Dynamic(declared.or(self.held))
        } else {
            self.ty.clone()
        }
    }

    pub fn is_variable(&self) -> bool {
        matches!(self.kind, SymbolKind::Variable | SymbolKind::Parameter)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymbolKind {
    Variable,
    Parameter,
    Function,
}

/// Every symbol of a program, in the order of declaration.
#[derive(Clone, Debug, Default)]
pub(crate) struct Symbols(Vec<Symbol>);

impl Symbols {
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (SymbolId, &Symbol)> {
        self.0.iter().enumerate().map(|(index, symbol)| (SymbolId(index as u32), symbol))
    }
}

impl std::ops::Index<SymbolId> for Symbols {
    type Output = Symbol;

    fn index(&self, id: SymbolId) -> &Symbol {
        &self.0[id.0 as usize]
    }
}

impl std::ops::IndexMut<SymbolId> for Symbols {
    fn index_mut(&mut self, id: SymbolId) -> &mut Symbol {
        &mut self.0[id.0 as usize]
    }
}

/// The symbols so far, and which of them are visible.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scopes {
    pub symbols: Symbols,
    /// The function being checked.
    pub function: Option<SymbolId>,
    visible: FxHashMap<Arc<str>, SymbolId>,
    /// For each open scope but the global one, what it has declared.
    open: Vec<Vec<SymbolId>>,
    /// How many symbols a REPL's earlier entries declared. Their names may be declared again.
    earlier: usize,
}

impl Scopes {
    pub fn lookup(&self, name: &str) -> Option<SymbolId> {
        self.visible.get(name).copied()
    }

    /// The symbol that the innermost scope has under this name.
    pub fn lookup_here(&self, name: &str) -> Option<SymbolId> {
        self.lookup(name).filter(|&id| {
            self.symbols[id].depth == self.open.len() && id.0 as usize >= self.earlier
        })
    }

    pub fn visible_names(&self) -> impl Iterator<Item = &str> {
        self.visible.keys().map(|name| &**name)
    }

    pub fn visible_symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.visible.values().map(|&id| &self.symbols[id])
    }

    /// Adds a symbol that no name finds.
    pub fn add_hidden(&mut self, name: &str, span: Span, kind: SymbolKind, ty: Type) -> SymbolId {
        let id = SymbolId(self.symbols.0.len() as u32);
        self.symbols.0.push(Symbol {
            name: name.into(),
            kind,
            ty,
            held: Kinds::NONE,
            span,
            parameters: Vec::new(),
            has_unknown_parameters: false,
            owner: self.function,
            depth: self.open.len(),
            scope_start: 0,
            scope_end: u32::MAX,
            visible_from: if kind == SymbolKind::Parameter { 0 } else { span.end },
            hides: None,
        });
        if let Some(function) = self.function.filter(|_| kind == SymbolKind::Parameter) {
            self.symbols[function].parameters.push(id);
        }
        id
    }

    /// Declares a name in the innermost scope. It hides any other of that name.
    pub fn declare(&mut self, name: &str, span: Span, kind: SymbolKind, ty: Type) -> SymbolId {
        let id = self.add_hidden(name, span, kind, ty);
        self.reveal(id);
        id
    }

    /// Makes a symbol visible until the innermost scope ends.
    pub fn reveal(&mut self, id: SymbolId) {
        let kind = self.symbols[id].kind;
        self.symbols[id].hides = self.visible.insert(self.symbols[id].name.clone(), id);
        // A function outlives any scope, even if it was misplaced in one.
        if let Some(scope) = self.open.last_mut().filter(|_| kind != SymbolKind::Function) {
            scope.push(id);
        }
    }

    pub fn enter(&mut self) {
        self.open.push(Vec::new());
    }

    /// Closes the innermost scope, which covers `extent`.
    pub fn leave(&mut self, extent: Span) {
        for id in self.open.pop().into_iter().flatten().rev() {
            (self.symbols[id].scope_start, self.symbols[id].scope_end) = (extent.start, extent.end);
            self.uncover(id);
        }
    }

    /// Starts an entry of a REPL, and returns the mark for [`Self::undo`].
    pub fn begin_entry(&mut self) -> usize {
        self.earlier = self.symbols.0.len();
        self.earlier
    }

    /// Forgets all that was declared since the mark.
    pub fn undo(&mut self, mark: usize) {
        (mark..self.symbols.0.len()).rev().for_each(|index| self.uncover(SymbolId(index as u32)));
        self.symbols.0.truncate(mark);
    }

    fn uncover(&mut self, id: SymbolId) {
        let symbol = &self.symbols[id];
        if self.visible.get(&symbol.name) == Some(&id) {
            match symbol.hides {
                Some(hidden) => self.visible.insert(symbol.name.clone(), hidden),
                None => self.visible.remove(&symbol.name),
            };
        }
    }
}
