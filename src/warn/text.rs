//! Reads the punctuation that the typed tree has dropped.
//!
//! The languages in which that matters all have C's comments.

use tacvm_vm::Span;

use crate::text::SourceText;

/// The text from the first token at or after some offset, to the end of the source.
#[derive(Clone, Copy)]
pub(super) struct Rest<'a> {
    pub offset: u32,
    pub text: &'a str,
}

impl<'a> Rest<'a> {
    pub fn at(source: &'a SourceText, offset: u32) -> Self {
        let end = source.span(0, source.text().len()).end;
        Self { offset, text: source.slice(Span { start: offset, end }) }.skip(0)
    }

    /// What follows `sign`, if that comes next.
    pub fn after(self, sign: &str) -> Option<Self> {
        if self.text.starts_with(sign) { Some(self.skip(sign.len())) } else { None }
    }

    pub fn starts_with_word(self, word: &str) -> bool {
        self.text.strip_prefix(word).is_some_and(|rest| !rest.starts_with(is_in_name))
    }

    /// Skips `length` bytes, and then any blanks and comments.
    fn skip(self, length: usize) -> Self {
        let mut text = self.text[length..].trim_start();
        while let Some(rest) = after_comment(text) {
            text = rest.trim_start();
        }
        let skipped = self.text.len() - text.len();
        Self { offset: self.offset + skipped as u32, text }
    }
}

fn after_comment(text: &str) -> Option<&str> {
    if text.starts_with("//") {
        return Some(text.trim_start_matches(|character| !matches!(character, '\n' | '\r')));
    }
    let inside = text.strip_prefix("/*")?;
    match inside.split_once("*/") {
        Some((_, rest)) => Some(rest),
        None => Some(""),
    }
}

pub(super) fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// The text of a line up to `offset`.
pub(super) fn line_before(source: &SourceText, offset: u32) -> &str {
    let start = source.line_span(source.line(offset)).start;
    source.slice(Span { start, end: offset })
}

/// All the text up to `offset`, without the blanks at its end.
pub(super) fn before(source: &SourceText, offset: u32) -> &str {
    let start = source.span(0, 0).start;
    source.slice(Span { start, end: offset }).trim_end()
}
