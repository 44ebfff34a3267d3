//! What the rules of `grammar.pest` mean: their roles, precedence, tokens and foreign words.

use tacvm_vm::Span;

use super::Node;
use crate::syntax::{
    Expected, Grammar, Role, Shape, Slip, TokenKind, open_comment, stray_character,
};
use crate::text::diagnostic::{Diagnostic, quote};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar.pest"]
pub(crate) struct Parser;

impl Grammar for Rule {
    type Parser = Parser;
    const TOKENS: Self = Self::tokens;
    const MISSING: Self = Self::EOI;
    const KEYWORDS: &'static [&'static str] = &super::KEYWORDS;
    const CLOSERS: &'static [&'static str] = &["}"];
    const BLOCK_WORDS: &'static [&'static str] = &["if", "else", "for"];
    const CALL_WORDS: &'static [&'static str] = &["read", "write", "writeln", "return"];
    const VALUE_WORDS: &'static [&'static str] = &["NIL", "return"];

    fn batch_rule(self) -> Option<Self> {
        if self == Self::program { Some(Self::batch) } else { None }
    }

    fn role(self, text: &str) -> Role {
        match self {
            Self::block | Self::if_statement | Self::for_statement => Role::Compound,
            Self::nested_function | Self::stray_else | Self::while_habit | Self::do_habit => {
                Role::Compound
            }
            Self::switch_habit => Role::Compound,
            Self::stars
            | Self::dimensions
            | Self::subscripts
            | Self::array_values
            | Self::member
            | Self::indirection
            | Self::read_address
            | Self::power
            | Self::cast
            | Self::size_of
            | Self::formatted_call
            | Self::switch_word
            | Self::case_label
            | Self::goto_habit
            | Self::goto_label
            | Self::type_definition => Role::Habit,
            Self::group | Self::arguments => Role::Bracket,
            Self::expression => Role::Expression,
            // A higher number binds tighter.
            Self::unary => Role::Prefix(9),
            Self::binary => match text {
                "*" | "/" => Role::Left(8),
                "+" | "-" => Role::Left(7),
                ":" | ">>" | "<<" => Role::Right(6),
                "<" | "<=" | ">" | ">=" => Role::Left(5),
                "==" | "!=" => Role::Left(4),
                "&&" => Role::Left(3),
                "||" => Role::Left(2),
                // This is `=`.
                _ => Role::Right(1),
            },
            Self::no_semicolon | Self::no_separator => Role::Expected(Expected::Semicolon),
            Self::no_open_paren => Role::Expected(Expected::Other("`(`")),
            Self::no_close_paren => Role::Expected(Expected::CloseParen),
            Self::no_open_brace => Role::Expected(Expected::Other("`{`")),
            Self::no_close_brace => Role::Expected(Expected::CloseBrace),
            Self::no_statement | Self::not_a_statement => {
                Role::Expected(Expected::Other("a statement"))
            }
            Self::no_operand => Role::Expected(Expected::Expression),
            Self::no_variable => Role::Expected(Expected::Other("a variable")),
            Self::no_type => Role::Expected(Expected::Other("a type")),
            Self::no_name => Role::Expected(Expected::Name),
            _ => Role::Plain,
        }
    }

    fn shape(self) -> Shape {
        match self {
            Self::function => Shape::Function,
            Self::declaration | Self::parameter => Shape::Declaration,
            Self::function_body | Self::block | Self::body => Shape::Block,
            Self::else_word => Shape::Else,
            Self::arguments => Shape::List,
            Self::call => Shape::Call,
            _ => Shape::Other,
        }
    }

    fn liberty(node: Node) -> Option<&'static str> {
        let is_empty = !node.first().exists();
        match node.rule() {
            Self::function_body | Self::block | Self::body if is_empty => Some("an empty block"),
            Self::clause if is_empty => Some("an empty part of a `for`"),
            Self::expression_statement if node.first().inner().rule() == Self::group => {
                Some("a statement in brackets")
            }
            _ => None,
        }
    }

    fn token_kind(self, _: &str) -> Option<TokenKind> {
        match self {
            Self::keyword | Self::directive => Some(TokenKind::Keyword),
            Self::name => Some(TokenKind::Name),
            Self::int => Some(TokenKind::Int),
            Self::float => Some(TokenKind::Float),
            Self::string => Some(TokenKind::String),
            Self::symbol => Some(TokenKind::Symbol),
            _ => None,
        }
    }

    fn lexical_error(self, text: &str, span: Span) -> Diagnostic {
        match self {
            Self::open_comment => open_comment(span),
            Self::open_string => Diagnostic::error(span, "this string is not closed on its line")
                .hint("end it with `\"`"),
            Self::character => Diagnostic::error(span, "C-IPL has no character constants")
                .hint(format!("to write text, use a string: {}", quote(&text.replace('\'', "\"")))),
            _ => stray_character(text, span).maybe_hint(match text {
                "&" => {
                    Some("C-IPL has no addresses or bit operators; the logical operator is `&&`")
                }
                "|" => Some("C-IPL has no bit operators; the logical operator is `||`"),
                "^" | "~" => Some("C-IPL has no bit operators or powers"),
                "[" | "]" => {
                    Some("C-IPL has no arrays; use a list: `int list l; l = 1 : 2 : NIL;`")
                }
                _ => None,
            }),
        }
    }

    fn explain(slip: &Slip, error: Diagnostic) -> Diagnostic {
        super::hints::explain(slip, error)
    }

    fn synonym(word: &str) -> Option<&'static str> {
        Some(match word {
            "elif" | "elsif" | "elseif" => "else if",
            "integer" => "int",
            "real" => "float",
            _ => return None,
        })
    }

    fn foreign_name(name: &str) -> Option<&'static str> {
        Some(match name {
            "break" | "continue" => {
                "C-IPL has no `break` or `continue`; use the loop's condition, or `return`"
            }
            "true" | "false" => "C-IPL uses the ints 1 and 0 for true and false",
            "NULL" | "null" | "nullptr" | "nil" | "Nil" => "the empty list is `NIL`",
            _ => return None,
        })
    }

    fn foreign_function(name: &str) -> Option<&'static str> {
        Some(match name {
            "printf" | "puts" | "putchar" | "print" | "println" | "cout" => {
                "use `write` or `writeln`, with one string or value each: `write(\"x = \"); writeln(x);`"
            }
            "scanf" | "getchar" | "cin" | "readln" => "use `read`, with one variable: `read(x);`",
            "while" => "C-IPL has no `while`; write `for (; condition; ) { … }`",
            "malloc" | "calloc" | "free" | "sizeof" => {
                "a list grows by itself, as in `l = x : l;`, and is freed by itself"
            }
            "head" | "car" => "the first element of a list is `?l`",
            "tail" | "cdr" => "a list without its first element is `!l`",
            "cons" => "`x : l` is the list `l` with `x` in front",
            "map" => "`f >> l` applies `f` to each element of `l`",
            "filter" => "`f << l` keeps the elements of `l` for which `f` is not 0",
            "exit" => "to end the program, `return` from `main`",
            _ => return None,
        })
    }
}
