//! Completion and syntax colours for the line editor.

use std::borrow::Cow;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};
use tacvm::{Highlight, Language, Repl};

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
        let start = match before.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_') {
            ":" => 0,
            earlier => earlier.len(),
        };
        let prefix = &before[start..];
        // Where no word has begun, Tab indents; pasted code is full of tabs.
        if prefix.is_empty() {
            return Ok((
                cursor,
                vec![Pair { display: String::new(), replacement: "    ".to_owned() }],
            ));
        }
        let mut words: Vec<&String> =
            self.words.iter().flatten().filter(|word| word.starts_with(prefix)).collect();
        words.sort();
        words.dedup();
        Ok((
            start,
            words
                .into_iter()
                .map(|word| Pair { display: word.clone(), replacement: word.clone() })
                .collect(),
        ))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let Some(language) =
            self.language.filter(|_| self.words.is_some() && !line.starts_with(':'))
        else {
            return line.into();
        };
        let (mut coloured, mut end) = (String::new(), 0);
        for (range, highlight) in Repl::highlights(language, line) {
            let colour = match highlight {
                Highlight::Keyword => "1;34",
                Highlight::Number => "35",
                Highlight::String => "32",
                _ => "2",
            };
            coloured += &format!(
                "{}\x1b[{colour}m{}\x1b[0m",
                &line[end..range.start],
                &line[range.clone()]
            );
            end = range.end;
        }
        (coloured + &line[end..]).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.language.is_some() && kind != CmdKind::MoveCursor
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Validator for Assistant {}

impl Helper for Assistant {}
