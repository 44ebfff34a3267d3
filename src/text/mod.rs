//! Source text, and the way from a byte offset to a line and column.

mod decode;
pub(crate) mod diagnostic;

use std::path::Path;
use std::sync::{Arc, OnceLock};

use tacvm_vm::Span;

use crate::languages::{Language, Statuses};
use crate::text::diagnostic::{Diagnostic, Report};

/// The largest source file that is accepted.
pub const MAX_SOURCE_BYTES: usize = 16 << 20;

/// A text file as it was saved, in UTF-8, UTF-16 or Windows-1252.
pub fn decode_text(bytes: Vec<u8>) -> String {
    String::from_utf8(decode::without_unicode_marks(bytes).0)
        .unwrap_or_else(|error| decode::windows_1252(error.as_bytes()))
}

/// A program's text, with its name and language.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    /// For TAC that is not UTF-8, the bytes themselves. `text` has a `?` for each invalid one.
    raw: Option<Vec<u8>>,
    had_byte_order_mark: bool,
    /// Then a column needs no counting.
    is_ascii: bool,
    language: Language,
    /// Why the file cannot be a program at all.
    refusal: Option<Diagnostic>,
    /// The offset of its first byte. The entries of a REPL share one range of offsets.
    base: usize,
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    /// A program given as text. The name appears in messages.
    pub fn new(name: &str, text: &str, language: Language) -> Self {
        Self::from_bytes(name, text.into(), Some(language))
    }

    /// A program as it was saved, in UTF-8, UTF-16 or Windows-1252. Without a language, the
    /// extension of `name` decides, or else how the text opens.
    pub fn from_bytes(name: &str, bytes: Vec<u8>, language: Option<Language>) -> Self {
        let is_too_large = bytes.len() > MAX_SOURCE_BYTES;
        let (bytes, had_byte_order_mark) = decode::without_unicode_marks(bytes);
        let language = (language.or_else(|| Language::from_path(Path::new(name))))
            .unwrap_or_else(|| Language::from_opening(&bytes));
        let refusal = if is_too_large {
            Some(Diagnostic::unplaced(format!(
                "the file is larger than the limit of {} MiB",
                MAX_SOURCE_BYTES >> 20
            )))
        } else {
            let error =
                |kind| Diagnostic::unplaced(format!("this is {kind}, not the text of a program"));
            decode::binary_kind(&bytes)
                .map(|kind| error(kind).status(language.definition().statuses.not_a_program))
        };
        let (text, raw) = match String::from_utf8(bytes) {
            _ if refusal.is_some() => (String::new(), None),
            Ok(text) => (text, None),
            Err(error) if language == Language::Tac => {
                (decode::masked(error.as_bytes()), Some(error.into_bytes()))
            }
            Err(error) => (decode::windows_1252(error.as_bytes()), None),
        };
        Self {
            name: name.to_owned(),
            is_ascii: text.is_ascii(),
            text,
            raw,
            had_byte_order_mark,
            language,
            refusal,
            base: 0,
            line_starts: OnceLock::new(),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn language(&self) -> Language {
        self.language
    }

    /// The decoded text. In TAC that is not UTF-8, a `?` stands for each invalid byte.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes that `text` stands for, offset for offset.
    pub(crate) fn bytes(&self) -> &[u8] {
        self.raw.as_deref().unwrap_or(self.text.as_bytes())
    }

    pub(crate) fn had_byte_order_mark(&self) -> bool {
        self.had_byte_order_mark
    }

    pub(crate) fn refusal(&self) -> Option<Diagnostic> {
        self.refusal.clone()
    }

    /// The span of a range of this source's text.
    pub(crate) fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.base + start, self.base + end)
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text[span.start as usize - self.base..span.end as usize - self.base]
    }

    /// The line that holds `offset`, counted from 1.
    pub(crate) fn line(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start as usize + self.base <= offset as usize)
    }

    /// The line and column of `offset`. Columns count characters from 1.
    pub(crate) fn position(&self, offset: u32) -> (usize, usize) {
        let line = self.line(offset);
        let before = self.slice(Span { start: self.line_span(line).start, end: offset });
        (line, if self.is_ascii { before.len() } else { before.chars().count() } + 1)
    }

    pub(crate) fn line_count(&self) -> usize {
        self.line(self.span(0, self.text.len().saturating_sub(1)).end)
    }

    /// The span of a line, without its end.
    pub(crate) fn line_span(&self, line: usize) -> Span {
        let start = self.line_starts()[line - 1] as usize;
        let end = self.line_starts().get(line).map_or(self.text.len(), |&next| next as usize);
        self.span(start, start + self.text[start..end].trim_end_matches(['\n', '\r']).len())
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends_line = |index: usize| {
                bytes[index] == b'\n'
                    || (bytes[index] == b'\r' && bytes.get(index + 1) != Some(&b'\n'))
            };
            let starts =
                (0..bytes.len()).filter(|&index| ends_line(index)).map(|index| index as u32 + 1);
            std::iter::once(0).chain(starts).collect()
        })
    }
}

/// The sources that spans can point into: one file, or all the entries of a REPL.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources(Arc<Vec<Arc<Source>>>);

impl Sources {
    pub fn add(&mut self, mut source: Source) -> Arc<Source> {
        // The gap keeps the end of one source apart from the start of the next.
        source.base = self.0.last().map_or(0, |last| last.base + last.text.len() + 1);
        let source = Arc::new(source);
        Arc::make_mut(&mut self.0).push(source.clone());
        source
    }

    /// Adds a source, unless it cannot be a program at all.
    pub fn admit(&mut self, source: Source) -> Result<Arc<Source>, Report> {
        let source = self.add(source);
        source.refusal().map_or(Ok(source), |refusal| Err(Report::single(self, refusal)))
    }

    /// The number and the text of the line that a span starts on.
    pub fn numbered_line(&self, span: Span) -> (usize, &str) {
        let source = self.of(Some(span));
        let line = source.line(span.start);
        (line, source.slice(source.line_span(line)))
    }

    /// The exit statuses of the sources' language.
    pub fn statuses(&self) -> &'static Statuses {
        &self.0.last().map_or(Language::Cipl, |source| source.language).definition().statuses
    }

    /// The name of the source that holds `span`, or of the latest.
    pub fn name(&self, span: Option<Span>) -> &str {
        if self.0.is_empty() { "" } else { self.of(span).name() }
    }

    /// The source that holds `span`; the latest if there is no span.
    pub fn of(&self, span: Option<Span>) -> &Source {
        let offset = span.map_or(usize::MAX, |span| span.start as usize);
        &self.0[self.0.partition_point(|source| source.base <= offset) - 1]
    }
}
