//! TAC files. The machine's crate loads them; this turns what it finds into diagnostics.

mod hints;
mod reference;

use tacvm_vm::Image;
use tacvm_vm::tac::{self, Loaded, Problem, ProblemKind};

use super::loaded::{self, input, offset_in, stray};
use super::repl::{Entries, LoadedEntries, Neighbours, ReplRules};
use super::{Definition, FrontEnd, Product, comments};
use crate::status::Statuses;
use crate::syntax::{Outline, Token, stray_character};
use crate::text::SourceText;
use crate::text::decode::InvalidBytes;
use crate::text::diagnostic::{Diagnostic, Diagnostics, MAX_SHOWN};

pub(super) const DEFINITION: Definition = Definition {
    extensions: &["tac"],
    opens: |text| super::starts_with_one_of(text, &[".table", ".code"]),
    opening_comments: &[comments::to_line_end],
    invalid_bytes: InvalidBytes::Kept,
    front_end: FrontEnd::Loader(load),
    tokenize,
    outline: |_| Outline::default(),
    type_name: |_| String::new(),
    statuses: Statuses::USUAL,
    product: Product::Itself,
    derivation: None,
    repl: Some(&REPL),
};

const REPL: ReplRules = ReplRules {
    history_name: "tac",
    introduction: "Enter declarations and instructions. An operand alone shows its value. \
                   A line that starts\n\
                   with a label begins a routine, which ends at its last `return` or at an empty \
                   line.\n",
    keywords: || tac::reserved_words().collect(),
    entries: Entries::Loaded(LoadedEntries {
        load,
        file_opening: ".code",
        main_label: Some("main"),
        keeps_old_labels: true,
        final_instructions: &["return", "jump"],
        is_label_definition: |Neighbours { after, .. }| after == ":",
        needs_definition: |name| !name.starts_with(['$', '#']),
        describe: reference::describe,
    }),
};

/// Loads a whole file, or one entry of a REPL after `earlier`.
fn load(source: &SourceText, earlier: Option<Image>, diagnostics: &mut Diagnostics) -> Loaded {
    // The first unresolved names wait until all that they might be a misspelling of is known.
    let mut unresolved = Vec::new();
    let mut report = |problem: Problem| match problem.kind {
        ProblemKind::Unresolved if unresolved.len() < MAX_SHOWN => unresolved.push(problem),
        ProblemKind::UnknownInstruction if !diagnostics.is_full() => {
            let after = &source.text()[offset_in(source, problem.span.end)..];
            let hint = hints::for_instruction(source.slice(problem.span), after);
            diagnostics.push(diagnostic(problem, source).maybe_hint(hint));
        }
        _ => diagnostics.push(diagnostic(problem, source)),
    };
    let loaded = match earlier {
        Some(image) => tac::load_entry(input(source), image, &mut report),
        None => tac::load(input(source), &mut report),
    };
    for problem in unresolved {
        let before = &source.text()[..offset_in(source, problem.span.start)];
        let name = source.slice(problem.span);
        let hint = loaded.image.tac().and_then(|unit| hints::for_operand(name, before, unit));
        diagnostics.push(diagnostic(problem, source).maybe_hint(hint));
    }
    loaded
}

fn tokenize(source: &SourceText, diagnostics: &mut Diagnostics) -> Vec<Token> {
    loaded::tokens(tac::tokens(source.text()), source, |text, span| {
        diagnostics.push(stray_character(text, span));
    })
}

fn diagnostic(problem: Problem, source: &SourceText) -> Diagnostic {
    let Problem { kind, span, message, hint } = problem;
    match kind {
        ProblemKind::Portability => Diagnostic::warning(span, message),
        ProblemKind::Stray => stray(source, span),
        ProblemKind::Duplicate(first) => {
            Diagnostic::error(span, message).maybe_hint(hint).related(first, "first defined here")
        }
        _ => Diagnostic::error(span, message).maybe_hint(hint),
    }
}
