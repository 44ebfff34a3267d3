//! What a program declares. How a name finds its symbol is the business of `check`.

use smallvec::SmallVec;
use smol_str::SmolStr;
use tacvm_vm::Span;

use super::{Kinds, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SymbolId(u32);

impl SymbolId {
    /// How many symbols were declared before it.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A short name and a few parameters lie in the symbol itself. On the heap they would outlive the
/// tree around them, and cut the memory that it frees into pieces, which slows every later pass.
#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    pub name: SmolStr,
    pub kind: SymbolKind,
    /// For a function, the type of its result.
    pub ty: Type,
    /// For a dynamically typed variable, the kinds that it holds besides those of `ty`.
    pub held: Kinds,
    /// For a scalar constant, its value.
    pub value: Option<i64>,
    pub origin: Origin,
    pub parameters: SmallVec<[SymbolId; 4]>,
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
    pub hides: Option<SymbolId>,
    /// For a local variable whose name can come to mean a global while its function runs.
    pub rebinding: Option<Rebinding>,
}

/// The global that a local's name means while a flag is true.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rebinding {
    pub flag: SymbolId,
    pub global: SymbolId,
}

/// Where a symbol comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The program declares it, and this is its name in the declaration.
    Declared(Span),
    /// The language provides it.
    Predefined,
    /// A syntax error left its name out.
    Nameless,
}

impl Symbol {
    /// Its name in its declaration, if the text has one.
    pub fn declaration(&self) -> Option<Span> {
        match self.origin {
            Origin::Declared(span) => Some(span),
            Origin::Predefined | Origin::Nameless => None,
        }
    }

    /// Its type, with all that it may come to hold.
    pub fn full_type(&self) -> Type {
        if let Type::Dynamic(declared) = self.ty {
            Type::Dynamic(declared.or(self.held))
        } else {
            self.ty.clone()
        }
    }

    pub fn is_variable(&self) -> bool {
        self.kind != SymbolKind::Function
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymbolKind {
    Variable,
    Parameter,
    /// A variable that keeps the value of its declaration.
    Constant,
    Function,
}

/// Every symbol of a program, in the order of declaration.
#[derive(Clone, Debug, Default)]
pub(crate) struct Symbols(Vec<Symbol>);

impl Symbols {
    pub fn add(&mut self, symbol: Symbol) -> SymbolId {
        self.0.push(symbol);
        SymbolId(self.0.len() as u32 - 1)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The symbols that come after the first `count`.
    pub fn after(&self, count: usize) -> impl DoubleEndedIterator<Item = SymbolId> + use<> {
        (count as u32..self.0.len() as u32).map(SymbolId)
    }

    /// Forgets all but the first `count`.
    pub fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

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
