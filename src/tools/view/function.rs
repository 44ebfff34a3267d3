//! Finds the function that a view is narrowed to.

use tacvm_vm::Image;
use tacvm_vm::ir::FunctionId;

use crate::compile::Program;
use crate::status;
use crate::text::diagnostic::{Diagnostic, Report, quote, suggest_word};

/// The routine with this name, as the listings give it. In loaded code it is the routine that has
/// a label of this name.
pub(super) fn find(program: &Program, name: &str) -> Result<FunctionId, Report> {
    let known = names(&program.image);
    if let Some(function) = known.iter().find(|function| function.name == name) {
        return Ok(program.image.routine_at(function.start));
    }
    // Where the main body has another name, or none of its own, `main` will do.
    if name == "main"
        && let Some(&function) = program.body.and_then(|body| program.layout.functions.get(&body))
    {
        return Ok(function);
    }
    let near = suggest_word(name, known.iter().map(|function| function.name));
    let hint = near.unwrap_or("without `--function`, the view shows them all".to_owned());
    let error = Diagnostic::unplaced(format!("there is no function {}", quote(name)));
    Err(Report::single(&program.sources, error.hint(hint).status(status::USAGE)))
}

struct Named<'a> {
    name: &'a str,
    start: usize,
}

fn names(image: &Image) -> Vec<Named<'_>> {
    let mut names = Vec::new();
    if image.is_loaded() {
        for label in image.labels() {
            names.push(Named { name: &label.name, start: label.pc });
        }
        return names;
    }
    for routine in image.routines() {
        let name = if routine.is_entry_point() { "entry" } else { &routine.name };
        names.push(Named { name, start: routine.code.start });
    }
    names
}
