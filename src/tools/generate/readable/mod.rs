//! Makes up a short program that a student can read, to test the student's compiler with.
//!
//! [`features`] settles what the program may use, [`build`] makes it up as a [`tree`], and
//! [`mod@write`] spells that in the language. The program relies only on what the course requires, so
//! a compiler that prints something else has a bug.

mod build;
mod features;
mod tree;
mod write;

use super::Generated;
use super::dice::Dice;
use crate::languages::Language;
use crate::tools::grade::Feature;

/// What kind of readable program to generate. Start from [`Recipe::default`] and set what you need.
///
/// ```
/// use tacvm::{Feature, Language, Recipe};
///
/// let mut recipe = Recipe::default();
/// recipe.features = vec![Feature::Loops];
/// let generated = recipe.generate(Language::Cipl, 7).unwrap();
/// assert!(generated.text.contains("for ("));
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recipe {
    /// The program has about ten lines for each unit. The default is 4, and 0 acts as 1. A program
    /// is longer than that if its features need the room.
    pub size: u8,
    /// What the program uses besides output, arithmetic and variables. A feature brings those that
    /// it cannot do without, and one that the language lacks is ignored. If this is empty, each
    /// seed makes its own choice.
    pub features: Vec<Feature>,
}

impl Default for Recipe {
    fn default() -> Self {
        Self { size: 4, features: Vec::new() }
    }
}

impl Recipe {
    /// Makes up a valid program that ends; `None` if `language` has no generator. C-IPL, SnuPL/1,
    /// SnuPL/2 and IFJ22 have one. The same arguments give the same program on every platform.
    pub fn generate(&self, language: Language, seed: u64) -> Option<Generated> {
        let language = written_as(language);
        let write = match language {
            Language::Cipl => write::cipl,
            Language::Snupl => write::snupl,
            Language::Ifj22 => write::ifj22,
            _ => return None,
        };
        let mut dice = Dice::new(seed);
        let features = features::Choice::new(language, &self.features, &mut dice);
        let program = build::program(language, features, self.size.max(1), dice);
        let mut input = String::new();
        for value in &program.input {
            input += value;
            input.push('\n');
        }
        Some(Generated { text: write(&program), input })
    }

    /// The features that programs in `language` can have; none if it has no generator.
    pub fn features_of(language: Language) -> &'static [Feature] {
        features::of(written_as(language))
    }
}

/// The programs that are generated in SnuPL/1 are valid in SnuPL/2 too.
fn written_as(language: Language) -> Language {
    if language == Language::Snupl2 { Language::Snupl } else { language }
}
