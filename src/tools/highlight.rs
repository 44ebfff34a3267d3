//! Says which parts of a text deserve a colour. The terminal or the page chooses the colours.

use std::ops::Range;

use crate::compile::Source;
use crate::syntax::TokenKind;
use crate::text::diagnostic::Diagnostics;

/// What a part of a text is, for colouring it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Highlight {
    Keyword,
    Number,
    String,
    Comment,
}

impl Source {
    /// The parts of [`Self::text`] that deserve a colour, in order.
    pub fn highlights(&self) -> Vec<(Range<usize>, Highlight)> {
        let text = self.text();
        let tokenize = self.language().definition().tokenize;
        let mut highlights = Vec::new();
        let mut gap_start = 0;
        for token in tokenize(self.decoded(), &mut Diagnostics::default()) {
            let range = token.span.range();
            if is_comment(&text[gap_start..range.start]) {
                highlights.push((gap_start..range.start, Highlight::Comment));
            }
            gap_start = range.end;
            if let Some(highlight) = highlight_of(token.kind) {
                highlights.push((range, highlight));
            }
        }
        if is_comment(&text[gap_start..]) {
            highlights.push((gap_start..text.len(), Highlight::Comment));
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::languages::Language;

    #[test]
    fn a_whole_program_has_highlights() {
        let source = Source::new("", "<?php // é\nif (1) {}", Language::Ifj22);
        let mut parts = Vec::new();
        for (range, highlight) in source.highlights() {
            parts.push((source.text()[range].trim(), highlight));
        }
        let expected =
            [("// é", Highlight::Comment), ("if", Highlight::Keyword), ("1", Highlight::Number)];
        assert!(parts.ends_with(&expected), "{parts:?}");
    }
}
