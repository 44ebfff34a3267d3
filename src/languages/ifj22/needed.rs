//! Finds the extensions that a program with a syntax error was written for.
//!
//! The grammar is the one place that knows what each extension allows. So the text is parsed again
//! with all of them, and then without each in turn, to see which it can do without.

use tacvm_vm::Span;

use super::Rule;
use super::extensions::Extension;
use crate::syntax;
use crate::text::SourceText;

/// The advice to switch extensions on, if that gets the parser past the statement with the error.
pub(super) fn suggestion(source: &SourceText) -> Option<String> {
    let mut needed = Extension::ALL.to_vec();
    needed.retain(|extension| !extension.is_on(source));
    if needed.is_empty() {
        return None;
    }
    let as_given = progress(source, &[]);
    let mut best = progress(source, &needed);
    if best == as_given {
        return None;
    }

    for extension in needed.clone() {
        let mut others = needed.clone();
        others.retain(|&other| other != extension);
        // This can even get further, if a function is named like a keyword of the extension.
        let without = progress(source, &others);
        if without >= best {
            best = without;
            needed = others;
        }
    }
    if best <= as_given {
        return None;
    }
    let names: Vec<&str> = needed.iter().map(|extension| extension.name()).collect();
    Some(format!("run with `--ext {}`", names.join(",")))
}

/// How far the text is right with these extensions added. Only whole statements count, since an
/// extension may merely move an error along: under FUNEXP, the `x` of `1 + x;` starts a call.
fn progress(source: &SourceText, extensions: &[Extension]) -> usize {
    let mut trial = source.clone();
    for extension in extensions {
        trial.variant.turn_on(extension.switch());
    }
    let Some(error) = syntax::first_error(&trial, Rule::program) else { return usize::MAX };
    let text_before = trial.slice(Span { end: error.start, ..trial.span(0, 0) });
    text_before.rfind([';', '{']).unwrap_or(0)
}
