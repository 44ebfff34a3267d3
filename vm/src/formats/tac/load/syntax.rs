//! The grammar, its tokens, and its syntax errors.

use pest::Parser;
use pest::iterators::Pairs;

use super::instruction::takes_another_operand;
use super::{Loader, Problem, ProblemKind, is_reserved};
use crate::ir::Span;
use crate::runtime::excerpt;
use crate::token::TokenKind;

mod generated {
    #[derive(pest_derive::Parser)]
    #[grammar = "formats/tac/load/grammar.pest"]
    pub struct Grammar;
}
pub(super) use generated::{Grammar, Rule};

pub(super) type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The tokens of a text, with their offsets in it.
pub fn tokens(text: &str) -> impl Iterator<Item = (TokenKind, Span)> {
    Grammar::parse(Rule::tokens, text).into_iter().flatten().filter_map(|pair| {
        let kind = match pair.as_rule() {
            Rule::EOI => return None,
            Rule::section => TokenKind::Keyword,
            Rule::name if is_reserved(pair.as_str()) => TokenKind::Keyword,
            Rule::name | Rule::temporary | Rule::parameter | Rule::register => TokenKind::Name,
            Rule::int => TokenKind::Int,
            Rule::float => TokenKind::Float,
            Rule::character => TokenKind::Char,
            Rule::string => TokenKind::String,
            Rule::symbol => TokenKind::Symbol,
            _ => TokenKind::Invalid,
        };
        Some((kind, Span::new(pair.as_span().start(), pair.as_span().end())))
    })
}

pub(super) fn quote(text: &str) -> String {
    format!("`{}`", excerpt(text.as_bytes()))
}

impl Loader<'_> {
    /// The span of a pair, without the blanks and comment that may trail it.
    pub(super) fn span(&self, pair: &Pair) -> Span {
        let last = pair
            .clone()
            .into_inner()
            .next_back()
            .filter(|_| matches!(pair.as_rule(), Rule::instruction));
        let end = last.as_ref().unwrap_or(pair).as_span().end();
        Span::new(self.input.base + pair.as_span().start(), self.input.base + end)
    }

    pub(super) fn span_at(&self, offset: usize) -> Span {
        Span::new(self.input.base + offset, self.input.base + offset)
    }

    pub(super) fn require_unreserved(&self, name: &Pair) -> Result<(), Problem> {
        if !is_reserved(name.as_str()) {
            return Ok(());
        }
        let message = format!(
            "`{}` is a reserved word, and cannot name a variable or a label",
            name.as_str()
        );
        Err(Problem::new(ProblemKind::Syntax, self.span(name), message))
    }

    /// The error for the first marker of a line.
    pub(super) fn first_slip(&self, parts: Pairs<Rule>) -> Option<Problem> {
        let takes_another_operand = parts.clone().any(|part| takes_another_operand(&part));
        let (marker, expected) = parts.flatten().find_map(|pair| {
            let expected = match pair.as_rule() {
                Rule::no_line_end => "the end of the line",
                Rule::no_name => "a name",
                Rule::no_value => "a value",
                Rule::no_constant => "a constant",
                Rule::no_operand => "an operand",
                Rule::no_bracket => "`]`",
                Rule::no_brace => "`}`",
                _ => return None,
            };
            Some((pair, expected))
        })?;
        let (rest, start) = (marker.as_str(), self.span(&marker).start);
        // One token is enough, and the line may be very long.
        let Some((kind, token)) = tokens(&rest[..rest.floor_char_boundary(1024)]).next() else {
            return Some(Problem::new(
                ProblemKind::Syntax,
                self.span(&marker),
                format!("expected {expected}, found the end of the line"),
            ));
        };
        let (found, span) = (&rest[token.range()], Span { start, end: start + token.end });
        let problem = Problem::new(
            ProblemKind::Syntax,
            span,
            format!("expected {expected}, found {}", quote(found)),
        );
        let follows_digit =
            self.input.text[..marker.as_span().start()].ends_with(|c: char| c.is_ascii_digit());
        Some(match kind {
            TokenKind::Invalid if found.starts_with(['\'', '"']) => Problem::new(
                ProblemKind::Syntax,
                span,
                "this literal is not closed on its line, or has an unknown escape",
            ),
            TokenKind::Invalid if found == ";" => {
                problem.hint("a line needs no `;`, and a comment starts with `//`")
            }
            TokenKind::Invalid if rest.starts_with("/*") => {
                problem.hint("a comment starts with `//`")
            }
            TokenKind::Invalid => {
                Problem::new(ProblemKind::Stray, span, format!("stray character {}", quote(found)))
            }
            TokenKind::String => problem
                .hint("a string can only initialise an array; `print` takes one char at a time"),
            TokenKind::Int if follows_digit && !found.starts_with(['+', '-']) => {
                problem.hint("a leading 0 makes a number octal")
            }
            TokenKind::Name | TokenKind::Int | TokenKind::Float | TokenKind::Char
                if marker.as_rule() == Rule::no_line_end && takes_another_operand =>
            {
                problem.hint("is a `,` missing before it?")
            }
            _ => problem,
        })
    }
}
