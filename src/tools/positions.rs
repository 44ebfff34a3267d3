//! Lines, columns and extents, as the views and the debugger's state give them.

use serde_json::{Value, json};
use tacvm_vm::Span;

use crate::text::SourceText;

/// Finds many positions in one text. [`SourceText::position`] counts the characters of a line each
/// time, which on a very long line would make a view's time grow with the square of its size.
pub(super) struct Positions<'a> {
    pub source: &'a SourceText,
    /// The offset of each byte that is not the first of its character, in order.
    later_bytes: Vec<u32>,
}

impl<'a> Positions<'a> {
    pub fn in_text(source: &'a SourceText) -> Self {
        let text = source.text();
        let mut later_bytes = Vec::new();
        for index in 0..text.len() {
            if !text.is_char_boundary(index) {
                later_bytes.push(source.span(index, index).start);
            }
        }
        Self { source, later_bytes }
    }

    /// The line and column of `offset`. Columns count characters from 1.
    pub fn of(&self, offset: u32) -> (usize, usize) {
        let line = self.source.line(offset);
        let line_start = self.source.line_span(line).start;
        (line, self.characters_before(offset) - self.characters_before(line_start) + 1)
    }

    /// Where a piece of text starts, and the position just after it. No text gives `null`.
    pub fn extent(&self, text: Option<Span>) -> Value {
        let Some(text) = text else { return Value::Null };
        let (line, column) = self.of(text.start);
        let (end_line, end_column) = self.of(text.end);
        json!({ "line": line, "column": column, "end_line": end_line, "end_column": end_column })
    }

    fn characters_before(&self, offset: u32) -> usize {
        offset as usize - self.later_bytes.partition_point(|&later| later < offset)
    }
}
