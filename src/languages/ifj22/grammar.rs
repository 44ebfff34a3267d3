//! What the rules of the grammar mean, and how the base language writes what PHP writes otherwise.
//!
//! The parser in [`crate::syntax`] serves every language. This is what it needs to know of IFJ22:
//! how tightly operators bind, which rules mark an error, and what each token is.

use tacvm_vm::Span;

use super::Node;
use super::extensions::Extension;
use super::status::{LEXICAL_ERROR, SYNTAX_ERROR};
use super::{expected, hints, needed};
use crate::syntax::{
    Expected, Grammar, Role, Shape, Slip, TokenKind, open_comment, stray_character,
};
use crate::text::diagnostic::{Diagnostic, quote};
use crate::text::{SourceText, Variant};

#[derive(pest_derive::Parser)]
#[grammar = "languages/ifj22/grammar.pest"]
pub(crate) struct Parser;

pub(super) const NO_LOGIC: &str =
    "IFJ22 has no logical operators; nest one `if` in another, or exchange its branches";
pub(super) const LOGICAL_OPERATORS: &str = "the logical operators are `&&`, `||` and `!`";
const NO_FOR: &str = "IFJ22 has no `for`; write `$i = 0; while ($i < $n) { …; $i = $i + 1; }`";

impl Grammar for Rule {
    type Parser = Parser;
    const TOKENS: Self = Self::tokens;
    const MISSING: Self = Self::EOI;
    const SYNTAX_STATUS: Option<u8> = Some(SYNTAX_ERROR);
    const KEYWORDS: &'static [&'static str] = &[
        "declare", "else", "float", "function", "if", "int", "null", "return", "string", "void",
        "while", "bool", "boolean", "break", "continue", "elseif", "false", "for", "global",
        "true",
    ];
    const CLOSERS: &'static [&'static str] = &["}"];
    const BLOCK_WORDS: &'static [&'static str] = &["if", "else", "while", "for", "function"];
    const CALL_WORDS: &'static [&'static str] = &["return"];

    fn switches(variant: Variant) -> Vec<bool> {
        let mut switches: Vec<bool> =
            Extension::ALL.iter().map(|extension| variant.is_on(extension.switch())).collect();
        switches.push(variant.is_entry);
        switches
    }

    fn suggest_variant(source: &SourceText) -> Option<String> {
        needed::suggestion(source)
    }

    fn role(self, text: &str) -> Role {
        match self {
            Self::if_statement | Self::while_statement | Self::for_statement => Role::Compound,
            Self::stray_block | Self::nested_function => Role::Compound,
            Self::group | Self::arguments => Role::Bracket,
            Self::expression => Role::Expression,
            // A higher number binds more tightly.
            Self::sign | Self::not => Role::Prefix(8),
            Self::binary => match text {
                "*" | "/" => Role::Left(7),
                "+" | "-" | "." => Role::Left(6),
                "<" | "<=" | ">" | ">=" => Role::Left(5),
                "===" | "!==" => Role::Left(4),
                "&&" => Role::Left(3),
                "||" => Role::Left(2),
                _ => Role::Right(1),
            },
            Self::assigning => Role::Prefix(0),
            // A number that is too large is a lexical error. Making it a marker lets the first error
            // in the text decide the status, whichever kind it is.
            Self::int if self.token_kind(text).is_none() => {
                Role::Expected(Expected::Other("a smaller number"))
            }
            Self::no_open_tag => Role::Expected(expected::OPEN_TAG),
            Self::no_prolog => Role::Expected(expected::PROLOG),
            Self::no_epilog => {
                Role::Expected(Expected::Other("nothing but one line end after `?>`"))
            }
            Self::no_item => Role::Expected(Expected::Other("a statement or a function")),
            Self::no_statement | Self::no_header => Role::Expected(Expected::Other("a statement")),
            Self::no_semicolon => Role::Expected(Expected::Semicolon),
            Self::no_open_paren => Role::Expected(expected::OPEN_PAREN),
            Self::no_close_paren => Role::Expected(Expected::CloseParen),
            Self::no_open_brace => Role::Expected(expected::OPEN_BRACE),
            Self::no_close_brace => Role::Expected(Expected::CloseBrace),
            Self::no_else => Role::Expected(expected::ELSE),
            Self::no_result => Role::Expected(Expected::Other("`:` and the result's type")),
            Self::no_type => Role::Expected(expected::TYPE),
            Self::no_name => Role::Expected(Expected::Name),
            Self::no_variable => Role::Expected(expected::VARIABLE),
            Self::no_term => Role::Expected(expected::TERM),
            Self::no_operand => Role::Expected(expected::EXPRESSION),
            Self::no_call_end => Role::Expected(expected::CALL_END),
            _ => Role::Plain,
        }
    }

    fn shape(self) -> Shape {
        match self {
            Self::function => Shape::Function,
            Self::parameter => Shape::Declaration,
            Self::block => Shape::Block,
            // These can also stand outside any block.
            Self::assignment
            | Self::expression_statement
            | Self::if_statement
            | Self::else_if
            | Self::while_statement
            | Self::for_statement
            | Self::return_statement
            | Self::global_statement => Shape::Statement,
            Self::else_word => Shape::Else,
            Self::arguments => Shape::List,
            Self::call => Shape::Call,
            _ => Shape::Other,
        }
    }

    fn liberty(node: Node) -> Option<&'static str> {
        let returns_call = node.rule() == Self::return_statement && node.find(Self::call).is_some();
        if returns_call { Some("a call in `return`") } else { None }
    }

    fn token_kind(self, text: &str) -> Option<TokenKind> {
        Some(match self {
            Self::keyword | Self::open_tag => TokenKind::Keyword,
            Self::name | Self::variable => TokenKind::Name,
            Self::int if text.parse::<i64>().is_ok() => TokenKind::Int,
            Self::float => TokenKind::Float,
            Self::string => TokenKind::String,
            Self::symbol | Self::ending | Self::not_php => TokenKind::Symbol,
            _ => return None,
        })
    }

    fn lexical_error(self, text: &str, span: Span) -> Diagnostic {
        let error = match self {
            Self::open_comment => open_comment(span),
            Self::int => {
                let message = format!("the number {} is too large", quote(text));
                Diagnostic::error(span, message).hint(format!("the largest is {}", i64::MAX))
            }
            Self::bad_number => {
                let message = format!("the number {} is unfinished", quote(text));
                Diagnostic::error(span, message).hint("digits must follow a `.` or an `e`")
            }
            Self::bad_string => bad_string(text, span),
            Self::loose_comparison => {
                let message = format!("IFJ22 has no `{text}`");
                Diagnostic::error(span, message).hint(format!("write `{text}=`"))
            }
            Self::half_logical => stray_character(text, span).hint(LOGICAL_OPERATORS),
            Self::foreign_coalesce => {
                Diagnostic::error(span, "IFJ22 has no `??`").hint("test `$x === null` in an `if`")
            }
            _ => stray_character(text, span).maybe_hint(hint_for_stray(text)),
        };
        error.status(LEXICAL_ERROR)
    }

    fn explain(slip: &Slip, error: Diagnostic) -> Diagnostic {
        hints::explain(slip, error)
    }

    fn synonym(word: &str) -> Option<&'static str> {
        Some(match word {
            "def" | "fn" | "func" => "function",
            "integer" => "int",
            "double" => "float",
            "str" => "string",
            "TRUE" => "true",
            "FALSE" => "false",
            _ => return None,
        })
    }

    fn foreign_name(name: &str) -> Option<&'static str> {
        Some(match name {
            "do" => "IFJ22 has no `do` loop; use `while (…) { … }`",
            "true" | "false" | "TRUE" | "FALSE" => "IFJ22 has no booleans; use 1 and 0",
            "break" | "continue" => {
                "IFJ22 has no `break` or `continue`; use the loop's condition, or `return`"
            }
            "global" => "IFJ22 has no globals; pass the value as an argument",
            "PHP_EOL" => "a line end is `\"\\n\"`",
            "exit" | "die" => "to end the program, `return` from its main body",
            _ => return None,
        })
    }

    fn foreign_function(name: &str) -> Option<&'static str> {
        Some(match name {
            "echo" | "print" | "printf" => {
                "use `write(…);`, which takes any number of variables and constants"
            }
            "writeln" | "println" => "use `write(…, \"\\n\");`",
            "for" => NO_FOR,
            "foreach" => "IFJ22 has no `foreach` and no arrays; count with `while`",
            "switch" => "IFJ22 has no `switch`; use `if` and `else`",
            "exit" | "die" => "to end the program, `return` from its main body",
            "substr" => "use `substring($s, $from, $to)`",
            "read" | "readline" | "readln" | "fgets" => "use `reads()`, `readi()` or `readf()`",
            _ => return None,
        })
    }
}

/// A string is wrong if it has a `$` without a backslash, or no closing quote.
fn bad_string(text: &str, span: Span) -> Diagnostic {
    let is_closed = text.len() > 1 && text.ends_with('"');
    if is_closed && text.contains('$') {
        let hint = "write `\\$`; to put a variable in, use `write(\"a\", $b)` or `.`";
        return Diagnostic::error(span, "a string cannot hold a bare `$`").hint(hint);
    }
    Diagnostic::error(span, "this string is not closed").hint("end it with `\"`")
}

/// The hint for a character that means something in PHP, but not here.
fn hint_for_stray(text: &str) -> Option<&'static str> {
    Some(match text.get(..1)? {
        "&" | "|" | "!" => NO_LOGIC,
        "%" => "IFJ22 has no `%`; write `$q = $a / $b; $q = intval($q); $r = $a - $q * $b;`",
        "'" => "a string is in double quotes",
        "#" => "a comment starts with `//`",
        "[" | "]" => "IFJ22 has no arrays; `substring` takes a part of a string",
        "?" => "a `?` only makes a type nullable, as in `?int`; there is no `? :`",
        "$" => "a name follows a `$` directly",
        _ => return None,
    })
}
