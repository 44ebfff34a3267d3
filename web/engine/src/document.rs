//! A program as the page holds it: a text, and how to make a file of it.
//!
//! The library is always given the bytes that saving would write, so the page and the command line
//! cannot disagree about a file. That matters for TAC, whose literals are bytes.

use serde::de::Error;
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};
use tacvm::{Encoding, Extension, Language, MessageFormat, Source};

#[derive(Deserialize)]
pub struct Document {
    name: String,
    pub text: String,
    #[serde(deserialize_with = "language")]
    pub language: Language,
    #[serde(deserialize_with = "extensions")]
    pub extensions: Vec<Extension>,
    #[serde(deserialize_with = "encoding")]
    encoding: Encoding,
    /// What each line feed of the text is in the file.
    line_end: String,
}

/// A document as a file.
struct File {
    bytes: Vec<u8>,
    encoding: Encoding,
}

impl Document {
    pub fn source(&self) -> Source {
        let source = Source::from_bytes(&self.name, self.file().bytes, Some(self.language));
        source.with_extensions(&self.extensions)
    }

    /// The text just as the editor has it, so that offsets into the one fit the other.
    pub fn source_as_shown(&self) -> Source {
        Source::new(&self.name, &self.text, self.language).with_extensions(&self.extensions)
    }

    pub fn saved(&self) -> Value {
        let file = self.file();
        json!({ "bytes": file.bytes, "encoding": file.encoding.title() })
    }

    /// UTF-8 stands in for an encoding that lacks one of the text's characters.
    fn file(&self) -> File {
        let text = self.text.replace('\n', &self.line_end);
        match self.encoding.encode(&text) {
            Some(bytes) => File { bytes, encoding: self.encoding },
            None => File { bytes: text.into_bytes(), encoding: Encoding::Utf8 },
        }
    }
}

/// The text, language and encoding of a file.
pub fn open(name: &str, bytes: Vec<u8>) -> Result<Value, String> {
    let encoding = Encoding::of(&bytes);
    let source = Source::from_bytes(name, bytes.clone(), None);
    let language = source.language();
    let text = tacvm::decode_text(bytes);
    // The library drops the text of a file that is binary or too large, and a check says which.
    let is_refused = source.text().is_empty() && !text.is_empty();
    if is_refused && let Err(report) = tacvm::check(source) {
        return Err(report.render(MessageFormat::Short, false).trim_end().to_owned());
    }
    Ok(json!({ "text": text, "language": language.name(), "encoding": encoding.title() }))
}

fn language<'de, D: Deserializer<'de>>(input: D) -> Result<Language, D::Error> {
    find(&String::deserialize(input)?, Language::ALL, Language::name)
}

fn encoding<'de, D: Deserializer<'de>>(input: D) -> Result<Encoding, D::Error> {
    find(&String::deserialize(input)?, Encoding::ALL, Encoding::title)
}

fn extensions<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Extension>, D::Error> {
    let mut extensions = Vec::new();
    for name in Vec::<String>::deserialize(input)? {
        extensions.push(find(&name, Extension::ALL, Extension::name)?);
    }
    Ok(extensions)
}

fn find<T: Copy, E: Error>(name: &str, all: &[T], name_of: fn(T) -> &'static str) -> Result<T, E> {
    for &candidate in all {
        if name_of(candidate) == name {
            return Ok(candidate);
        }
    }
    Err(E::custom(format!("`{name}` is not known")))
}
