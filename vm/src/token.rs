//! The kinds of token, which TAC and every source language share.

/// A kind of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Keyword,
    /// In TAC: a variable, a label, a temporary, a parameter or a register.
    Name,
    Int,
    Float,
    Char,
    String,
    Symbol,
    Invalid,
}
