//! What the rules of `grammar.pest` mean to the shared parser: which are operators and how tightly
//! they bind, which mark a syntax error, and which are tokens.

use tacvm_vm::Span;

use super::Node;
use super::hints;
use crate::syntax::{
    Expected, Grammar, Role, Shape, Slip, TokenKind, bad_literal, stray_character,
};
use crate::text::diagnostic::{Diagnostic, quote};

#[derive(pest_derive::Parser)]
#[grammar = "languages/porygon/grammar.pest"]
pub(crate) struct Parser;

// The expectations that a hint depends on.
pub(super) const OPEN_BRACE: Expected = Expected::Other("`{`");
pub(super) const IN: Expected = Expected::Other("`in`");
pub(super) const CONSTANT: Expected = Expected::Other("a constant");

// How tightly the operators bind, from the loosest to the tightest.
const ASSIGNMENT: u8 = 1;
const OR: u8 = 2;
const AND: u8 = 3;
const EQUALITY: u8 = 4;
const ORDER: u8 = 5;
const SUM: u8 = 6;
const PRODUCT: u8 = 7;
const UNARY: u8 = 8;

/// The characters that may follow a backslash.
const ESCAPES: &str = "ntr0\\'\"";

impl Grammar for Rule {
    type Parser = Parser;
    const TOKENS: Self = Self::tokens;
    const MISSING: Self = Self::EOI;
    const KEYWORDS: &'static [&'static str] = &[
        "bool", "char", "else", "false", "float", "for", "if", "in", "int", "read", "return",
        "string", "table", "true", "void", "while", "write",
    ];
    const CLOSERS: &'static [&'static str] = &["}"];
    const BLOCK_WORDS: &'static [&'static str] = &["if", "else", "while", "for"];
    const CALL_WORDS: &'static [&'static str] = &["read", "write", "return"];
    const VALUE_WORDS: &'static [&'static str] = &["true", "false", "return"];

    fn batch_rule(self) -> Option<Self> {
        if self == Self::program { Some(Self::batch) } else { None }
    }

    fn role(self, text: &str) -> Role {
        match self {
            Self::if_statement | Self::while_statement | Self::for_statement => Role::Compound,
            Self::stray_block | Self::nested_function => Role::Compound,
            Self::group | Self::arguments | Self::subscript => Role::Bracket,
            Self::expression | Self::operation => Role::Expression,
            Self::place => Role::Suffixed,
            Self::unary => Role::Prefix(UNARY),
            Self::binary => Role::Left(binding_power(text)),
            Self::equals => Role::Right(ASSIGNMENT),
            Self::no_declaration => Role::Expected(Expected::Other("a declaration")),
            Self::no_statement | Self::no_header => Role::Expected(Expected::Other("a statement")),
            Self::no_semicolon => Role::Expected(Expected::Semicolon),
            Self::no_open_paren => Role::Expected(Expected::Other("`(`")),
            Self::no_close_paren => Role::Expected(Expected::CloseParen),
            Self::no_open_bracket => Role::Expected(Expected::Other("`[`")),
            Self::no_close_bracket => Role::Expected(Expected::CloseBracket),
            Self::no_open_brace => Role::Expected(OPEN_BRACE),
            Self::no_close_brace => Role::Expected(Expected::CloseBrace),
            Self::no_bar => Role::Expected(Expected::Other("`|`")),
            Self::no_colon => Role::Expected(Expected::Other("`:`")),
            Self::no_in => Role::Expected(IN),
            Self::no_type => Role::Expected(Expected::Other("a type")),
            Self::no_name => Role::Expected(Expected::Name),
            Self::no_variable => Role::Expected(Expected::Other("a variable")),
            Self::no_string => Role::Expected(Expected::Other("a column's name in quotes")),
            Self::no_constant => Role::Expected(CONSTANT),
            Self::no_operand => Role::Expected(Expected::Other("an expression")),
            _ => Role::Plain,
        }
    }

    fn shape(self) -> Shape {
        match self {
            Self::function => Shape::Function,
            Self::variable | Self::table | Self::parameter => Shape::Declaration,
            Self::block => Shape::Block,
            Self::else_word => Shape::Else,
            Self::arguments | Self::list | Self::column | Self::headings => Shape::List,
            Self::call => Shape::Call,
            _ => Shape::Other,
        }
    }

    fn liberty(node: Node) -> Option<&'static str> {
        let value = node.get(Self::expression).inner();
        let is_operation = matches!(value.rule(), Self::binary | Self::unary | Self::equals);
        if node.rule() == Self::write_statement && is_operation {
            Some("an operation in `write`")
        } else {
            None
        }
    }

    fn token_kind(self, _: &str) -> Option<TokenKind> {
        Some(match self {
            Self::keyword => TokenKind::Keyword,
            Self::name => TokenKind::Name,
            Self::int => TokenKind::Int,
            Self::float => TokenKind::Float,
            Self::character => TokenKind::Char,
            Self::string => TokenKind::String,
            Self::symbol => TokenKind::Symbol,
            _ => return None,
        })
    }

    fn lexical_error(self, text: &str, span: Span) -> Diagnostic {
        match self {
            Self::long_name => {
                let message = format!("the name {} is longer than 32 characters", quote(text));
                Diagnostic::error(span, message)
            }
            Self::bad_character | Self::bad_string => bad_literal(text, span, ESCAPES),
            _ => stray_character(text, span).maybe_hint(hints::for_stray_character(text)),
        }
    }

    fn explain(slip: &Slip, error: Diagnostic) -> Diagnostic {
        error.maybe_hint(hints::for_slip(slip))
    }

    fn synonym(word: &str) -> Option<&'static str> {
        Some(match word {
            "double" => "float",
            "boolean" => "bool",
            "integer" => "int",
            "str" => "string",
            _ => return None,
        })
    }

    fn foreign_name(name: &str) -> Option<&'static str> {
        if matches!(name, "break" | "continue") {
            return Some(
                "Porygon has no `break` or `continue`; use the loop's condition, or `return`",
            );
        }
        None
    }

    fn foreign_function(name: &str) -> Option<&'static str> {
        Some(match name {
            "print" | "printf" | "println" | "writeln" => {
                "use `write(x);`, which also ends the line"
            }
            "scanf" | "input" => "use `read(x);`",
            "len" | "length" | "size" => {
                "an array's length can be counted with `for (int x) in a { n = n + 1; }`"
            }
            _ => return None,
        })
    }
}

fn binding_power(operator: &str) -> u8 {
    match operator {
        "*" | "/" | "%" => PRODUCT,
        "+" | "-" => SUM,
        "==" | "!=" => EQUALITY,
        "&&" => AND,
        "||" => OR,
        _ => ORDER,
    }
}
