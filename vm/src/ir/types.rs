//! The types of values.

use super::Cell;

/// The static type of a register, a global or an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// 32 bits, wrapping. Truth values and bytes are ints too.
    Int,
    /// IEEE binary32.
    Float,
    /// 64 bits, wrapping.
    Long,
    /// IEEE binary64.
    Double,
    /// An immutable chain of heap cells.
    List,
    /// A mutable holder of a list, for lists that change under several names.
    Box,
    /// A heap block of elements, with a length.
    Array,
    /// Immutable bytes.
    Text,
}

impl Type {
    /// Whether values of this type are counted references.
    pub fn is_reference(self) -> bool {
        matches!(self, Self::List | Self::Box | Self::Array | Self::Text)
    }

    pub(crate) fn is_integer(self) -> bool {
        matches!(self, Self::Int | Self::Long)
    }

    /// Zero, or the empty value.
    pub fn zero(self) -> Cell {
        if self == Self::Float { Cell::float(0.0) } else { Cell::ZERO }
    }
}
