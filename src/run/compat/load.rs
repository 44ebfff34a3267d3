//! Loads a TAC file, and rejects a wrong one in the words of TAC 0.11.

use tacvm_vm::Mode;
use tacvm_vm::tac::{self, Problem, ProblemKind};

use super::{Position, TacFlags, error_at};
use crate::compile::analysis::{Analysis, Parsed};
use crate::compile::{Program, Source};
use crate::languages;
use crate::run::Console;
use crate::text::diagnostic::{Diagnostics, MAX_SHOWN};
use crate::text::{SourceText, Sources};
use crate::tree::Uses;

/// `None` if the file is rejected. The reasons have then gone to `console`.
pub(super) fn load(
    source: Source,
    console: &mut dyn Console,
    mode: Mode,
    flags: TacFlags,
) -> Option<Program> {
    let language = source.language();
    let refusal = source.refusal();
    let mut sources = Sources::default();
    let source = source.with_shebang_restored().add_to(&mut sources);
    let mut errors = Vec::new();
    let mut has_syntax_error = false;
    let loaded = tac::load(languages::loaded::input(&source), &mut |problem| {
        if problem.is_syntax_error() {
            has_syntax_error = true;
        }
        if problem.kind != ProblemKind::Portability && errors.len() < MAX_SHOWN {
            errors.push(load_error(&source, problem));
        }
    });
    if !loaded.has_errors {
        let analysis = Analysis {
            language,
            sources,
            parsed: Parsed::Loaded(loaded.into()),
            uses: Uses::default(),
            diagnostics: Diagnostics::default(),
        };
        return Program::link(analysis, mode).ok();
    }

    if flags.verbose {
        let phases = if has_syntax_error { "parsing...\n" } else { "parsing...\ncompiling...\n" };
        // The status for a rejected file says more than that of a failed write would.
        let _ = console.write(phases.as_bytes());
    }
    match refusal {
        Some(refusal) => console.note(&format!("error: {}: {}\n", source.name(), refusal.message)),
        None => console.note(&errors.concat()),
    }
    None
}

fn load_error(source: &SourceText, problem: Problem) -> String {
    let name = source.slice(problem.span);
    let text = match problem.kind {
        ProblemKind::Duplicate(first) => {
            let Position { line, column } = Position::of(first, source);
            format!("duplicate symbol '{name}', previously defined at ({line},{column})")
        }
        ProblemKind::Unresolved => format!("unresolved symbol '{name}'"),
        ProblemKind::Invalid(text) => text,
        _ => format!("syntax error, {}", problem.message),
    };
    error_at(source, problem.span, &text) + "\n"
}
