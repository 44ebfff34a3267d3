//! Decoded text, the way from a byte offset to a line and column, and messages about places in it.
//!
//! It knows no language: whoever adds a text says how to decode it, and which exit statuses apply.

pub(crate) mod decode;
pub(crate) mod diagnostic;
pub(crate) mod encoding;

use std::sync::{Arc, OnceLock};

use tacvm_vm::Span;

use crate::status::Statuses;
use decode::{InvalidBytes, Unmarked};

/// The largest source file that is accepted.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// A text file as it was saved, in UTF-8, UTF-16 or Windows-1252.
pub fn decode_text(bytes: Vec<u8>) -> String {
    match String::from_utf8(decode::without_unicode_marks(bytes).bytes) {
        Ok(text) => text,
        Err(error) => decode::windows_1252(error.as_bytes()),
    }
}

/// Which variant of its language a text is to be read as. The language says what that means.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Variant {
    /// A bit for each optional feature.
    switches: u8,
    /// It was typed at the REPL or the debugger, so it need not start as a program does.
    pub is_entry: bool,
    /// The only edition of the language that is accepted.
    pub year: Option<u8>,
    /// Whether it is in the later of two languages that share a front end.
    pub is_successor: bool,
}

impl Variant {
    pub fn is_on(self, switch: u8) -> bool {
        self.switches & (1 << switch) != 0
    }

    pub fn turn_on(&mut self, switch: u8) {
        self.switches |= 1 << switch;
    }
}

/// A decoded text, with its name and its lines.
#[derive(Clone, Debug)]
pub(crate) struct SourceText {
    pub variant: Variant,
    name: String,
    text: String,
    /// The bytes themselves, if invalid ones were kept. `text` has a `?` for each of those.
    raw: Option<Vec<u8>>,
    had_byte_order_mark: bool,
    /// In ASCII text, a column is found without counting characters.
    is_ascii: bool,
    /// The offset of its first byte. The entries of a REPL share one range of offsets.
    base: usize,
    line_starts: OnceLock<Vec<u32>>,
}

impl SourceText {
    pub fn decode(name: &str, file: Unmarked, invalid_bytes: InvalidBytes) -> Self {
        let mut raw = None;
        let text = match String::from_utf8(file.bytes) {
            Ok(text) => text,
            Err(error) if invalid_bytes == InvalidBytes::Kept => {
                let masked = decode::masked(error.as_bytes());
                raw = Some(error.into_bytes());
                masked
            }
            Err(error) => decode::windows_1252(error.as_bytes()),
        };
        Self {
            variant: Variant::default(),
            name: name.to_owned(),
            is_ascii: text.is_ascii(),
            text,
            raw,
            had_byte_order_mark: file.had_mark,
            base: 0,
            line_starts: OnceLock::new(),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes that `text` stands for, offset for offset.
    pub fn bytes(&self) -> &[u8] {
        self.raw.as_deref().unwrap_or(self.text.as_bytes())
    }

    pub fn had_byte_order_mark(&self) -> bool {
        self.had_byte_order_mark
    }

    /// The span of a range of this source's text.
    pub fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.base + start, self.base + end)
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start as usize - self.base..span.end as usize - self.base]
    }

    /// The line that holds `offset`, counted from 1.
    pub fn line(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start as usize + self.base <= offset as usize)
    }

    /// The line and column of `offset`. Columns count characters from 1.
    pub fn position(&self, offset: u32) -> (usize, usize) {
        let line = self.line(offset);
        let before = self.slice(Span { start: self.line_span(line).start, end: offset });
        let characters_before = if self.is_ascii { before.len() } else { before.chars().count() };
        (line, characters_before + 1)
    }

    pub fn line_count(&self) -> usize {
        self.line(self.span(0, self.text.len().saturating_sub(1)).end)
    }

    /// The span of a line, without its end.
    pub fn line_span(&self, line: usize) -> Span {
        let start = self.line_starts()[line - 1] as usize;
        let end = self.line_starts().get(line).map_or(self.text.len(), |&next| next as usize);
        let content = self.text[start..end].trim_end_matches(['\n', '\r']);
        self.span(start, start + content.len())
    }

    /// They are found on first use, since running a correct program needs none.
    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| find_line_starts(self.text.as_bytes()))
    }
}

/// A line ends with LF, with CR and LF, or with CR alone.
fn find_line_starts(bytes: &[u8]) -> Vec<u32> {
    let mut starts = vec![0];
    for (offset, &byte) in bytes.iter().enumerate() {
        let next = offset + 1;
        if byte == b'\n' || (byte == b'\r' && bytes.get(next) != Some(&b'\n')) {
            starts.push(next as u32);
        }
    }
    starts
}

/// The sources that spans can point into: one file, or all the entries of a REPL.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    texts: Arc<Vec<Arc<SourceText>>>,
    statuses: Statuses,
}

impl Sources {
    /// Adds a text, whose exit statuses apply from here on.
    pub fn add(&mut self, mut text: SourceText, statuses: Statuses) -> Arc<SourceText> {
        // The gap keeps the end of one source apart from the start of the next.
        text.base = self.texts.last().map_or(0, |last| last.base + last.text.len() + 1);
        let text = Arc::new(text);
        Arc::make_mut(&mut self.texts).push(text.clone());
        self.statuses = statuses;
        text
    }

    /// The number and the text of the line that a span starts on.
    pub fn numbered_line(&self, span: Span) -> (usize, &str) {
        let source = self.of(Some(span));
        let line = source.line(span.start);
        (line, source.slice(source.line_span(line)))
    }

    pub fn statuses(&self) -> Statuses {
        self.statuses
    }

    /// The name of the source that holds `span`, or of the latest.
    pub fn name(&self, span: Option<Span>) -> &str {
        if self.texts.is_empty() { "" } else { self.of(span).name() }
    }

    /// The source that holds `span`; the latest if there is no span.
    pub fn of(&self, span: Option<Span>) -> &SourceText {
        let offset = span.map_or(usize::MAX, |span| span.start as usize);
        &self.texts[self.texts.partition_point(|source| source.base <= offset) - 1]
    }
}
