//! The entries of a session, as `:save` writes them and `:load` reads them back.
//!
//! One program could not hold them, since a later entry may declare a name again. So a line stands
//! before each, and names the input that the entry read, if it read any:
//!
//! ```text
//! // ==== tacvm entry ====
//! int n;
//! // ==== tacvm entry ==== reads "42\n"
//! read(n);
//! ```
//!
//! The file's first line says how many `=` that line has. It gets more if an entry has such a line
//! of its own.

use std::io::{self, Read};

use crate::run::Console;
use crate::text::diagnostic::Report;

const TITLE: &str = " tacvm entry ";
const BEFORE_INPUT: &str = " reads ";

#[derive(Debug, Default)]
pub(super) struct Transcript {
    pub entries: Vec<Entry>,
    /// How many entries were stopped by a limit or Ctrl-C. They would not end when loaded either.
    pub left_out: usize,
}

#[derive(Debug, Default)]
pub(super) struct Entry {
    pub text: Vec<u8>,
    pub input: Vec<u8>,
}

impl Transcript {
    pub fn to_file(&self) -> Vec<u8> {
        let separator = self.unused_separator();
        let mut file = Vec::new();
        for entry in &self.entries {
            let mut heading = separator.clone();
            if !entry.input.is_empty() {
                let input = serde_json::Value::from(String::from_utf8_lossy(&entry.input));
                heading += &format!("{BEFORE_INPUT}{input}");
            }
            file.extend_from_slice(format!("{heading}\n").as_bytes());
            file.extend_from_slice(entry.text.trim_ascii_end());
            file.push(b'\n');
        }
        if file.is_empty() {
            return format!("{separator}\n").into_bytes();
        }
        file
    }

    fn unused_separator(&self) -> String {
        let mut width = 4;
        loop {
            let separator = separator_of(width);
            let holds_it =
                |entry: &Entry| String::from_utf8_lossy(&entry.text).contains(&separator);
            if !self.entries.iter().any(holds_it) {
                return separator;
            }
            width *= 2;
        }
    }
}

fn separator_of(width: usize) -> String {
    let rule = "=".repeat(width);
    format!("// {rule}{TITLE}{rule}")
}

/// The entries of a file that `:save` wrote; `None` for any other file.
pub(super) fn entries_of(file: &[u8]) -> Option<Vec<Entry>> {
    let width = file.strip_prefix(b"// ")?.iter().take_while(|&&byte| byte == b'=').count();
    let separator = separator_of(width);
    if !file.starts_with(separator.as_bytes()) {
        return None;
    }
    let mut entries: Vec<Entry> = Vec::new();
    for line in file.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_prefix(separator.as_bytes()) {
            Some(rest) => entries.push(Entry { text: Vec::new(), input: input_in(rest) }),
            None => entries.last_mut()?.text.extend_from_slice(line),
        }
    }
    entries.retain(|entry| !entry.text.trim_ascii().is_empty());
    Some(entries)
}

/// If an edit has spoilt the input, the entry meets the end of its input and reports that.
fn input_in(rest_of_heading: &[u8]) -> Vec<u8> {
    let json = rest_of_heading.strip_prefix(BEFORE_INPUT.as_bytes()).unwrap_or_default();
    serde_json::from_slice::<String>(json).unwrap_or_default().into_bytes()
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
