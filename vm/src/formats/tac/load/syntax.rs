//! The grammar, its tokens, and where in the text its parts are.

use pest::Parser;

use super::{Loader, Problem, is_reserved};
use crate::ir::Span;
use crate::token::TokenKind;

mod generated {
    #[derive(pest_derive::Parser)]
    #[grammar = "formats/tac/load/grammar.pest"]
    pub struct Grammar;
}
pub(super) use crate::formats::loading::quote;
pub(super) use generated::{Grammar, Rule};

pub(super) type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// The tokens of a text, with their offsets in it.
pub fn tokens(text: &str) -> impl Iterator<Item = (TokenKind, Span)> {
    let pairs = Grammar::parse(Rule::tokens, text).into_iter().flatten();
    pairs.filter(|pair| pair.as_rule() != Rule::EOI).map(|pair| {
        let span = Span::new(pair.as_span().start(), pair.as_span().end());
        (token_kind(&pair), span)
    })
}

fn token_kind(token: &Pair) -> TokenKind {
    match token.as_rule() {
        Rule::section => TokenKind::Keyword,
        Rule::name if is_reserved(token.as_str()) => TokenKind::Keyword,
        Rule::name | Rule::temporary | Rule::parameter | Rule::register => TokenKind::Name,
        Rule::int => TokenKind::Int,
        Rule::float => TokenKind::Float,
        Rule::character => TokenKind::Char,
        Rule::string => TokenKind::String,
        Rule::symbol => TokenKind::Symbol,
        _ => TokenKind::Invalid,
    }
}

/// The name that a label or an instruction starts with.
pub(super) fn leading_name<'a>(pair: &Pair<'a>) -> Pair<'a> {
    pair.clone().into_inner().next().expect("it starts with a name")
}

/// The operands of an instruction, which follow its name.
pub(super) fn operands_of<'a>(instruction: &Pair<'a>) -> impl Iterator<Item = Pair<'a>> + use<'a> {
    instruction.clone().into_inner().skip(1)
}

impl Loader<'_> {
    /// The span of a pair, without the blanks and comment that may trail it.
    pub(super) fn span(&self, pair: &Pair) -> Span {
        let mut end = pair.as_span().end();
        if pair.as_rule() == Rule::instruction
            && let Some(last) = pair.clone().into_inner().next_back()
        {
            end = last.as_span().end();
        }
        let base = self.input.base + self.batch_start;
        Span::new(base + pair.as_span().start(), base + end)
    }

    /// The empty span at an offset of the text.
    pub(super) fn span_at(&self, offset: usize) -> Span {
        Span::new(self.input.base + offset, self.input.base + offset)
    }

    pub(super) fn text_before(&self, pair: &Pair) -> &str {
        &self.input.text[..self.batch_start + pair.as_span().start()]
    }

    pub(super) fn require_unreserved(&self, name: &Pair) -> Result<(), Problem> {
        let word = name.as_str();
        if !is_reserved(word) {
            return Ok(());
        }
        let message = format!("`{word}` is a reserved word, and cannot name a variable or a label");
        Err(Problem::syntax(self.span(name), message))
    }
}
