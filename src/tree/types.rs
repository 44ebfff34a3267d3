//! The types of the source languages.

use std::sync::Arc;

use super::Kinds;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Int,
    /// An int of 64 bits.
    Long,
    Float,
    Bool,
    /// An unsigned byte.
    Char,
    Text,
    /// A list object, which several names can share.
    List(Arc<Type>),
    /// An array, with its length if every value of the type has the same.
    Array(Arc<Type>, Option<u32>),
    /// An array of columns, which are arrays of the type and have the names. They are behind
    /// one thin pointer, since every expression has a type and pays for the largest.
    Table(Arc<Type>, Arc<Vec<Vec<u8>>>),
    /// A value that carries its type at run time.
    Dynamic(Kinds),
    /// No value.
    Void,
    /// The type of something already reported as wrong. It fits anywhere.
    Error,
}

impl Type {
    pub fn list_of(element: Self) -> Self {
        if element == Self::Error { element } else { Self::List(Arc::new(element)) }
    }

    pub fn array_of(element: Self, length: Option<u32>) -> Self {
        if element == Self::Error { element } else { Self::Array(Arc::new(element), length) }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Int | Self::Long | Self::Float)
    }

    pub fn is_scalar(&self) -> bool {
        self.is_number() || matches!(self, Self::Bool | Self::Char | Self::Text)
    }

    pub fn is_list(&self) -> bool {
        matches!(self, Self::List(_))
    }

    pub fn is_array(&self) -> bool {
        matches!(self, Self::Array(..))
    }

    /// The type of its elements, or of those of its columns; `Error` if it has none.
    pub fn element(&self) -> &Self {
        match self {
            Self::List(element) | Self::Array(element, _) | Self::Table(element, _) => element,
            _ => &Self::Error,
        }
    }

    /// What a dynamically typed value of this type can be. No value at all is null.
    pub fn kinds(&self) -> Kinds {
        match self {
            Self::Dynamic(kinds) => *kinds,
            Self::Void => Kinds::NULL,
            _ => Kinds::NONE,
        }
    }

    /// This type, the type of its rows, and so on while they are arrays.
    pub fn dimensions(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |ty| Some(ty.element())).take_while(|ty| ty.is_array())
    }

    /// The type in which two numbers are combined.
    pub fn wider(&self, other: &Self) -> Self {
        if *self == Self::Float || *other == Self::Float {
            Self::Float
        } else if *self == Self::Long || *other == Self::Long {
            Self::Long
        } else {
            Self::Int
        }
    }
}
