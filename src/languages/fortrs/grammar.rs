//! What the rules of the grammar mean, and the hints for common slips.

use tacvm_vm::Span;

use crate::syntax::{
    Expected, Grammar, Recovery, Role, Slip, TokenKind, open_comment, stray_character,
};
use crate::text::diagnostic::{Diagnostic, quote};

#[derive(pest_derive::Parser)]
#[grammar = "languages/fortrs/grammar.pest"]
pub(crate) struct Parser;

const NAMES: &str =
    "keywords are in capitals, variables in lower case, and a program's name is like `Euclid`";

impl Grammar for Rule {
    type Parser = Parser;
    const TOKENS: Self = Self::tokens;
    const MISSING: Self = Self::EOI;
    const COMMENTS_NEST: bool = true;
    const RECOVERY: Recovery = Recovery::FirstError;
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
            Self::group => Role::Bracket,
            Self::expression => Role::Expression,
            Self::minus => Role::Prefix(3),
            Self::binary => Role::Left(if matches!(text, "*" | "/") { 2 } else { 1 }),
            Self::no_beginprog => Role::Expected(Expected::Other("`BEGINPROG`")),
            Self::no_endprog => Role::Expected(Expected::Other("an instruction or `ENDPROG`")),
            Self::no_endif => Role::Expected(Expected::Other("an instruction or `ENDIF`")),
            Self::no_endwhile => Role::Expected(Expected::Other("an instruction or `ENDWHILE`")),
            Self::no_then => Role::Expected(Expected::Other("`THEN`")),
            Self::no_do => Role::Expected(Expected::Other("`DO`")),
            Self::no_becomes => Role::Expected(Expected::Other("`:=`")),
            Self::no_open_paren => Role::Expected(Expected::Other("`(`")),
            Self::no_close_paren => Role::Expected(Expected::CloseParen),
            Self::no_program_name => Role::Expected(Expected::Other("the program's name")),
            Self::no_variable => Role::Expected(Expected::Other("a variable")),
            Self::no_relation => Role::Expected(Expected::Other("a comparison")),
            Self::no_operand => Role::Expected(Expected::Other("an expression")),
            Self::no_line_end => Role::Expected(Expected::Other("the end of the line")),
            Self::no_file_end => Role::Expected(Expected::Other("the end of the file")),
            _ => Role::Plain,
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
                Diagnostic::error(span, format!("{} is neither a keyword nor a name", quote(text)))
                    .hint(NAMES)
            }
            _ => stray_character(text, span).maybe_hint(match text {
                ";" => Some("an instruction ends with its line"),
                "%" => Some("Fortr-S has no remainder operator; write `a - a / b * b`"),
                "_" => Some("a name has only letters and digits"),
                "\"" | "." => Some("Fortr-S has only integers"),
                _ => None,
            }),
        }
    }

    fn explain(slip: &Slip, error: Diagnostic) -> Diagnostic {
        let has_capital =
            slip.kind(0) == Some(TokenKind::Name) && slip.text(0).starts_with(char::is_uppercase);
        let starts_instruction = slip.kind(0) == Some(TokenKind::Keyword) || slip.text(1) == ":=";
        error.maybe_hint(match (slip.text(-1), slip.text(0), slip.expected.words()) {
            ("0", ..) if slip.kind(0) == Some(TokenKind::Int) => {
                Some("a number has no leading zero")
            }
            (_, "=", "`:=`") => Some("an assignment is written `x := …`"),
            ("=", "=", _) => Some("equality is written `=`"),
            ("IF" | "WHILE", _, "`(`") => Some("a condition is in brackets: `WHILE (n > 0) DO`"),
            ("ELSE", "IF", _) => Some("put the `IF` on the next line, and give it its own `ENDIF`"),
            _ if slip.bracket_owner(0) == "PRINT" && !slip.text(0).trim().is_empty() => {
                Some("`PRINT` takes one variable: `PRINT(x)`")
            }
            (.., "the program's name") => Some(NAMES),
            _ if has_capital => Some(NAMES),
            (.., "the end of the line") if starts_instruction => {
                Some("each instruction has a line of its own")
            }
            _ => None,
        })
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
