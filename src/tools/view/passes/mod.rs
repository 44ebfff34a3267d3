//! What each pass of the optimiser changed, as a diff of the listing.

mod summaries;

use std::collections::BTreeSet;

use serde_json::{Value, json};
use similar::{Algorithm, DiffOp, DiffTag};
use tacvm_vm::Image;
use tacvm_vm::ir::FunctionId;
use tacvm_vm::listing::{Change, Line, LineKind};

use super::function;
use super::origins::Origins;
use crate::compile::analysis::Analysis;
use crate::compile::{Options, Program};
use crate::text::SourceText;
use crate::text::diagnostic::Report;

/// How many unchanged lines are shown on each side of a change.
const CONTEXT: usize = 2;

/// A [`Change`] that is kept until the program is linked.
struct Run {
    pass: &'static str,
    function: Option<String>,
    before: Vec<Line>,
    after: Vec<Line>,
}

/// Gives JSON if it has `origins`, and else text.
pub(super) fn show(
    analysis: Analysis,
    name: Option<&str>,
    origins: Option<&Origins>,
    options: Options,
) -> Result<(String, Report), Report> {
    let sources = analysis.sources.clone();
    let source = sources.of(None);
    let write = |run: &Run| match origins {
        Some(origins) => as_json(run, source, origins),
        None => as_text(run, source),
    };
    let mut runs = Vec::new();
    // Which routine a name stands for, and which lines are that routine's, is known only afterwards.
    let mut uncut_runs = Vec::new();
    let mut watch = |change: &Change| match (name, change.function) {
        (None, _) => runs.push(write(&Run::of(change))),
        // This only saves memory.
        (Some(wanted), Some(function)) if wanted != function && wanted != "main" => {}
        (Some(_), _) => uncut_runs.push(Run::of(change)),
    };
    let program = Program::link_watched(analysis, options.mode(), Some(&mut watch))?;
    if let Some(wanted) = name {
        let only = function::find(&program, wanted)?;
        for mut run in uncut_runs {
            let routine = program.image.routine(only);
            match &run.function {
                None => run.keep_only(only, &program.image),
                Some(function) if *function == routine.name || function == wanted => {}
                Some(_) => continue,
            }
            if texts(&run.before) != texts(&run.after) {
                runs.push(write(&run));
            }
        }
    }

    let text = if origins.is_some() {
        format!("[{}\n]\n", runs.join(","))
    } else if !options.optimise {
        "The optimiser is off, so no pass ran.\n".to_owned()
    } else if runs.is_empty() {
        "No pass changed anything.\n".to_owned()
    } else {
        runs.join("\n")
    };
    Ok((text, program.warnings().clone()))
}

impl Run {
    fn of(change: &Change) -> Self {
        Self {
            pass: change.pass,
            function: change.function.map(str::to_owned),
            before: change.before.to_vec(),
            after: change.after.to_vec(),
        }
    }

    fn keep_only(&mut self, routine: FunctionId, image: &Image) {
        let mut spans = BTreeSet::new();
        for (pc, span) in image.spans().enumerate() {
            if image.routine_at(pc) == routine {
                spans.extend(span);
            }
        }
        let is_in_routine = |line: &Line| line.span.is_some_and(|span| spans.contains(&span));
        self.before.retain(is_in_routine);
        self.after.retain(is_in_routine);
    }
}

/// A title, and then each stretch of changed lines with its context.
fn as_text(change: &Run, source: &SourceText) -> String {
    let mut text = match &change.function {
        Some(function) => format!("== {} in {function} ==\n", change.pass),
        None => format!("== {} ==\n", change.pass),
    };
    let width = source.line_count().to_string().len();
    let write = |text: &mut String, sign: char, lines: &[Line]| {
        for line in lines {
            let number = source_line(line, source).map(|number| number.to_string());
            *text += &format!("{sign} {:>width$} | {}\n", number.unwrap_or_default(), line.text);
        }
    };
    for (index, stretch) in similar::group_diff_ops(edits(change), CONTEXT).iter().enumerate() {
        if index > 0 {
            text += "...\n";
        }
        for edit in stretch {
            if edit.tag() == DiffTag::Equal {
                write(&mut text, ' ', &change.after[edit.new_range()]);
            } else {
                write(&mut text, '-', &change.before[edit.old_range()]);
                write(&mut text, '+', &change.after[edit.new_range()]);
            }
        }
    }
    text
}

/// An object on a line of its own, with both listings whole.
fn as_json(change: &Run, source: &SourceText, origins: &Origins) -> String {
    let mut before = Vec::new();
    let mut after = Vec::new();
    for edit in edits(change) {
        let changed = edit.tag() != DiffTag::Equal;
        let describe = |line: &Line| -> Value {
            json!({
                "text": line.text,
                "line": source_line(line, source),
                "changed": changed,
                "extent": origins.extent_of_line(line),
            })
        };
        before.extend(change.before[edit.old_range()].iter().map(describe));
        after.extend(change.after[edit.new_range()].iter().map(describe));
    }
    let mut run = json!({ "pass": change.pass, "function": change.function });
    run["summary"] = json!(summaries::of(change.pass));
    run["before"] = Value::Array(before);
    run["after"] = Value::Array(after);
    format!("\n  {run}")
}

/// The edits that turn one listing into the other. On a huge function, this algorithm settles for
/// more edits than the fewest, so that its time does not grow with the square of the size.
fn edits(change: &Run) -> Vec<DiffOp> {
    similar::capture_diff_slices(Algorithm::Myers, &texts(&change.before), &texts(&change.after))
}

fn texts(lines: &[Line]) -> Vec<&str> {
    lines.iter().map(|line| line.text.as_str()).collect()
}

/// Only instructions are numbered.
fn source_line(line: &Line, source: &SourceText) -> Option<usize> {
    if line.kind != LineKind::Instruction {
        return None;
    }
    Some(source.line(line.span?.start))
}
