//! What a grammar's marker says is missing.

/// What should have come next. What recovery or a hint looks for has a variant of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expected {
    Semicolon,
    CloseParen,
    CloseBracket,
    CloseBrace,
    Expression,
    Name,
    /// Anything else, in the words of a message.
    Other(&'static str),
}

impl Expected {
    /// How a message names it.
    pub fn words(self) -> &'static str {
        match self {
            Self::Semicolon => "`;`",
            Self::CloseParen => "`)`",
            Self::CloseBracket => "`]`",
            Self::CloseBrace => "`}`",
            Self::Expression => "an expression",
            Self::Name => "a name",
            Self::Other(words) => words,
        }
    }

    /// The token that it would close, if it is a closing one.
    pub(super) fn opener(self) -> Option<&'static str> {
        match self {
            Self::CloseParen => Some("("),
            Self::CloseBracket => Some("["),
            Self::CloseBrace => Some("{"),
            Self::Semicolon | Self::Expression | Self::Name | Self::Other(_) => None,
        }
    }
}
