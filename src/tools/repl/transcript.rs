//! The entries of a session, as `:save` writes them and `:load` reads them back.
//!
//! One program could not hold them, since a later entry may declare a name again. So a line stands
//! before each, with what else it takes to enter it again, in JSON:
//!
//! ```text
//! // ==== tacvm entry ==== {"language":"C-IPL"}
//! int n;
//! // ==== tacvm entry ==== {"reads":"42\n"}
//! read(n);
//! ```
//!
//! The file's first line says how many `=` that line has. It gets more if an entry has such a line
//! of its own.

use std::io::{self, Read};

use serde_json::{Map, Value};

use crate::languages::{Extension, Language};
use crate::run::Console;
use crate::text::diagnostic::Report;

const TITLE: &str = " tacvm entry ";

#[derive(Debug, Default)]
pub(super) struct Transcript {
    /// `None` if a file does not say.
    pub language: Option<Language>,
    pub extensions: Vec<Extension>,
    pub entries: Vec<SavedEntry>,
}

#[derive(Debug, Default)]
pub(super) struct SavedEntry {
    pub text: Vec<u8>,
    pub input: Vec<u8>,
    /// For one that a limit or Ctrl-C stopped: the steps to give it when it is entered again.
    pub steps: Option<u64>,
}

impl Transcript {
    pub fn to_file(&self) -> Vec<u8> {
        let separator = self.unused_separator();
        let mut facts = Map::new();
        facts.insert("language".into(), self.language.map(Language::title).into());
        if !self.extensions.is_empty() {
            facts.insert("ext".into(), self.extensions.iter().map(|each| each.name()).collect());
        }
        if self.entries.is_empty() {
            return heading(&separator, facts);
        }

        let mut file = Vec::new();
        for entry in &self.entries {
            if !entry.input.is_empty() {
                facts.insert("reads".into(), String::from_utf8_lossy(&entry.input).into());
            }
            if let Some(steps) = entry.steps {
                facts.insert("steps".into(), steps.into());
            }
            file.extend(heading(&separator, std::mem::take(&mut facts)));
            file.extend_from_slice(entry.text.trim_ascii_end());
            file.push(b'\n');
        }
        file
    }

    fn unused_separator(&self) -> String {
        let mut width = 4;
        loop {
            let separator = separator_of(width);
            let holds_it =
                |entry: &SavedEntry| String::from_utf8_lossy(&entry.text).contains(&separator);
            if !self.entries.iter().any(holds_it) {
                return separator;
            }
            width *= 2;
        }
    }

    /// What `:save` wrote; `None` for any other file.
    pub fn from_file(file: &[u8]) -> Option<Self> {
        let width = file.strip_prefix(b"// ")?.iter().take_while(|&&byte| byte == b'=').count();
        let separator = separator_of(width);
        if !file.starts_with(separator.as_bytes()) {
            return None;
        }
        let mut transcript = Self::default();
        for line in file.split_inclusive(|&byte| byte == b'\n') {
            match line.strip_prefix(separator.as_bytes()) {
                // If an edit has spoilt the facts, the entry still gets its chance without them.
                Some(facts) => {
                    transcript.begin_entry(&serde_json::from_slice(facts).unwrap_or_default())
                }
                None => transcript.entries.last_mut()?.text.extend_from_slice(line),
            }
        }
        transcript.entries.retain(|entry| !entry.text.trim_ascii().is_empty());
        Some(transcript)
    }

    fn begin_entry(&mut self, facts: &Value) {
        if let Some(title) = facts["language"].as_str() {
            self.language = Language::from_title(title);
        }
        for name in facts["ext"].as_array().into_iter().flatten() {
            self.extensions.extend(Extension::ALL.iter().find(|each| name == each.name()));
        }
        let input = facts["reads"].as_str().unwrap_or_default().into();
        self.entries.push(SavedEntry { text: Vec::new(), input, steps: facts["steps"].as_u64() });
    }
}

fn separator_of(width: usize) -> String {
    let rule = "=".repeat(width);
    format!("// {rule}{TITLE}{rule}")
}

fn heading(separator: &str, facts: Map<String, Value>) -> Vec<u8> {
    if facts.is_empty() {
        return format!("{separator}\n").into_bytes();
    }
    format!("{separator} {}\n", Value::Object(facts)).into_bytes()
}

/// A console that keeps a copy of the input that passes through it.
pub(super) struct Recorder<'a> {
    pub console: &'a mut dyn Console,
    /// The input to give in place of the console's, while a saved entry is loaded.
    pub saved_input: Option<&'a [u8]>,
    pub input: Vec<u8>,
}

impl Console for Recorder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = match &mut self.saved_input {
            Some(unread) => Read::read(unread, buffer)?,
            None => self.console.read(buffer)?,
        };
        self.input.extend_from_slice(&buffer[..length]);
        Ok(length)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.console.write(bytes)
    }

    fn report(&mut self, report: &Report) {
        self.console.report(report);
    }

    fn note(&mut self, text: &str) {
        self.console.note(text);
    }

    fn tick(&mut self) -> io::Result<()> {
        self.console.tick()
    }
}
