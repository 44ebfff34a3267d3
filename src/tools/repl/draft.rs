//! Gathers lines until they make a whole entry.
//!
//! In a compiled language that is when no block is open and the parser wants nothing more. In a
//! loaded format one line is an entry, unless it starts a routine.

use rustc_hash::FxHashSet;

use super::Repl;
use crate::compile::Source;
use crate::languages::repl::{CompiledEntries, Entries, LoadedEntries, Neighbours};
use crate::languages::{Extension, Language};
use crate::syntax::{Completeness, TokenKind};
use crate::text::diagnostic::Diagnostics;
use crate::tools::entry::with_semicolon;

/// An entry that is being typed. Each line is looked at once, so a long paste takes linear time.
#[derive(Debug, Default)]
pub struct Draft {
    text: String,
    /// Unknown until a line of code has come.
    language: Option<Language>,
    extensions: Vec<Extension>,
    /// How much of the text has been split into tokens.
    scanned: usize,
    /// How many empty lines the text ends with.
    blank_lines: usize,
    /// In a compiled language, the blocks that were opened less those that were closed.
    open_blocks: isize,
    /// In a loaded format, the labels that the text defines.
    labels: FxHashSet<String>,
    /// In a loaded format, the names that the text uses and nothing defines yet.
    awaited: FxHashSet<String>,
}

struct Word<'a> {
    kind: TokenKind,
    text: &'a str,
}

impl Draft {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds a line, and says whether the entry is now whole. An empty line gives up on one that
    /// has no brace or comment open.
    pub fn push(&mut self, line: &str, repl: &Repl) -> bool {
        let is_first_line = self.text.is_empty();
        self.text += line;
        self.text.push('\n');
        if line.trim().is_empty() {
            self.blank_lines += 1;
        } else {
            self.blank_lines = 0;
        }
        if is_first_line && is_command(line, repl) {
            return true;
        }

        self.language = Some(repl.language());
        self.extensions.clone_from(&repl.program.extensions);
        let unscanned = self.source_of(&self.text[self.scanned..], repl.language());
        let words = words_of(&unscanned);
        self.scanned = self.text.len();
        match &repl.rules.entries {
            Entries::Compiled(rules) => self.push_compiled(&words, rules, repl.language()),
            Entries::Loaded(rules) => self.push_loaded(&words, rules, repl),
        }
    }

    /// Whether it is an `if` that an `else` on the next line would continue.
    pub fn may_take_else(&self) -> bool {
        let Some(language) = self.language else { return false };
        let Some(rules) = language.definition().repl else { return false };
        let Entries::Compiled(rules) = &rules.entries else { return false };
        // The search for `if` saves most entries a second parse.
        if !rules.else_may_follow || !self.text.contains("if") {
            return false;
        }
        let with_else = self.source_of(&format!("{}else", self.text), language);
        (rules.parse)(with_else.decoded()) == Completeness::Unfinished
    }

    fn source_of(&self, text: &str, language: Language) -> Source {
        Source::new("", text, language).with_extensions(&self.extensions).into_entry()
    }

    /// Takes the words of a new line, and says whether the entry is whole.
    fn push_compiled(
        &mut self,
        words: &[Word],
        rules: &CompiledEntries,
        language: Language,
    ) -> bool {
        for word in words {
            if rules.block_openers.contains(&word.text) {
                self.open_blocks += 1;
            } else if rules.block_closers.contains(&word.text) {
                self.open_blocks -= 1;
            }
        }
        // A comment is a token only while it lacks its end. It is scanned again with the next line.
        if let Some(last) = words.last()
            && last.text.starts_with(rules.comment_opener)
        {
            self.scanned = self.text.len().saturating_sub(last.text.len());
            return false;
        }
        if self.open_blocks > 0 {
            return false;
        }
        let source = self.source_of(&self.text, language);
        self.blank_lines > 0
            || (rules.parse)(source.decoded()) != Completeness::Unfinished
            || with_semicolon(&source, rules).is_some()
    }

    /// The same for a loaded format. Once every name that a routine uses is defined, it ends where
    /// control cannot go on, or at an empty line. Two empty lines end it in any case.
    fn push_loaded(&mut self, words: &[Word], rules: &LoadedEntries, repl: &Repl) -> bool {
        for (position, word) in words.iter().enumerate() {
            let before = words[..position].last().map_or("", |word| word.text);
            let after = words.get(position + 1).map_or("", |word| word.text);
            let is_label = (rules.is_label_definition)(Neighbours { before, after });
            let needs_definition =
                word.kind == TokenKind::Name && (rules.needs_definition)(word.text);
            if is_label {
                self.awaited.remove(word.text);
                self.labels.insert(word.text.to_owned());
            } else if needs_definition
                && !self.labels.contains(word.text)
                && !repl.has_declared(word.text)
            {
                self.awaited.insert(word.text.to_owned());
            }
        }

        let is_routine = !self.labels.is_empty();
        if !is_routine || self.blank_lines > 1 {
            return true;
        }
        let cannot_go_on = words.iter().any(|word| is_final(word, rules));
        self.awaited.is_empty() && (cannot_go_on || self.blank_lines > 0)
    }
}

fn is_final(word: &Word, rules: &LoadedEntries) -> bool {
    let is_named = |instruction: &&str| instruction.eq_ignore_ascii_case(word.text);
    word.kind == TokenKind::Keyword && rules.final_instructions.iter().any(is_named)
}

fn is_command(line: &str, repl: &Repl) -> bool {
    line.trim_start().starts_with(':') || repl.intended_command(line).is_some()
}

/// The tokens of a text. Their errors are reported later, with those of the whole entry.
fn words_of(source: &Source) -> Vec<Word<'_>> {
    let tokenize = source.language().definition().tokenize;
    let mut words = Vec::new();
    for token in tokenize(source.decoded(), &mut Diagnostics::default()) {
        words.push(Word { kind: token.kind, text: source.decoded().slice(token.span) });
    }
    words
}
