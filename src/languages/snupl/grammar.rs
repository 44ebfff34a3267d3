//! What the rules of `grammar.pest` mean to the shared parser: which are operators and how tightly
//! they bind, which mark a syntax error, and which are tokens.

use tacvm_vm::Span;

use super::{edition, hints, literals};
use crate::syntax::{
    Expected, Grammar, Role, Shape, Slip, TokenKind, bad_literal, stray_character,
};
use crate::text::diagnostic::Diagnostic;
use crate::text::{SourceText, Variant};

#[derive(pest_derive::Parser)]
#[grammar = "languages/snupl/grammar.pest"]
pub(crate) struct Parser;

// The expectations that a hint depends on.
pub(super) const BECOMES: Expected = Expected::Other("`:=`");
pub(super) const BEGIN: Expected = Expected::Other("`begin`");
pub(super) const END: Expected = Expected::Other("`end`");
/// The `end` of an `if` or a `while`, where that of the routine has come.
const INNER_END: Expected = Expected::Other("another `end`");
pub(super) const OPEN_PAREN: Expected = Expected::Other("`(`");
pub(super) const NAME: Expected = Expected::Other("a name");
pub(super) const TYPE: Expected = Expected::Other("a type");
pub(super) const EXPRESSION: Expected = Expected::Other("an expression");

// How tightly the operators bind, from the loosest to the tightest.
const RELATION: u8 = 1;
const SUM: u8 = 2;
/// A sign covers the whole first product: `-a * b` is `-(a * b)`.
const SIGN: u8 = 3;
const PRODUCT: u8 = 4;
const NOT: u8 = 5;

/// The characters that may follow a backslash.
const ESCAPES: &str = "nt0\"'\\";

impl Grammar for Rule {
    type Parser = Parser;
    const TOKENS: Self = Self::tokens;
    const MISSING: Self = Self::EOI;
    const SEMICOLON_SEPARATES: bool = true;
    const KEYWORDS: &'static [&'static str] = &[
        "module",
        "begin",
        "end",
        "var",
        "procedure",
        "function",
        "if",
        "then",
        "else",
        "while",
        "do",
        "return",
        "true",
        "false",
        "boolean",
        "char",
        "integer",
        "const",
        "extern",
        "longint",
    ];
    const CALL_WORDS: &'static [&'static str] = &["return"];
    const VALUE_WORDS: &'static [&'static str] = &["true", "false"];

    fn switches(variant: Variant) -> Vec<bool> {
        vec![variant.is_successor]
    }

    fn suggest_variant(source: &SourceText) -> Option<String> {
        edition::suggestion(source)
    }

    fn role(self, text: &str) -> Role {
        match self {
            Self::if_statement | Self::while_statement | Self::headless => Role::Compound,
            Self::brackets | Self::arguments | Self::subscript => Role::Bracket,
            Self::expression => Role::Expression,
            Self::place | Self::type_name => Role::Suffixed,
            Self::not => Role::Prefix(NOT),
            Self::binary if matches!(text, "*" | "/" | "&&") => Role::Left(PRODUCT),
            Self::sign => Role::Prefix(SIGN),
            Self::binary => Role::Left(SUM),
            Self::relation => Role::Left(RELATION),
            Self::no_module => Role::Expected(Expected::Other("`module`")),
            Self::no_begin | Self::no_declaration => Role::Expected(BEGIN),
            Self::no_end | Self::no_end_skip => Role::Expected(END),
            Self::no_inner_end => Role::Expected(INNER_END),
            Self::no_equals => Role::Expected(Expected::Other("`=`")),
            Self::no_then => Role::Expected(Expected::Other("`then`")),
            Self::no_do => Role::Expected(Expected::Other("`do`")),
            Self::no_dot => Role::Expected(Expected::Other("`.`")),
            Self::no_colon => Role::Expected(Expected::Other("`:`")),
            Self::no_becomes => Role::Expected(BECOMES),
            Self::no_semicolon | Self::no_semicolon_skip => Role::Expected(Expected::Semicolon),
            Self::no_open_paren => Role::Expected(OPEN_PAREN),
            Self::no_close_paren => Role::Expected(Expected::CloseParen),
            Self::no_close_bracket => Role::Expected(Expected::CloseBracket),
            Self::no_name | Self::no_parameter | Self::no_closing_name => Role::Expected(NAME),
            Self::no_type => Role::Expected(TYPE),
            Self::no_statement | Self::no_statement_skip => {
                Role::Expected(Expected::Other("a statement"))
            }
            Self::no_operand => Role::Expected(EXPRESSION),
            _ => Role::Plain,
        }
    }

    fn shape(self) -> Shape {
        match self {
            Self::routine => Shape::Function,
            Self::variables | Self::constants | Self::constant | Self::group => Shape::Declaration,
            Self::statements => Shape::Block,
            Self::else_word => Shape::Else,
            Self::arguments => Shape::List,
            Self::call => Shape::Call,
            _ => Shape::Other,
        }
    }

    fn token_kind(self, _: &str) -> Option<TokenKind> {
        Some(match self {
            Self::keyword => TokenKind::Keyword,
            Self::name => TokenKind::Name,
            Self::number => TokenKind::Int,
            Self::character => TokenKind::Char,
            Self::string => TokenKind::String,
            Self::symbol | Self::dot => TokenKind::Symbol,
            _ => return None,
        })
    }

    fn lexical_error(self, text: &str, span: Span) -> Diagnostic {
        match self {
            Self::bad_character | Self::bad_string => bad_literal(text, span, ESCAPES),
            Self::bad_second_literal => literals::malformed_in_snupl2(text, span),
            _ => stray_character(text, span).maybe_hint(hints::for_stray_character(text)),
        }
    }

    fn explain(slip: &Slip, error: Diagnostic) -> Diagnostic {
        if slip.expected == INNER_END {
            return slip.mismatch(1, "`;`").hint(hints::MISSING_END);
        }
        error.maybe_hint(hints::for_slip(slip))
    }

    fn synonym(word: &str) -> Option<&'static str> {
        Some(match word {
            "int" => "integer",
            "long" => "longint",
            "bool" => "boolean",
            "program" => "module",
            "proc" => "procedure",
            "func" => "function",
            "endif" | "endwhile" | "fi" | "done" => "end",
            _ => return None,
        })
    }

    fn foreign_function(name: &str) -> Option<&'static str> {
        Some(match name {
            "Write" | "write" | "print" | "printf" | "Output" => {
                "use `WriteInt`, `WriteChar`, `WriteStr` or `WriteLn`"
            }
            "ReadLong" | "WriteLong" => edition::SUGGESTION,
            "WriteString" => "use `WriteStr`",
            "WriteLine" => "use `WriteLn()`, which only ends the line",
            "Read" | "read" | "Input" => "use `x := ReadInt()`",
            "len" | "length" | "Length" => "the length of an array is `DIM(a, 1)`",
            _ => return None,
        })
    }
}
