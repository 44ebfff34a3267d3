//! The built-in tests of a compiler: a folder for each language, and in it a file for each feature.
//! [`cases`] describes the files.
//!
//! A case is small and about one thing, and avoids later features where it can, so that a missing
//! feature fails only its own cases. It relies only on what the course requires, never on what
//! tacvm chose where the course is silent. Its result is worked out from the language's rules.

mod cases;

use super::Feature;
use crate::compile::{Options, Program, Source};
use crate::languages::Language;
use crate::run::Limits;
use crate::status;

/// A program, and what a correct compiler makes of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SuiteCase {
    pub feature: Feature,
    /// What it tests, in kebab-case. No other case of the feature has this name.
    pub name: String,
    /// The program.
    pub text: String,
    pub input: String,
    pub output: String,
    /// What `tacvm run` ends with: 0, 65 for a program to reject, or one of IFJ22's own statuses.
    pub status: u8,
}

/// The built-in cases of a language, ordered by feature and then from easy to hard. TAC and IFJcode
/// have none.
pub fn suite(language: Language) -> Vec<SuiteCase> {
    let files = match language {
        Language::Cipl => CIPL,
        Language::Porygon => PORYGON,
        Language::Snupl => SNUPL,
        Language::Snupl2 => return shared_with_snupl2(),
        Language::Fortrs => FORTRS,
        Language::Ifj22 => IFJ22,
        Language::Tac | Language::Ifjcode => &[],
    };
    let mut all = Vec::new();
    for &(feature, file) in files {
        all.extend(cases::parse(feature, file));
    }
    all
}

/// The cases of SnuPL/1 that mean the same in SnuPL/2.
fn shared_with_snupl2() -> Vec<SuiteCase> {
    let mut cases = suite(Language::Snupl);
    cases.retain(|case| {
        let source = Source::new(&case.name, &case.text, Language::Snupl2);
        let Ok(program) = Program::compile(source, Options::default()) else {
            return case.status == status::REJECTED;
        };
        let run = program.run(case.input.as_bytes(), &Limits::default());
        run.outcome.status() == case.status && run.output == case.output.as_bytes()
    });
    cases
}

/// The text of each file of a language, in the order of [`Feature`].
type Files = &'static [(Feature, &'static str)];

const CIPL: Files = &[
    (Feature::Output, include_str!("cipl/output.txt")),
    (Feature::Tokens, include_str!("cipl/tokens.txt")),
    (Feature::Arithmetic, include_str!("cipl/arithmetic.txt")),
    (Feature::Variables, include_str!("cipl/variables.txt")),
    (Feature::Conditions, include_str!("cipl/conditions.txt")),
    (Feature::Logic, include_str!("cipl/logic.txt")),
    (Feature::Loops, include_str!("cipl/loops.txt")),
    (Feature::Floats, include_str!("cipl/floats.txt")),
    (Feature::Input, include_str!("cipl/input.txt")),
    (Feature::Functions, include_str!("cipl/functions.txt")),
    (Feature::Scopes, include_str!("cipl/scopes.txt")),
    (Feature::Recursion, include_str!("cipl/recursion.txt")),
    (Feature::Lists, include_str!("cipl/lists.txt")),
    (Feature::MapFilter, include_str!("cipl/map-filter.txt")),
    (Feature::SyntaxErrors, include_str!("cipl/syntax-errors.txt")),
    (Feature::NameErrors, include_str!("cipl/name-errors.txt")),
    (Feature::TypeErrors, include_str!("cipl/type-errors.txt")),
];

