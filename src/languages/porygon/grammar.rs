//! What the rules of the grammar mean, and the hints for common slips.

use tacvm_vm::Span;

use crate::syntax::{
    Expected, Grammar, Recovery, Role, Slip, TokenKind, bad_literal, stray_character,
};
use crate::text::diagnostic::{Diagnostic, quote};

#[derive(pest_derive::Parser)]
#[grammar = "languages/porygon/grammar.pest"]
pub(crate) struct Parser;

impl Grammar for Rule {
    type Parser = Parser;
    const TOKENS: Self = Self::tokens;
    const MISSING: Self = Self::EOI;
    const RECOVERY: Recovery = Recovery::FirstSyntaxError;
    const KEYWORDS: &'static [&'static str] = &[
        "bool", "char", "else", "false", "float", "for", "if", "in", "int", "read", "return",
        "string", "table", "true", "void", "while", "write",
    ];
    const CALL_WORDS: &'static [&'static str] = &["read", "write", "return"];
    const VALUE_WORDS: &'static [&'static str] = &["true", "false", "return"];

    fn role(self, text: &str) -> Role {
        match self {
            Self::if_statement | Self::while_statement | Self::for_statement => Role::Compound,
            Self::group | Self::arguments | Self::subscript => Role::Bracket,
            Self::expression | Self::operation => Role::Expression,
            Self::place => Role::Suffixed,
            Self::unary => Role::Prefix(8),
            Self::binary => Role::Left(match text {
                "*" | "/" | "%" => 7,
                "+" | "-" => 6,
                "==" | "!=" => 4,
                "&&" => 3,
                "||" => 2,
                _ => 5,
            }),
            Self::equals => Role::Right(1),
            Self::no_declaration => Role::Expected(Expected::Other("a declaration")),
            Self::no_statement => Role::Expected(Expected::Other("a statement")),
            Self::no_semicolon => Role::Expected(Expected::Semicolon),
            Self::no_open_paren => Role::Expected(Expected::Other("`(`")),
            Self::no_close_paren => Role::Expected(Expected::CloseParen),
            Self::no_open_bracket => Role::Expected(Expected::Other("`[`")),
            Self::no_close_bracket => Role::Expected(Expected::CloseBracket),
            Self::no_open_brace => Role::Expected(Expected::Other("`{`")),
            Self::no_close_brace => Role::Expected(Expected::CloseBrace),
            Self::no_bar => Role::Expected(Expected::Other("`|`")),
            Self::no_colon => Role::Expected(Expected::Other("`:`")),
            Self::no_in => Role::Expected(Expected::Other("`in`")),
            Self::no_type => Role::Expected(Expected::Other("a type")),
            Self::no_name => Role::Expected(Expected::Other("a name")),
            Self::no_variable => Role::Expected(Expected::Other("a variable")),
            Self::no_string => Role::Expected(Expected::Other("a column's name in quotes")),
            Self::no_constant => Role::Expected(Expected::Other("a constant")),
            Self::no_operand => Role::Expected(Expected::Other("an expression")),
            _ => Role::Plain,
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
            Self::long_name => Diagnostic::error(
                span,
                format!("the name {} is longer than 32 characters", quote(text)),
            ),
            Self::bad_character | Self::bad_string => bad_literal(text, span, "ntr0\\'\""),
            _ => stray_character(text, span).maybe_hint(match text {
                "&" => Some("the logical operator is `&&`"),
                "." => Some("a float starts with a digit, as in `0.5`"),
                "#" => Some("Porygon has no preprocessor; `read` and `write` are built in"),
                _ => None,
            }),
        }
    }

    fn explain(slip: &Slip, error: Diagnostic) -> Diagnostic {
        error.maybe_hint(match (slip.text(-1), slip.text(0), slip.expected.words()) {
            ("else", "if", _) => Some("Porygon has no `else if`; write `else { if (…) { … } }`"),
            ("+", "+", _) => Some("Porygon has no `++`; write `i = i + 1`"),
            ("-", ";" | ")", _) if slip.text(-2) == "-" => Some("Porygon has no `--`; write `i = i - 1`"),
            ("=", "{", _) => Some("the values of an array are in square brackets: `[1, 2, 3]`"),
            ("do", "{", _) => Some("Porygon has no `do` loop; use `while (…) { … }`"),
            (")", "{", _) if slip.bracket_owner(-1) == "switch" => Some("Porygon has no `switch`; use `if` and `else`"),
            (_, ",", "`)`") if matches!(slip.bracket_owner(0), "read" | "write") => Some("`read` and `write` take one thing each"),
            _ if slip.bracket_owner(0) == "for" || slip.expected.words() == "`in`" => Some("a `for` walks an array: `for (int x) in a { … }`; to count, use `while`"),
            ("+" | "-" | "*" | "/" | "%", "=", _) => Some("Porygon has no compound assignment; write `x = x + …`"),
            (.., "`{`") if slip.text(0) != ";" => Some("a body always has braces"),
            (_, ";", "`{`") => Some("Porygon has no prototypes or empty bodies; a `{` comes here"),
            (_, ",", "`;`") => Some("a declaration declares one name: `int a; int b;`"),
            (_, "=", "`;`") => Some("only a variable, an element, a slice or a column can be assigned, and only one at a time"),
            (_, "[", "`)`") => Some("a parameter cannot be an array; use a global"),
            ("[", _, "`]`") => Some("an array takes its length from its value: `int a[] = [1, 2, 3];`"),
            ("[" | ":", ":" | "]", _) => Some("a slice gives both its bounds: `a[0:3]`"),
            (.., "a constant") => Some("a list or a column holds one or more constants, and no other expressions"),
            _ => None,
        })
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
        matches!(name, "break" | "continue").then_some(
            "Porygon has no `break` or `continue`; use the loop's condition, or `return`",
        )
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
