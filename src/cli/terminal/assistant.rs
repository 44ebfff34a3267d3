//! Completion and syntax colours for the line editor.

use std::borrow::Cow;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};
use tacvm::{Highlight, Language, Repl};

const BOLD_BLUE: &str = "\x1b[1;34m";
const MAGENTA: &str = "\x1b[35m";
const GREEN: &str = "\x1b[32m";
const FAINT: &str = "\x1b[2m";
const PLAIN: &str = "\x1b[0m";

pub struct Assistant {
    /// What Tab completes; `None` while the line is a program's input.
    pub words: Option<Vec<String>>,
    /// The language to colour.
    language: Option<Language>,
}

impl Assistant {
    pub fn new(language: Option<Language>) -> Self {
        Self { words: None, language }
    }

    fn words_that_start_with(&self, prefix: &str) -> Vec<Pair> {
        let mut words = self.words.clone().unwrap_or_default();
        words.retain(|word| word.starts_with(prefix));
        words.sort();
        words.dedup();
        words.into_iter().map(|word| Pair { display: word.clone(), replacement: word }).collect()
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        context: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        if before.starts_with(":l") && before.contains(' ') {
            return FilenameCompleter::new().complete(line, cursor, context);
        }
        let start = start_of_last_word(before);
        let prefix = &before[start..];
        // Where no word has begun, Tab indents; pasted code is full of tabs.
        if prefix.is_empty() {
            let indent = Pair { display: String::new(), replacement: "    ".to_owned() };
            return Ok((cursor, vec![indent]));
        }
        Ok((start, self.words_that_start_with(prefix)))
    }
}

/// A `:` that opens the line is part of a command's name.
fn start_of_last_word(text: &str) -> usize {
    let earlier = text.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    if earlier == ":" { 0 } else { earlier.len() }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let Some(language) = self.language else {
            return line.into();
        };
        let is_code = self.words.is_some() && !line.starts_with(':');
        if !is_code {
            return line.into();
        }
        let mut coloured = String::new();
        let mut length_done = 0;
        for (range, highlight) in Repl::highlights(language, line) {
            coloured += &line[length_done..range.start];
            length_done = range.end;
            coloured += colour_of(highlight);
            coloured += &line[range];
            coloured += PLAIN;
        }
        coloured += &line[length_done..];
        coloured.into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.language.is_some() && kind != CmdKind::MoveCursor
    }
}

fn colour_of(highlight: Highlight) -> &'static str {
    match highlight {
        Highlight::Keyword => BOLD_BLUE,
        Highlight::Number => MAGENTA,
        Highlight::String => GREEN,
        _ => FAINT,
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Validator for Assistant {}

impl Helper for Assistant {}
