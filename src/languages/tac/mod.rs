//! TAC files. The machine's crate loads them; this turns what it finds into diagnostics.

mod hints;

use tacvm_vm::tac::{self, Input, Loaded, Problem, ProblemKind};
use tacvm_vm::{Image, Span};

use super::repl::{Entries, LoadedEntries, ReplRules};
use super::{Definition, FrontEnd, comments};
use crate::status::Statuses;
use crate::syntax::{Token, TokenKind, stray_character};
use crate::text::SourceText;
use crate::text::decode::InvalidBytes;
use crate::text::diagnostic::{Diagnostic, Diagnostics, MAX_SHOWN};

pub(super) const DEFINITION: Definition = Definition {
    extensions: &["tac"],
    openings: &[".table", ".code"],
    opening_comments: &[comments::to_line_end],
    invalid_bytes: InvalidBytes::Kept,
    front_end: FrontEnd::Tac,
    tokenize,
    type_name: |_| String::new(),
    statuses: Statuses::USUAL,
    why_not_buildable: Some("this program is TAC already"),
    derivation: None,
    repl: Some(&REPL),
};

const REPL: ReplRules = ReplRules {
    title: "TAC",
    history_name: "tac",
    introduction: "Enter declarations and instructions. An operand alone shows its value. \
                   A line that starts\n\
                   with a label begins a routine, which ends at its last `return` or at an empty \
                   line.\n",
    keywords: || tac::reserved_words().collect(),
    entries: Entries::Loaded(LoadedEntries {
        load: |source, earlier, diagnostics| load(source, Some(earlier), diagnostics),
        main_label: "main",
        final_instructions: &["return", "jump"],
        operand_signs: &['$', '#'],
    }),
};

/// Loads a whole file, or one entry of a REPL after `earlier`.
pub(crate) fn load(
    source: &SourceText,
    earlier: Option<Image>,
    diagnostics: &mut Diagnostics,
) -> Loaded {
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
    let mut tokens = Vec::new();
    for (kind, span) in tac::tokens(source.text()) {
        let span = source.span(span.start as usize, span.end as usize);
        if kind == TokenKind::Invalid {
            diagnostics.push(stray_character(source.slice(span), span));
        }
        tokens.push(Token { kind, span });
    }
    tokens
}

/// Turns an offset among all the sources into one in this source's text.
fn offset_in(source: &SourceText, offset: u32) -> usize {
    (offset - source.span(0, 0).start) as usize
}

pub(crate) fn input(source: &SourceText) -> Input<'_> {
    let base = source.span(0, 0).start as usize;
    Input {
        bytes: source.bytes(),
        text: source.text(),
        base,
        had_byte_order_mark: source.had_byte_order_mark(),
    }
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

/// The error for a stray character, or for a byte that is no character at all.
fn stray(source: &SourceText, span: Span) -> Diagnostic {
    let byte = source.bytes()[offset_in(source, span.start)];
    if !byte.is_ascii() && span.end == span.start + 1 {
        return Diagnostic::error(span, format!("stray byte {byte:#04x}"));
    }
    stray_character(source.slice(span), span)
}
