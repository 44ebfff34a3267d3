//! What each pass of the optimiser changed, as a diff of the listing.

use serde_json::{Value, json};
use similar::{Algorithm, DiffOp, DiffTag};
use tacvm_vm::listing::{Change, Line};

use super::Format;
use crate::compile::analysis::Analysis;
use crate::compile::{Options, Program};
use crate::text::SourceText;
use crate::text::diagnostic::Report;

/// How many unchanged lines are shown on each side of a change.
const CONTEXT: usize = 2;

pub(super) fn show(
    analysis: Analysis,
    format: Format,
    options: Options,
) -> Result<(String, Report), Report> {
    let sources = analysis.sources.clone();
    let source = sources.of(None);
    let write = if format == Format::Json { as_json } else { as_text };
    let mut runs = Vec::new();
    let mut watch = |change: &Change| runs.push(write(change, source));
    let program = Program::link_watched(analysis, options.mode(), Some(&mut watch))?;

    let text = if format == Format::Json {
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

/// A title, and then each stretch of changed lines with its context.
fn as_text(change: &Change, source: &SourceText) -> String {
    let mut text = match change.function {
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
fn as_json(change: &Change, source: &SourceText) -> String {
    let mut before = Vec::new();
    let mut after = Vec::new();
    for edit in edits(change) {
        let changed = edit.tag() != DiffTag::Equal;
        let describe = |line: &Line| -> Value {
            json!({ "text": line.text, "line": source_line(line, source), "changed": changed })
        };
        before.extend(change.before[edit.old_range()].iter().map(describe));
        after.extend(change.after[edit.new_range()].iter().map(describe));
    }
    let mut run = json!({ "pass": change.pass, "function": change.function });
    run["before"] = Value::Array(before);
    run["after"] = Value::Array(after);
    format!("\n  {run}")
}

/// The edits that turn one listing into the other. On a huge function, this algorithm settles for
/// more edits than the fewest, so that its time does not grow with the square of the size.
fn edits(change: &Change) -> Vec<DiffOp> {
    similar::capture_diff_slices(Algorithm::Myers, &texts(change.before), &texts(change.after))
}

fn texts(lines: &[Line]) -> Vec<&str> {
    lines.iter().map(|line| line.text.as_str()).collect()
}

fn source_line(line: &Line, source: &SourceText) -> Option<usize> {
    Some(source.line(line.span?.start))
}
