//! A text as tokens. A correct program is parsed without them; errors and views need them.

use pest::Parser;
use tacvm_vm::Span;
pub(crate) use tacvm_vm::TokenKind;

use super::Grammar;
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
    tokenize_around::<G>(source, &[], diagnostics)
}

/// The same, but nothing is malformed inside the `habits`, which have errors of their own.
pub(super) fn tokenize_around<G: Grammar>(
    source: &SourceText,
    habits: &[Span],
    diagnostics: &mut Diagnostics,
) -> Vec<Token> {
    let mut tokens = Vec::new();
    let Ok(pairs) = crate::stack::deep(|| G::Parser::parse(G::TOKENS, source.text())) else {
        return tokens;
    };
    for pair in pairs.flat_map(|all| all.into_inner()).filter(|pair| pair.as_rule() != G::MISSING) {
        let span = source.span(pair.as_span().start(), pair.as_span().end());
        let mut kind = pair.as_rule().token_kind(pair.as_str()).unwrap_or(TokenKind::Invalid);
        let next_habit = habits.get(habits.partition_point(|habit| habit.end <= span.start));
        if kind == TokenKind::Invalid && next_habit.is_some_and(|habit| habit.start <= span.start) {
            kind = TokenKind::Symbol;
        }
        // A run of stray characters is one mistake.
        let continues_run = tokens
            .last()
            .is_some_and(|last: &Token| last.kind == kind && last.span.end == span.start);
        if kind == TokenKind::Invalid && !continues_run {
            diagnostics.push(pair.as_rule().lexical_error(pair.as_str(), span));
        }
        tokens.push(Token { kind, span });
    }
    tokens
}

/// The error for text that starts no token. It names what word processors put in.
pub(crate) fn stray_character(text: &str, span: Span) -> Diagnostic {
    let character = text.chars().next().unwrap_or_default();
    let span = Span { end: span.start + character.len_utf8() as u32, ..span };
    let code = format!("U+{:04X}", u32::from(character));
    let (name, plain) = match character {
        '“' | '”' | '„' => (format!("curly quote `{character}`"), "a straight quote, `\"`"),
        '‘' | '’' | '´' => (format!("curly quote `{character}`"), "a straight quote, `'`"),
        '–' | '—' | '−' => (format!("dash `{character}`"), "a minus sign, `-`"),
        '∗' | '×' => (format!("symbol `{character}`"), "an asterisk, `*`"),
        '\u{a0}' | '\u{202f}' => ("no-break space".to_owned(), "an ordinary space"),
        '\u{2000}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {
            ("invisible character".to_owned(), "an ordinary space")
        }
        _ if character.is_control() => {
            return Diagnostic::error(span, format!("stray control character {code}"));
        }
        _ => {
            let error = Diagnostic::error(
                span,
                format!("stray character {}", quote(&character.to_string())),
            );
            return error.maybe_hint(
                (!character.is_ascii()).then_some("outside strings and comments, use only ASCII"),
            );
        }
    };
    Diagnostic::error(span, format!("stray {name} ({code})"))
        .hint(format!("this often comes from a PDF or a word processor; type {plain}"))
}

pub(crate) fn open_comment(span: Span) -> Diagnostic {
    Diagnostic::error(Span { end: span.start + 2, ..span }, "this comment is never closed")
        .hint("end it with `*/`")
}

/// The error for a malformed character or string. `escapes` are the letters that may follow `\`.
pub(crate) fn bad_literal(text: &str, span: Span, escapes: &str) -> Diagnostic {
    let (mark, kind) =
        if text.starts_with('"') { ('"', "string") } else { ('\'', "character constant") };
    let mut characters = text.chars().skip(1);
    while let Some(character) = characters.next() {
        if character == mark {
            let error =
                Diagnostic::error(span, "a character constant holds exactly one ASCII character");
            return error.hint("text goes in double quotes");
        }
        if let Some(letter) = (character == '\\')
            .then(|| characters.next())
            .flatten()
            .filter(|&letter| !escapes.contains(letter))
        {
            let known: Vec<String> = escapes.chars().map(|letter| format!("\\{letter}")).collect();
            let error = Diagnostic::error(
                span,
                format!("unknown escape {}", quote(&format!("\\{letter}"))),
            );
            return error.hint(format!("the escapes are {}", known.join(" ")));
        }
    }
    Diagnostic::error(span, format!("this {kind} is not closed"))
        .hint(format!("end it with `{mark}`"))
}