const PORYGON: Files = &[
    (Feature::Output, include_str!("porygon/output.txt")),
    (Feature::Tokens, include_str!("porygon/tokens.txt")),
    (Feature::Arithmetic, include_str!("porygon/arithmetic.txt")),
    (Feature::Variables, include_str!("porygon/variables.txt")),
    (Feature::Conditions, include_str!("porygon/conditions.txt")),
    (Feature::Logic, include_str!("porygon/logic.txt")),
    (Feature::Loops, include_str!("porygon/loops.txt")),
    (Feature::Floats, include_str!("porygon/floats.txt")),
    (Feature::Strings, include_str!("porygon/strings.txt")),
    (Feature::Input, include_str!("porygon/input.txt")),
    (Feature::Functions, include_str!("porygon/functions.txt")),
    (Feature::Scopes, include_str!("porygon/scopes.txt")),
    (Feature::Recursion, include_str!("porygon/recursion.txt")),
    (Feature::Arrays, include_str!("porygon/arrays.txt")),
    (Feature::SyntaxErrors, include_str!("porygon/syntax-errors.txt")),
    (Feature::NameErrors, include_str!("porygon/name-errors.txt")),
    (Feature::TypeErrors, include_str!("porygon/type-errors.txt")),
];

const SNUPL: Files = &[
    (Feature::Output, include_str!("snupl/output.txt")),
    (Feature::Tokens, include_str!("snupl/tokens.txt")),
    (Feature::Arithmetic, include_str!("snupl/arithmetic.txt")),
    (Feature::Variables, include_str!("snupl/variables.txt")),
    (Feature::Conditions, include_str!("snupl/conditions.txt")),
    (Feature::Logic, include_str!("snupl/logic.txt")),
    (Feature::Loops, include_str!("snupl/loops.txt")),
    (Feature::Input, include_str!("snupl/input.txt")),
    (Feature::Functions, include_str!("snupl/functions.txt")),
    (Feature::Scopes, include_str!("snupl/scopes.txt")),
    (Feature::Recursion, include_str!("snupl/recursion.txt")),
    (Feature::Arrays, include_str!("snupl/arrays.txt")),
    (Feature::SyntaxErrors, include_str!("snupl/syntax-errors.txt")),
    (Feature::NameErrors, include_str!("snupl/name-errors.txt")),
    (Feature::TypeErrors, include_str!("snupl/type-errors.txt")),
];

const FORTRS: Files = &[
    (Feature::Output, include_str!("fortrs/output.txt")),
    (Feature::Tokens, include_str!("fortrs/tokens.txt")),
    (Feature::Arithmetic, include_str!("fortrs/arithmetic.txt")),
    (Feature::Variables, include_str!("fortrs/variables.txt")),
    (Feature::Conditions, include_str!("fortrs/conditions.txt")),
    (Feature::Loops, include_str!("fortrs/loops.txt")),
    (Feature::Input, include_str!("fortrs/input.txt")),
    (Feature::SyntaxErrors, include_str!("fortrs/syntax-errors.txt")),
];

const IFJ22: Files = &[
    (Feature::Output, include_str!("ifj22/output.txt")),
    (Feature::Tokens, include_str!("ifj22/tokens.txt")),
    (Feature::Arithmetic, include_str!("ifj22/arithmetic.txt")),
    (Feature::Variables, include_str!("ifj22/variables.txt")),
    (Feature::Conditions, include_str!("ifj22/conditions.txt")),
    (Feature::Loops, include_str!("ifj22/loops.txt")),
    (Feature::Floats, include_str!("ifj22/floats.txt")),
    (Feature::Strings, include_str!("ifj22/strings.txt")),
    (Feature::Null, include_str!("ifj22/null.txt")),
    (Feature::Input, include_str!("ifj22/input.txt")),
    (Feature::Functions, include_str!("ifj22/functions.txt")),
    (Feature::Scopes, include_str!("ifj22/scopes.txt")),
    (Feature::Recursion, include_str!("ifj22/recursion.txt")),
    (Feature::Builtins, include_str!("ifj22/builtins.txt")),
    (Feature::SyntaxErrors, include_str!("ifj22/syntax-errors.txt")),
    (Feature::NameErrors, include_str!("ifj22/name-errors.txt")),
    (Feature::TypeErrors, include_str!("ifj22/type-errors.txt")),
    (Feature::RuntimeErrors, include_str!("ifj22/runtime-errors.txt")),
];
