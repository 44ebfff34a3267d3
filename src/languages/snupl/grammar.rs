//! What the rules of the grammar mean, and the hints for common slips.

use tacvm_vm::Span;

use crate::syntax::{
    Expected, Grammar, Recovery, Role, Slip, TokenKind, bad_literal, stray_character,
};
use crate::text::diagnostic::Diagnostic;

#[derive(pest_derive::Parser)]
#[grammar = "languages/snupl/grammar.pest"]
pub(crate) struct Parser;

impl Grammar for Rule {
    type Parser = Parser;
    const TOKENS: Self = Self::tokens;
    const MISSING: Self = Self::EOI;
    const RECOVERY: Recovery = Recovery::FirstError;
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
    ];
    const CALL_WORDS: &'static [&'static str] = &["return"];
    const VALUE_WORDS: &'static [&'static str] = &["true", "false"];

    fn role(self, text: &str) -> Role {
        match self {
            Self::if_statement | Self::while_statement => Role::Compound,
            Self::brackets | Self::arguments | Self::subscript => Role::Bracket,
            Self::expression => Role::Expression,
            Self::place | Self::type_name => Role::Suffixed,
            Self::not => Role::Prefix(5),
            Self::binary if matches!(text, "*" | "/" | "&&") => Role::Left(4),
            // A sign covers the whole first product.
            Self::sign => Role::Prefix(3),
            Self::binary => Role::Left(2),
            Self::relation => Role::Left(1),
            Self::no_module => Role::Expected(Expected::Other("`module`")),
            Self::no_begin => Role::Expected(Expected::Other("`begin`")),
            Self::no_end => Role::Expected(Expected::Other("`end`")),
            Self::no_then => Role::Expected(Expected::Other("`then`")),
            Self::no_do => Role::Expected(Expected::Other("`do`")),
            Self::no_dot => Role::Expected(Expected::Other("`.`")),
            Self::no_colon => Role::Expected(Expected::Other("`:`")),
            Self::no_becomes => Role::Expected(Expected::Other("`:=`")),
            Self::no_semicolon | Self::no_separator => Role::Expected(Expected::Semicolon),
            Self::no_open_paren => Role::Expected(Expected::Other("`(`")),
            Self::no_close_paren => Role::Expected(Expected::CloseParen),
            Self::no_close_bracket => Role::Expected(Expected::CloseBracket),
            Self::no_name => Role::Expected(Expected::Other("a name")),
            Self::no_type => Role::Expected(Expected::Other("a type")),
            Self::no_statement => Role::Expected(Expected::Other("a statement")),
            Self::no_operand => Role::Expected(Expected::Other("an expression")),
            _ => Role::Plain,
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
            Self::bad_character | Self::bad_string => bad_literal(text, span, "nt0\"'\\"),
            _ => stray_character(text, span).maybe_hint(match text {
                "%" => Some("SnuPL/1 has no remainder operator; write `a - a / b * b`"),
                "&" | "|" => Some("the logical operators are `&&` and `||`"),
                "{" | "}" => Some("a body runs from `begin`, `then` or `do` to `end`, and a comment starts with `//`"),
                _ => None,
            }),
        }
    }

    fn explain(slip: &Slip, error: Diagnostic) -> Diagnostic {
        error.maybe_hint(match (slip.text(-1), slip.text(0), slip.expected.words()) {
            (";", "end" | "else", _) => {
                Some("a `;` separates statements; remove the one before this")
            }
            (_, "=", "`:=`") => Some("an assignment is written `x := …`"),
            ("for", ..) => Some("SnuPL/1 has no `for`; use `while (…) do … end`"),
            ("break" | "continue", _, "`:=`") => {
                Some("SnuPL/1 has no `break` or `continue`; use the loop's condition, or `return`")
            }
            ("repeat", _, "`:=`") => Some("SnuPL/1 has no `repeat`; use `while (…) do … end`"),
            (_, "+" | "-" | "*" | "/", "`:=`") if matches!(slip.text(1), "=" | "+" | "-") => {
                Some("SnuPL/1 has no `++` or `+=`; write `i := i + 1`")
            }
            (_, "and" | "or", _) => Some("the logical operators are `&&` and `||`"),
            (_, "mod", _) => Some("SnuPL/1 has no remainder operator; write `a - a / b * b`"),
            (_, "div", _) => Some("`/` divides integers"),
            (_, "elsif" | "elseif" | "elif", _) => {
                Some("write `else if (…) then … end`; each `if` has its own `end`")
            }
            (last, ";" | "end" | "else", "`:=`") if last != "]" => {
                Some("a call always has brackets, as in `WriteLn()`")
            }
            ("=", "=", _) => Some("equality is written `=`"),
            (_, "!", _) if slip.text(1) == "=" => Some("inequality is written `#`"),
            ("<", ">", _) => Some("inequality is written `#`"),
            (_, "+" | "-", "an expression") => {
                Some("a sign may only open an expression; use brackets: `2 * (-3)`")
            }
            (_, "=" | "#" | "<" | "<=" | ">" | ">=", "`)`" | "`end`") => {
                Some("`&&` and `||` bind tighter than comparisons; write `(a < b) && (c < d)`")
            }
            ("/" | "(", "*", _) => Some("a comment starts with `//`"),
            (_, "/" | "(", _) if slip.text(1) == "*" => Some("a comment starts with `//`"),
            (.., "`(`") => Some("a condition is in brackets"),
            (.., "a type") => {
                Some("the types are `integer`, `char`, `boolean` and arrays such as `integer[3]`")
            }
            ("end", _, "a name") => Some("the name of the routine or module follows its `end`"),
            ("end", _, "`;`") => Some("is the `end` of an `if` or a `while` missing above?"),
            (_, ",", "`)`") if slip.text(-2) == ":" || slip.text(-1) == "]" => {
                Some("groups of parameters are separated by `;`")
            }
            _ => None,
        })
    }

    fn synonym(word: &str) -> Option<&'static str> {
        Some(match word {
            "int" => "integer",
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
            "WriteString" => "use `WriteStr`",
            "WriteLine" => "use `WriteLn()`, which only ends the line",
            "Read" | "read" | "Input" => "use `x := ReadInt()`",
            "len" | "length" | "Length" => "the length of an array is `DIM(a, 1)`",
            _ => return None,
        })
    }
}
