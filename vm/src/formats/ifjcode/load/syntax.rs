//! The grammar and its tokens.

use pest::Parser;

use crate::formats::ifjcode::instructions::{Form, Role};
use crate::formats::loading::first_batch;
use crate::ir::Span;
use crate::token::TokenKind;

mod generated {
    #[derive(pest_derive::Parser)]
    #[grammar = "formats/ifjcode/load/grammar.pest"]
    pub struct Grammar;
}
pub(super) use generated::{Grammar, Rule};

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub rule: Rule,
    pub text: &'a str,
    pub span: Span,
}

impl<'a> Token<'a> {
    /// `base` is the offset of the text that was parsed.
    pub fn of(pair: &pest::iterators::Pair<'a, Rule>, base: usize) -> Self {
        let place = pair.as_span();
        let span = Span::new(base + place.start(), base + place.end());
        Self { rule: pair.as_rule(), text: place.as_str(), span }
    }

    /// What follows the `@` of a variable or a constant.
    pub fn after_at_sign(&self) -> &'a str {
        self.text.split_once('@').map_or("", |(_, rest)| rest)
    }
}

/// The tokens of a text, with their offsets in it.
pub fn tokens(text: &str) -> Vec<(TokenKind, Span)> {
    let mut tokens = Vec::new();
    let mut batch_start = 0;
    while batch_start < text.len() {
        let batch = first_batch(&text[batch_start..]);
        for line in Grammar::parse(Rule::file, batch).into_iter().flatten() {
            let mut roles: &[Role] = &[];
            for (position, pair) in line.into_inner().enumerate() {
                let token = Token::of(&pair, batch_start);
                let mut kind = kind_of(token.rule);
                if position == 0
                    && let Some(form) = Form::named(token.text)
                {
                    roles = form.opcode.roles();
                    kind = TokenKind::Keyword;
                } else if kind == TokenKind::Name && position > 0 && is_type(roles, position - 1) {
                    kind = TokenKind::Keyword;
                }
                tokens.push((kind, token.span));
            }
        }
        batch_start += batch.len();
    }
    tokens
}

fn is_type(roles: &[Role], operand: usize) -> bool {
    roles.get(operand) == Some(&Role::Type)
}

fn kind_of(rule: Rule) -> TokenKind {
    match rule {
        Rule::header | Rule::bool | Rule::nil => TokenKind::Keyword,
        Rule::name | Rule::variable => TokenKind::Name,
        Rule::int => TokenKind::Int,
        Rule::float | Rule::decimal_float => TokenKind::Float,
        Rule::string => TokenKind::String,
        _ => TokenKind::Invalid,
    }
}
