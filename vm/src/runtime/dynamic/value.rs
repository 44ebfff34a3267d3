//! A value that carries its type.

use crate::ir::Cell;
use crate::runtime::memory::Texts;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Nil,
    Bool,
    Int,
    Float,
    String,
    /// What a variable holds until it is first written.
    Unset,
}

impl Kind {
    /// The kinds that a program can name.
    pub const TYPES: [Self; 5] = [Self::Nil, Self::Bool, Self::Int, Self::Float, Self::String];

    pub fn name(self) -> &'static str {
        match self {
            Self::Nil => "nil",
            Self::Bool => "bool",
            Self::Int => "int",
            Self::Float => "float",
            Self::String => "string",
            Self::Unset => "no value",
        }
    }
}

/// A value of IFJcode. Two are equal if their bits are, so equal strings may differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Value {
    pub(crate) kind: Kind,
    pub(crate) cell: Cell,
}

impl Value {
    pub(crate) const NIL: Self = Self { kind: Kind::Nil, cell: Cell::ZERO };
    pub(crate) const UNSET: Self = Self { kind: Kind::Unset, cell: Cell::ZERO };

    pub(crate) const fn bool(value: bool) -> Self {
        Self { kind: Kind::Bool, cell: Cell::long(value as i64) }
    }

    pub(crate) const fn int(value: i64) -> Self {
        Self { kind: Kind::Int, cell: Cell::long(value) }
    }

    pub(crate) const fn float(value: f64) -> Self {
        Self { kind: Kind::Float, cell: Cell::double(value) }
    }

    pub(crate) const fn string(text: Cell) -> Self {
        Self { kind: Kind::String, cell: text }
    }

    pub(crate) fn as_bool(self) -> bool {
        self.cell != Cell::ZERO
    }

    pub(crate) fn as_int(self) -> i64 {
        self.cell.as_long()
    }

    pub(crate) fn as_float(self) -> f64 {
        self.cell.as_double()
    }

    /// `int`, `float`, `string`, `bool`, `nil` or `no value`.
    pub fn type_name(self) -> &'static str {
        self.kind.name()
    }

    /// Whether it is that of a variable which has yet to be written.
    pub fn is_unset(self) -> bool {
        self.kind == Kind::Unset
    }

    /// The handle of its bytes, if it is a string.
    pub fn text(self) -> Option<Cell> {
        if self.kind == Kind::String { Some(self.cell) } else { None }
    }

    /// Counts one more holder of the value.
    #[inline(always)]
    pub(crate) fn retain(self, texts: &mut Texts) {
        if self.kind == Kind::String {
            texts.retain(self.cell);
        }
    }

    /// Counts one holder fewer.
    #[inline(always)]
    pub(crate) fn release(self, texts: &mut Texts) {
        if self.kind == Kind::String {
            texts.release(self.cell);
        }
    }
}
