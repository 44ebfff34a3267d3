//! The table of languages. A front end only parses and checks.

mod c_types;
mod cipl;
mod comments;
pub(crate) mod fortrs;
mod ifj22;
mod porygon;
pub(crate) mod repl;
mod snupl;
pub(crate) mod tac;

use std::path::Path;

use crate::check::Scopes;
use crate::status::Statuses;
use crate::syntax::Token;
use crate::text::SourceText;
use crate::text::decode::InvalidBytes;
use crate::text::diagnostic::Diagnostics;
use crate::tree::{Tree, Type};

pub use ifj22::extensions::Extension;

/// A language that tacvm runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Language {
    /// C-IPL (.cipl, .c, .ci)
    Cipl,
    /// Three-address code (.tac)
    Tac,
    /// Porygon (.prg)
    Porygon,
    /// SnuPL/1 (.mod)
    Snupl,
    /// Fortr-S (.fs)
    Fortrs,
    /// IFJ22 (.php)
    Ifj22,
}

/// What the rest of the compiler needs to know about a language.
pub(crate) struct Definition {
    pub extensions: &'static [&'static str],
    /// The words that only a program in this language opens with.
    pub openings: &'static [&'static str],
    /// The kinds of comment that can stand before one of those words.
    pub opening_comments: &'static [comments::Measure],
    pub invalid_bytes: InvalidBytes,
    pub front_end: FrontEnd,
    pub tokenize: fn(&SourceText, &mut Diagnostics) -> Vec<Token>,
    pub type_name: fn(&Type) -> String,
    pub statuses: Statuses,
    /// Why `build` cannot turn its programs into TAC; `None` if it can.
    pub why_not_buildable: Option<&'static str>,
    pub derivation: Option<Derive>,
    /// `None` if the language has no REPL.
    pub repl: Option<&'static repl::ReplRules>,
}

/// Writes a program's derivation in its course's grammar.
pub(crate) type Derive = fn(&SourceText, fortrs::derivation::Form, &mut Diagnostics) -> String;

#[derive(Clone, Copy)]
pub(crate) enum FrontEnd {
    /// Parses and checks a program, and builds its typed tree.
    Tree(fn(&SourceText, &mut Scopes, &mut Diagnostics) -> Tree),
    /// TAC is the machine's own language, and loads straight into IR.
    Tac,
}

impl Language {
    const ALL: [Self; 6] =
        [Self::Cipl, Self::Tac, Self::Porygon, Self::Snupl, Self::Fortrs, Self::Ifj22];

    pub(crate) fn definition(self) -> &'static Definition {
        match self {
            Self::Cipl => &cipl::DEFINITION,
            Self::Tac => &tac::DEFINITION,
            Self::Porygon => &porygon::DEFINITION,
            Self::Snupl => &snupl::DEFINITION,
            Self::Fortrs => &fortrs::DEFINITION,
            Self::Ifj22 => &ifj22::DEFINITION,
        }
    }

    /// The language that a file's extension stands for, in any letter case.
    pub fn from_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::find(|definition| {
            definition.extensions.iter().any(|known| extension.eq_ignore_ascii_case(known))
        })
    }

    /// The language that a text's first word, after any comments, belongs to; else C-IPL.
    pub(crate) fn from_opening(text: &[u8]) -> Self {
        let mut rest = text.trim_ascii_start();
        while let Some(length) = Self::opening_comment_length(rest) {
            rest = rest[length..].trim_ascii_start();
        }
        let opens = |word: &&str| starts_with_word(rest, word);
        Self::find(|definition| definition.openings.iter().any(opens)).unwrap_or(Self::Cipl)
    }

    /// The language is not known yet, so a comment of any of them will do.
    fn opening_comment_length(text: &[u8]) -> Option<usize> {
        for language in Self::ALL {
            for measure in language.definition().opening_comments {
                if let Some(length) = measure(text) {
                    return Some(length);
                }
            }
        }
        None
    }

    fn find(matches: impl Fn(&Definition) -> bool) -> Option<Self> {
        Self::ALL.into_iter().find(|language| matches(language.definition()))
    }

    pub(crate) fn type_name(self, ty: &Type) -> String {
        (self.definition().type_name)(ty)
    }
}

fn starts_with_word(text: &[u8], word: &str) -> bool {
    let Some(rest) = text.strip_prefix(word.as_bytes()) else {
        return false;
    };
    rest.first().is_none_or(|next| !next.is_ascii_alphanumeric() && *next != b'_')
}
