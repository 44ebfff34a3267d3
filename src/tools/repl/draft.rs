//! Gathers lines until they make a whole entry.

use rustc_hash::FxHashSet;

use super::Repl;
use crate::compile::Source;
use crate::languages::{Language, cipl};
use crate::syntax::TokenKind;
use crate::text::diagnostic::Diagnostics;

/// An entry that is being typed. Each line is looked at once, so a long paste takes linear time.
#[derive(Debug, Default)]
pub struct Draft {
    text: String,
    /// How much of the text has been split into tokens.
    scanned: usize,
    open_braces: isize,
    blank_lines: usize,
    /// For TAC, the labels that it defines, and the names that it uses and nothing defines yet.
    labels: FxHashSet<String>,
    awaited: FxHashSet<String>,
}

impl Draft {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds a line, and says whether the entry is now whole. An empty line gives up on one that
    /// has no brace or comment open.
    pub fn push(&mut self, line: &str, repl: &Repl) -> bool {
        let is_command = self.text.is_empty()
            && (line.trim_start().starts_with(':') || repl.intended_command(line).is_some());
        self.blank_lines = if line.trim().is_empty() { self.blank_lines + 1 } else { 0 };
        self.text += line;
        self.text.push('\n');
        if is_command {
            return true;
        }
        let source = Source::new("", &self.text[self.scanned..], repl.language);
        let tokens =
            (repl.language.definition().tokenize)(source.decoded(), &mut Diagnostics::default());
        let tokens: Vec<(TokenKind, &str)> =
            tokens.iter().map(|token| (token.kind, source.decoded().slice(token.span))).collect();
        if repl.language == Language::Tac {
            self.scanned = self.text.len();
            return self.is_whole_tac(&tokens, repl);
        }

        let comment = tokens
            .last()
            .filter(|(_, text)| text.starts_with("/*"))
            .map_or(0, |(_, text)| text.len());
        self.scanned = self.text.len().saturating_sub(comment);
        self.open_braces += tokens
            .iter()
            .map(|(_, text)| isize::from(*text == "{") - isize::from(*text == "}"))
            .sum::<isize>();
        comment == 0
            && self.open_braces <= 0
            && (self.blank_lines > 0
                || !cipl::is_unfinished(Source::new("", &self.text, Language::Cipl).decoded()))
    }

    /// Whether it is a C-IPL `if` that an `else` on the next line would continue.
    pub fn may_take_else(&self) -> bool {
        self.text.contains("if")
            && cipl::is_unfinished(
                Source::new("", &format!("{}else", self.text), Language::Cipl).decoded(),
            )
            && !self.text.trim_start().starts_with(':')
    }

    /// A routine ends where control cannot go on, or at an empty line, once it lacks no label.
    /// Two empty lines end it in any case.
    fn is_whole_tac(&mut self, tokens: &[(TokenKind, &str)], repl: &Repl) -> bool {
        let unit = repl.machine.image().tac();
        let is_known =
            |name: &str| unit.is_some_and(|unit| unit.names().any(|known| known == name));
        for (position, &(kind, name)) in tokens.iter().enumerate() {
            if tokens.get(position + 1).is_some_and(|next| next.1 == ":") {
                self.awaited.remove(name);
                self.labels.insert(name.to_owned());
            } else if kind == TokenKind::Name
                && !name.starts_with(['$', '#'])
                && !self.labels.contains(name)
                && !is_known(name)
            {
                self.awaited.insert(name.to_owned());
            }
        }
        let stops = tokens.iter().any(|(_, text)| matches!(*text, "return" | "jump"));
        self.labels.is_empty()
            || self.blank_lines > 1
            || (self.awaited.is_empty() && (stops || self.blank_lines > 0))
    }
}
