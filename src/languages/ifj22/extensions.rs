//! The course's optional extensions of IFJ22. All are off unless a source asks for them.

use crate::text::SourceText;

/// An extension of IFJ22. None implies another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extension {
    /// Calls inside expressions, and expressions as arguments.
    Funexp,
    /// Signs, `++`, `--`, `??`, and assignments as operators.
    Operators,
    /// `for`, `break` and `continue`.
    Cycles,
    /// `global`.
    Global,
    /// Booleans, their operators, and `elseif`.
    Boolthen,
    /// Conversions between strings and numbers.
    Strnum,
}

impl Extension {
    pub const ALL: &'static [Self] =
        &[Self::Funexp, Self::Operators, Self::Cycles, Self::Global, Self::Boolthen, Self::Strnum];

    /// Its name in the course, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Funexp => "funexp",
            Self::Operators => "operators",
            Self::Cycles => "cycles",
            Self::Global => "global",
            Self::Boolthen => "boolthen",
            Self::Strnum => "strnum",
        }
    }

    /// Its number among the switches of a [`Variant`](crate::text::Variant).
    pub(crate) fn switch(self) -> u8 {
        self as u8
    }

    pub(crate) fn is_on(self, source: &SourceText) -> bool {
        source.variant.is_on(self.switch())
    }
}
