//! The table of languages. A front end only parses and checks.

mod c_types;
mod cipl;
mod comments;
pub(crate) mod fortrs;
mod ifj22;
mod ifjcode;
pub(crate) mod loaded;
mod porygon;
pub(crate) mod repl;
mod snupl;
mod tac;

use std::path::Path;

use tacvm_vm::Image;
use tacvm_vm::tac::Loaded;

use crate::check::Scopes;
use crate::status::Statuses;
use crate::syntax::{Outline, Token};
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
    /// IFJcode of any year (.ifjcode)
    Ifjcode,
    /// SnuPL/2 (only with --lang)
    Snupl2,
}

/// What the rest of the compiler needs to know about a language.
pub(crate) struct Definition {
    pub extensions: &'static [&'static str],
    /// Whether a text starts as only a program in this language does.
    pub opens: fn(&[u8]) -> bool,
    /// The kinds of comment that can stand before that start.
    pub opening_comments: &'static [comments::Measure],
    pub invalid_bytes: InvalidBytes,
    pub front_end: FrontEnd,
    pub tokenize: fn(&SourceText, &mut Diagnostics) -> Vec<Token>,
    /// A low-level format has an empty one.
    pub outline: fn(&SourceText) -> Outline,
    pub type_name: fn(&Type) -> String,
    pub statuses: Statuses,
    pub product: Product,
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
    /// A low-level format loads straight into an image.
    Loader(Load),
}

/// Loads a whole file, or one entry of a REPL after the image of the earlier ones.
pub(crate) type Load = fn(&SourceText, Option<Image>, &mut Diagnostics) -> Loaded;

/// What a compiler for the language writes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Product {
    Tac,
    Ifjcode,
    /// It is a low-level format already.
    Itself,
}

impl Language {
    pub const ALL: &'static [Self] = &[
        Self::Cipl,
        Self::Tac,
        Self::Porygon,
        Self::Snupl,
        Self::Snupl2,
        Self::Fortrs,
        Self::Ifj22,
        Self::Ifjcode,
    ];

    pub(crate) fn definition(self) -> &'static Definition {
        match self {
            Self::Cipl => &cipl::DEFINITION,
            Self::Tac => &tac::DEFINITION,
            Self::Porygon => &porygon::DEFINITION,
            Self::Snupl => &snupl::DEFINITION,
            Self::Snupl2 => &snupl::SECOND_DEFINITION,
            Self::Fortrs => &fortrs::DEFINITION,
            Self::Ifj22 => &ifj22::DEFINITION,
            Self::Ifjcode => &ifjcode::DEFINITION,
        }
    }

    /// The low-level format that its programs are compiled to; `None` if it is one itself.
    pub fn target(self) -> Option<Self> {
        match self.definition().product {
            Product::Tac => Some(Self::Tac),
            Product::Ifjcode => Some(Self::Ifjcode),
            Product::Itself => None,
        }
    }

    /// The usual extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        self.definition().extensions[0]
    }

    /// The extensions of the language that a source can switch on.
    pub fn optional_extensions(self) -> &'static [Extension] {
        if self == Self::Ifj22 { Extension::ALL } else { &[] }
    }

    /// Its name for `--lang`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cipl => "cipl",
            Self::Tac => "tac",
            Self::Porygon => "porygon",
            Self::Snupl => "snupl",
            Self::Snupl2 => "snupl2",
            Self::Fortrs => "fortrs",
            Self::Ifj22 => "ifj22",
            Self::Ifjcode => "ifjcode",
        }
    }

    /// Its name, as its course writes it.
    pub fn title(self) -> &'static str {
        match self {
            Self::Cipl => "C-IPL",
            Self::Tac => "TAC",
            Self::Porygon => "Porygon",
            Self::Snupl => "SnuPL/1",
            Self::Snupl2 => "SnuPL/2",
            Self::Fortrs => "Fortr-S",
            Self::Ifj22 => "IFJ22",
            Self::Ifjcode => "IFJcode",
        }
    }

    pub(crate) fn from_title(title: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|language| language.title() == title)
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
        Self::find(|definition| (definition.opens)(rest)).unwrap_or(Self::Cipl)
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
        Self::ALL.iter().copied().find(|language| matches(language.definition()))
    }

    pub(crate) fn type_name(self, ty: &Type) -> String {
        (self.definition().type_name)(ty)
    }
}

fn starts_with_one_of(text: &[u8], words: &[&str]) -> bool {
    words.iter().any(|word| starts_with_word(text, word))
}

fn starts_with_word(text: &[u8], word: &str) -> bool {
    let Some(rest) = text.strip_prefix(word.as_bytes()) else {
        return false;
    };
    rest.first().is_none_or(|next| !next.is_ascii_alphanumeric() && *next != b'_')
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use super::*;

    #[test]
    fn the_names_of_the_languages_are_those_of_the_command_line() {
        use clap::ValueEnum;
        assert_eq!(Language::ALL.len(), Language::value_variants().len());
        for &language in Language::ALL {
            assert_eq!(Language::from_str(language.name(), false), Ok(language));
        }
    }
}
