//! Says which parts of a line deserve a colour. The terminal chooses the colours.

use std::ops::Range;

use super::Repl;
use crate::compile::Source;
use crate::languages::Language;
use crate::syntax::TokenKind;
use crate::text::diagnostic::Diagnostics;

/// What a part of an entry is, for colouring it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Highlight {
    Keyword,
    Number,
    String,
    Comment,
}

impl Repl {
    /// The parts of a line that deserve a colour, in order.
    pub fn highlights(language: Language, line: &str) -> Vec<(Range<usize>, Highlight)> {
        let mut highlights = Vec::new();
        let source = Source::new("", line, language).into_entry();
        // If decoding changed the text, the offsets of its tokens would not fit the line.
        if source.text() != line {
            return highlights;
        }
        let tokenize = language.definition().tokenize;
        let mut gap_start = 0;
        for token in tokenize(source.decoded(), &mut Diagnostics::default()) {
            let range = token.span.range();
            if is_comment(&line[gap_start..range.start]) {
                highlights.push((gap_start..range.start, Highlight::Comment));
            }
            gap_start = range.end;
            if let Some(highlight) = highlight_of(token.kind) {
                highlights.push((range, highlight));
            }
        }
        if is_comment(&line[gap_start..]) {
            highlights.push((gap_start..line.len(), Highlight::Comment));
        }
        highlights
    }
}

/// Comments are not tokens, so whatever lies between two tokens and is not blank is one.
fn is_comment(gap: &str) -> bool {
    !gap.trim().is_empty()
}

fn highlight_of(kind: TokenKind) -> Option<Highlight> {
    match kind {
        TokenKind::Keyword => Some(Highlight::Keyword),
        TokenKind::Int | TokenKind::Float => Some(Highlight::Number),
        TokenKind::String | TokenKind::Char => Some(Highlight::String),
        _ => None,
    }
}
