//! The table of languages. A front end only parses and checks.

pub(crate) mod cipl;
pub(crate) mod fortrs;
mod ifj22;
mod porygon;
mod snupl;
pub(crate) mod tac;

use std::path::Path;

use crate::status;
use crate::syntax::Token;
use crate::text::Source;
use crate::text::diagnostic::Diagnostics;
use crate::tree::{Scopes, Tree, Type};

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
    pub front_end: FrontEnd,
    pub tokenize: fn(&Source, &mut Diagnostics) -> Vec<Token>,
    pub type_name: fn(&Type) -> String,
    pub statuses: Statuses,
}

/// The exit statuses for errors that do not name their own.
pub(crate) struct Statuses {
    /// The file is not text.
    pub not_a_program: u8,
    pub rejected: u8,
    pub fault: u8,
}

impl Statuses {
    const USUAL: Self =
        Self { not_a_program: status::REJECTED, rejected: status::REJECTED, fault: status::FAULT };
}

#[derive(Clone, Copy)]
pub(crate) enum FrontEnd {
    /// Parses and checks a program, and builds its typed tree.
    Tree(fn(&Source, &mut Scopes, &mut Diagnostics) -> Tree),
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
    pub(crate) fn from_opening(mut text: &[u8]) -> Self {
        loop {
            text = text.trim_ascii_start();
            let comment_length = match text {
                [b'/', b'/', ..] => text.iter().position(|byte| matches!(byte, b'\n' | b'\r')),
                [b'/', b'*', ..] => nested_comment_length(text),
                _ => break,
            };
            text = &text[comment_length.unwrap_or(text.len())..];
        }
        let opens_with = |word: &&str| {
            let rest = text.strip_prefix(word.as_bytes());
            rest.is_some_and(|rest| {
                rest.first().is_none_or(|next| !next.is_ascii_alphanumeric() && *next != b'_')
            })
        };
        Self::find(|definition| definition.openings.iter().any(opens_with)).unwrap_or(Self::Cipl)
    }

    fn find(matches: impl Fn(&Definition) -> bool) -> Option<Self> {
        Self::ALL.into_iter().find(|language| matches(language.definition()))
    }

    pub(crate) fn type_name(self, ty: &Type) -> String {
        (self.definition().type_name)(ty)
    }
}

/// Of the languages with an opening word, only Fortr-S can have `/* */` before it, and there they nest.
fn nested_comment_length(text: &[u8]) -> Option<usize> {
    let (mut depth, mut length) = (0, 0);
    while length == 0 || depth > 0 {
        (depth, length) = match text.get(length..length + 2)? {
            b"/*" => (depth + 1, length + 2),
            b"*/" => (depth - 1, length + 2),
            _ => (depth, length + 1),
        };
    }
    Some(length)
}
