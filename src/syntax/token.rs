//! A text as tokens. A correct program is parsed without them; errors and views need them.

use pest::Parser;
use tacvm_vm::Span;
pub(crate) use tacvm_vm::TokenKind;

use super::Grammar;
use super::respell::Corrected;
use crate::text::SourceText;
use crate::text::diagnostic::{Diagnostic, Diagnostics, quote};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

/// Splits a text into tokens, and reports the malformed ones.
pub(crate) fn tokenize<G: Grammar>(
    source: &SourceText,
    diagnostics: &mut Diagnostics,
) -> Vec<Token> {
    tokenize_around::<G>(source, &[], |error| diagnostics.push(error))
}

/// The same, but nothing is malformed inside the `habits`, which have errors of their own.
/// A habit is a piece of text in the manner of another language. Their spans are in order.
pub(super) fn tokenize_around<G: Grammar>(
    source: &SourceText,
    habits: &[Span],
    mut report: impl FnMut(Diagnostic),
) -> Vec<Token> {
    let mut tokens = Vec::new();
    let input = Corrected::new::<G>(source, &[]);
    let Ok(mut pairs) = crate::stack::deep(|| G::Parser::parse(G::TOKENS, &input.text)) else {
        return tokens;
    };
    let Some(whole_text) = pairs.next() else { return tokens };
    for pair in whole_text.into_inner() {
        let rule = pair.as_rule();
        if rule == G::MISSING {
            continue;
        }
        let start = input.original_offset(pair.as_span().start());
        let span = source.span(start, start + pair.as_str().len());
        let mut kind = rule.token_kind(pair.as_str()).unwrap_or(TokenKind::Invalid);
        if kind == TokenKind::Invalid && is_in_habit(span, habits) {
            kind = TokenKind::Symbol;
        }
        // A run of stray characters is one mistake.
        if kind == TokenKind::Invalid && !touches_invalid_token(span, &tokens) {
            report(rule.lexical_error(pair.as_str(), span));
        }
        tokens.push(Token { kind, span });
    }
    tokens
}

fn is_in_habit(span: Span, habits: &[Span]) -> bool {
    let next = habits.partition_point(|habit| habit.end <= span.start);
    habits.get(next).is_some_and(|habit| habit.start <= span.start)
}

fn touches_invalid_token(span: Span, earlier: &[Token]) -> bool {
    let Some(last) = earlier.last() else { return false };
    last.kind == TokenKind::Invalid && last.span.end == span.start
}

/// The index of the first token that starts at `offset` or later.
pub(super) fn first_token_from(tokens: &[Token], offset: u32) -> usize {
    tokens.partition_point(|token| token.span.start < offset)
}

/// The error for text that starts no token. It names what word processors put in.
pub(crate) fn stray_character(text: &str, span: Span) -> Diagnostic {
    let character = text.chars().next().unwrap_or_default();
    let span = Span { end: span.start + character.len_utf8() as u32, ..span };
    let code = format!("U+{:04X}", u32::from(character));
    if let Some(Lookalike { name, plain }) = lookalike(character) {
        return Diagnostic::error(span, format!("stray {name} ({code})"))
            .hint(format!("this often comes from a PDF or a word processor; type {plain}"));
    }
    if character.is_control() {
        return Diagnostic::error(span, format!("stray control character {code}"));
    }
    let error =
        Diagnostic::error(span, format!("stray character {}", quote(&character.to_string())));
    if character.is_ascii() {
        return error;
    }
    error.hint("outside strings and comments, use only ASCII")
}

/// A character that typesetting puts in the place of a plain one.
struct Lookalike {
    name: String,
    plain: &'static str,
}

fn lookalike(character: char) -> Option<Lookalike> {
    let visible = |kind, plain| Lookalike { name: format!("{kind} `{character}`"), plain };
    let blank = |name: &str| Lookalike { name: name.to_owned(), plain: "an ordinary space" };
    Some(match character {
        '“' | '”' | '„' => visible("curly quote", "a straight quote, `\"`"),
        '‘' | '’' | '´' => visible("curly quote", "a straight quote, `'`"),
        '–' | '—' | '−' => visible("dash", "a minus sign, `-`"),
        '∗' | '×' => visible("symbol", "an asterisk, `*`"),
        '\u{a0}' | '\u{202f}' => blank("no-break space"),
        '\u{2000}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => blank("invisible character"),
        _ => return None,
    })
}

pub(crate) fn open_comment(span: Span) -> Diagnostic {
    Diagnostic::error(
        Span { end: span.start + "/*".len() as u32, ..span },
        "this comment is never closed",
    )
    .hint("end it with `*/`")
}

/// The error for a malformed character or string. `escapes` are the letters that may follow `\`.
pub(crate) fn bad_literal(text: &str, span: Span, escapes: &str) -> Diagnostic {
    let mark = if text.starts_with('"') { '"' } else { '\'' };
    let mut characters = text.chars().skip(1);
    while let Some(character) = characters.next() {
        // A closed string with good escapes is well formed, so this can only be a character.
        if character == mark {
            let message = "a character constant holds exactly one ASCII character";
            return Diagnostic::error(span, message).hint("text goes in double quotes");
        }
        if character == '\\' {
            let Some(letter) = characters.next() else { break };
            if !escapes.contains(letter) {
                return unknown_escape(letter, span, escapes);
            }
        }
    }
    let kind = if mark == '"' { "string" } else { "character constant" };
    Diagnostic::error(span, format!("this {kind} is not closed"))
        .hint(format!("end it with `{mark}`"))
}

fn unknown_escape(letter: char, span: Span, escapes: &str) -> Diagnostic {
    let message = format!("unknown escape {}", quote(&format!("\\{letter}")));
    let known: Vec<String> = escapes.chars().map(|letter| format!("\\{letter}")).collect();
    Diagnostic::error(span, message).hint(format!("the escapes are {}", known.join(" ")))
}
