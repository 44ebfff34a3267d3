//! A program as the user hands it over: a text, and the language that it is in.

use std::path::Path;
use std::sync::Arc;

use crate::languages::{Extension, Language};
use crate::text::decode::Unmarked;
use crate::text::diagnostic::{Diagnostic, Report};
use crate::text::{MAX_SOURCE_BYTES, SourceText, Sources, Variant, decode};

/// A program's text, with its name and language.
#[derive(Clone, Debug)]
pub struct Source {
    text: SourceText,
    language: Language,
    /// Why the file cannot be a program at all. Its text is then empty.
    refusal: Option<Diagnostic>,
    /// A first line such as `#!/usr/bin/env tacvm`, or else empty. The text has blanks in its place.
    shebang: Vec<u8>,
}

impl Source {
    /// A program given as text. The name appears in messages.
    pub fn new(name: &str, text: &str, language: Language) -> Self {
        Self::from_bytes(name, text.into(), Some(language))
    }

    /// A program as it was saved, in UTF-8, UTF-16 or Windows-1252. Without a language, the
    /// extension of `name` decides, or else how the text opens.
    pub fn from_bytes(name: &str, bytes: Vec<u8>, language: Option<Language>) -> Self {
        let saved_size = bytes.len();
        let mut file = decode::without_unicode_marks(bytes);
        let language = match language {
            Some(language) => language,
            None => detect_language(name, &file.bytes),
        };
        let refusal = refusal(saved_size, &file.bytes, language);
        if refusal.is_some() {
            file.bytes = Vec::new();
        }
        let shebang = blank_out_shebang(&mut file.bytes, language);
        let text = SourceText::decode(name, file, language.definition().invalid_bytes);
        Self { text, language, refusal, shebang }
    }

    /// Switches on extensions of IFJ22. A program in another language stays as it is.
    pub fn with_extensions(mut self, extensions: &[Extension]) -> Self {
        for extension in extensions {
            if self.language.optional_extensions().contains(extension) {
                self.text.variant.turn_on(extension.switch());
            }
        }
        self
    }

    /// Makes IFJcode acceptable only with the header of one year, as that year's interpreter does.
    pub fn only_of_year(mut self, year: u8) -> Self {
        self.text.variant.year = Some(year);
        self
    }

    pub fn name(&self) -> &str {
        self.text.name()
    }

    pub fn language(&self) -> Language {
        self.language
    }

    /// The decoded text. In TAC that is not UTF-8, a `?` stands for each invalid byte. Spaces stand
    /// for a `#!` line that is ignored.
    pub fn text(&self) -> &str {
        self.text.text()
    }

    /// Another program with the same name, in the same variant of the same language.
    pub(crate) fn with_bytes(&self, bytes: Vec<u8>) -> Self {
        let mut source = Self::from_bytes(self.name(), bytes, Some(self.language));
        source.text.variant = self.text.variant;
        source
    }

    /// Marks it as a piece of code that was typed, and not a whole program.
    pub(crate) fn into_entry(mut self) -> Self {
        self.text.variant.is_entry = true;
        self
    }

    pub(crate) fn with_variant(mut self, variant: Variant) -> Self {
        self.text.variant = variant;
        self
    }

    /// The same program, for a stand-in of a tool that does not ignore a `#!` line.
    pub(crate) fn with_shebang_restored(mut self) -> Self {
        let mut bytes = std::mem::take(&mut self.shebang);
        if bytes.is_empty() {
            return self;
        }
        bytes.extend_from_slice(&self.text.bytes()[bytes.len()..]);
        let file = Unmarked { bytes, had_mark: self.text.had_byte_order_mark() };
        self.text = SourceText::decode(self.name(), file, self.language.definition().invalid_bytes);
        self
    }

    /// The text as a front end takes it.
    pub(crate) fn decoded(&self) -> &SourceText {
        &self.text
    }

    pub(crate) fn refusal(&self) -> Option<Diagnostic> {
        self.refusal.clone()
    }

    pub(crate) fn add_to(self, sources: &mut Sources) -> Arc<SourceText> {
        sources.add(self.text, self.language.definition().statuses)
    }

    /// Adds it to the sources, and fails if it cannot be a program at all.
    pub(crate) fn admit_to(self, sources: &mut Sources) -> Result<Arc<SourceText>, Report> {
        let refusal = self.refusal();
        let text = self.add_to(sources);
        match refusal {
            Some(error) => Err(Report::single(sources, error)),
            None => Ok(text),
        }
    }
}

/// Puts spaces in place of a first line that starts with `#!`, so that every other offset stays
/// as it was. Returns that line.
fn blank_out_shebang(bytes: &mut [u8], language: Language) -> Vec<u8> {
    // IFJ22's course allows nothing before the prolog, and in IFJcode the line is a comment.
    let course_decides = matches!(language, Language::Ifj22 | Language::Ifjcode);
    if course_decides || !bytes.starts_with(b"#!") {
        return Vec::new();
    }
    let line_end = bytes.iter().position(|&byte| byte == b'\n' || byte == b'\r');
    let length = line_end.unwrap_or(bytes.len());
    let line = bytes[..length].to_vec();
    bytes[..length].fill(b' ');
    line
}

fn detect_language(name: &str, bytes: &[u8]) -> Language {
    Language::from_path(Path::new(name)).unwrap_or_else(|| Language::from_opening(bytes))
}

/// The error for a file that is too large, or is not text.
fn refusal(saved_size: usize, bytes: &[u8], language: Language) -> Option<Diagnostic> {
    if saved_size > MAX_SOURCE_BYTES {
        let limit = MAX_SOURCE_BYTES >> 20;
        let message = format!("the file is larger than the limit of {limit} MiB");
        return Some(Diagnostic::unplaced(message));
    }
    let kind = decode::binary_kind(bytes)?;
    let error = Diagnostic::unplaced(format!("this is {kind}, not the text of a program"));
    Some(error.status(language.definition().statuses.not_a_program))
}
