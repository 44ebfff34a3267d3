//! The types of the source languages.

use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Int,
    Float,
    Text,
    /// A list object, which several names can share.
    List(Arc<Type>),
    /// The type of something already reported as wrong. It fits anywhere.
    Error,
}

impl Type {
    pub fn list_of(element: Self) -> Self {
        if element == Self::Error { element } else { Self::List(Arc::new(element)) }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Int | Self::Float)
    }

    pub fn is_list(&self) -> bool {
        matches!(self, Self::List(_))
    }

    /// The type of its elements; `Error` if it has none.
    pub fn element(&self) -> &Self {
        match self {
            Self::List(element) => element,
            _ => &Self::Error,
        }
    }

    /// The type in which two numbers are combined.
    pub fn wider(&self, other: &Self) -> Self {
        if *self == Self::Float || *other == Self::Float { Self::Float } else { Self::Int }
    }
}
