//! Which features each language's programs can have, and which of them one program gets.

use crate::languages::Language;
use crate::tools::generate::dice::Dice;
use crate::tools::grade::Feature::{self, *};

const ALWAYS: [Feature; 3] = [Output, Arithmetic, Variables];

pub fn of(language: Language) -> &'static [Feature] {
    match language {
        Language::Cipl => &[
            Output, Tokens, Arithmetic, Variables, Conditions, Logic, Loops, Floats, Input,
            Functions, Scopes, Recursion, Lists, MapFilter,
        ],
        Language::Snupl => &[
            Output, Tokens, Arithmetic, Variables, Conditions, Logic, Loops, Strings, Input,
            Functions, Scopes, Recursion, Builtins, Arrays,
        ],
        Language::Ifj22 => &[
            Output, Tokens, Arithmetic, Variables, Conditions, Loops, Floats, Strings, Null, Input,
            Functions, Scopes, Recursion, Builtins,
        ],
        _ => &[],
    }
}

/// The features of one program.
pub struct Choice {
    /// Those that it may use.
    pub allowed: Vec<Feature>,
    /// Those that it must use, however small its size.
    pub required: Vec<Feature>,
}

impl Choice {
    pub fn new(language: Language, asked: &[Feature], dice: &mut Dice) -> Self {
        let mut allowed = ALWAYS.to_vec();
        let mut required = Vec::new();
        for &feature in of(language) {
            let is_asked = asked.contains(&feature);
            if is_asked {
                required.push(feature);
            }
            // Leaving features out lets an unfinished compiler pass some programs, and keeps one
            // bug from hiding the others. This is known as swarm testing.
            let is_drawn = asked.is_empty() && dice.one_in(3);
            if is_asked || is_drawn {
                allowed.push(feature);
                allowed.extend(needed_by(feature, language));
            }
        }
        allowed.sort();
        allowed.dedup();
        Self { allowed, required }
    }
}

/// All that `feature` cannot do without.
fn needed_by(feature: Feature, language: Language) -> &'static [Feature] {
    match (feature, language) {
        (Logic | Null, _) => &[Conditions],
        (Recursion, _) => &[Functions, Conditions],
        (MapFilter, _) => &[Lists, Functions],
        // Only in C-IPL is a block a scope.
        (Scopes, Language::Snupl | Language::Ifj22) => &[Functions],
        (Builtins, Language::Snupl) => &[Arrays],
        (Builtins, Language::Ifj22) => &[Strings],
        _ => &[],
    }
}
