//! What the rules of `grammar.pest` mean to the shared parser: which are operators and how tightly
//! they bind, which mark a syntax error, and which are tokens.

use tacvm_vm::Span;

use super::hints;
use crate::syntax::{
    Expected, Grammar, Role, Shape, Slip, TokenKind, open_comment, stray_character,
};
use crate::text::diagnostic::{Diagnostic, quote};

#[derive(pest_derive::Parser)]
#[grammar = "languages/fortrs/grammar.pest"]
pub(crate) struct Parser;

// The expectations that a hint depends on.
pub(super) const BECOMES: Expected = Expected::Other("`:=`");
pub(super) const OPEN_PAREN: Expected = Expected::Other("`(`");
pub(super) const PROGRAM_NAME: Expected = Expected::Other("the program's name");
pub(super) const LINE_END: Expected = Expected::Other("the end of the line");

// How tightly the operators bind, from the loosest to the tightest.
const SUM: u8 = 1;
const PRODUCT: u8 = 2;
const NEGATION: u8 = 3;

impl Grammar for Rule {
    type Parser = Parser;
    const TOKENS: Self = Self::tokens;
    const MISSING: Self = Self::EOI;
    const COMMENTS_NEST: bool = true;
    const CLOSERS: &'static [&'static str] = &["\nENDIF", "\nENDWHILE"];
    const BLOCK_WORDS: &'static [&'static str] =
        &["IF", "ELSE", "ENDIF", "WHILE", "ENDWHILE", "ENDPROG"];
    const KEYWORDS: &'static [&'static str] = &[
        "BEGINPROG",
        "ENDPROG",
        "IF",
        "THEN",
        "ELSE",
        "ENDIF",
        "WHILE",
        "DO",
        "ENDWHILE",
        "PRINT",
        "READ",
    ];

    fn role(self, text: &str) -> Role {
        match self {
            Self::if_statement | Self::while_statement => Role::Compound,
            Self::headless_if | Self::headless_while => Role::Compound,
            Self::group => Role::Bracket,
            Self::expression => Role::Expression,
            Self::minus => Role::Prefix(NEGATION),
            Self::binary if matches!(text, "*" | "/") => Role::Left(PRODUCT),
            Self::binary => Role::Left(SUM),
            Self::no_beginprog => Role::Expected(Expected::Other("`BEGINPROG`")),
            Self::no_endprog => Role::Expected(Expected::Other("an instruction or `ENDPROG`")),
            Self::no_endif => Role::Expected(Expected::Other("an instruction or `ENDIF`")),
            Self::no_endwhile => Role::Expected(Expected::Other("an instruction or `ENDWHILE`")),
            Self::no_instruction => Role::Expected(Expected::Other("an instruction")),
            Self::no_then => Role::Expected(Expected::Other("`THEN`")),
            Self::no_do => Role::Expected(Expected::Other("`DO`")),
            Self::no_becomes => Role::Expected(BECOMES),
            Self::no_open_paren => Role::Expected(OPEN_PAREN),
            Self::no_close_paren => Role::Expected(Expected::CloseParen),
            Self::no_program_name => Role::Expected(PROGRAM_NAME),
            Self::no_variable => Role::Expected(Expected::Other("a variable")),
            Self::no_relation => Role::Expected(Expected::Other("a comparison")),
            Self::no_operand => Role::Expected(Expected::Other("an expression")),
            Self::no_line_end => Role::Expected(LINE_END),
            Self::no_file_end => Role::Expected(Expected::Other("the end of the file")),
            _ => Role::Plain,
        }
    }

    fn shape(self) -> Shape {
        match self {
            Self::code | Self::main_code => Shape::Block,
            Self::else_word => Shape::Else,
            _ => Shape::Other,
        }
    }

    fn token_kind(self, _: &str) -> Option<TokenKind> {
        Some(match self {
            Self::keyword => TokenKind::Keyword,
            Self::name | Self::program_name => TokenKind::Name,
            Self::number => TokenKind::Int,
            Self::symbol => TokenKind::Symbol,
            _ => return None,
        })
    }

    fn lexical_error(self, text: &str, span: Span) -> Diagnostic {
        match self {
            Self::open_comment => {
                open_comment(span).hint("comments nest, so each `/*` needs its own `*/`")
            }
            Self::comment_end => Diagnostic::error(span, "this `*/` closes no comment"),
            Self::capitals => {
                let message = format!("{} is neither a keyword nor a name", quote(text));
                Diagnostic::error(span, message).hint(hints::LETTER_CASE)
            }
            _ => stray_character(text, span).maybe_hint(hints::for_stray_character(text)),
        }
    }

    fn explain(slip: &Slip, error: Diagnostic) -> Diagnostic {
        error.maybe_hint(hints::for_slip(slip))
    }

    fn synonym(word: &str) -> Option<&'static str> {
        Some(match word.to_ascii_uppercase().as_str() {
            "WRITE" | "WRITELN" | "PRINTLN" => "PRINT",
            "INPUT" => "READ",
            "PROGRAM" => "BEGINPROG",
            "FI" => "ENDIF",
            "DONE" | "WEND" | "ENDDO" => "ENDWHILE",
            _ => return None,
        })
    }
}
