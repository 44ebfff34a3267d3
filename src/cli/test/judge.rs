//! Compares a run with what its case expects.

use std::collections::BTreeSet;
use std::time::Duration;

use similar::TextDiff;

use super::case::Case;
use super::child::Run;

/// What is wrong with a run, and text that shows it.
pub fn judge(case: &Case, run: &Run) -> (Vec<String>, String) {
    if let Some(limit) = &run.limit {
        return (vec![limit.clone()], String::new());
    }
    let mut problems = Vec::new();
    if run.status != Some(case.status) {
        problems.push(format!(
            "the exit status is {}, not {}",
            run.status.unwrap_or_default(),
            case.status
        ));
    }
    let (errors, warnings) = (run.lines("error"), run.lines("warning"));
    let placed: BTreeSet<Option<u64>> =
        case.errors.iter().copied().filter(Option::is_some).collect();
    let unplaced = case.errors.iter().filter(|line| line.is_none()).count();
    let errors_match = placed.is_subset(&errors) && errors.difference(&placed).count() == unplaced;
    if !case.errors.is_empty() && !errors_match {
        problems.push(format!(
            "the errors are on lines [{}], not [{}]",
            listed(&errors),
            listed(&case.errors)
        ));
    }
    let mut detail = if problems.is_empty() { String::new() } else { run.errors() };
    problems.extend(
        case.warnings
            .iter()
            .filter(|&&line| !warnings.contains(&Some(line)))
            .map(|line| format!("line {line} has no warning")),
    );

    // An editor may have changed the encoding and the line ends of the expected output.
    let as_saved = tacvm::decode_text(case.output.clone()).replace("\r\n", "\n");
    if ![&case.output[..], as_saved.as_bytes(), as_saved.replace('\r', "\n").as_bytes()]
        .contains(&&run.output[..])
    {
        problems.push("the output differs".to_owned());
        detail += &diff(&as_saved, &String::from_utf8_lossy(&run.output));
    }
    (problems, detail)
}

fn listed<'a>(lines: impl IntoIterator<Item = &'a Option<u64>>) -> String {
    lines
        .into_iter()
        .map(|line| line.map_or("any".to_owned(), |line| line.to_string()))
        .collect::<Vec<_>>()
        .join(", ")
}

/// The start of a unified diff, safe to show on a terminal.
fn diff(expected: &str, actual: &str) -> String {
    const MOST_LINES: usize = 40;
    const WIDEST: usize = 200;
    let diff =
        TextDiff::configure().timeout(Duration::from_millis(200)).diff_lines(expected, actual);
    let text = diff.unified_diff().context_radius(2).header("expected", "actual").to_string();
    let printable = |c: char| {
        if c.is_control() && c != '\t' { c.escape_default().to_string() } else { c.to_string() }
    };
    let mut lines = text.split_terminator('\n');
    let shown: String = lines
        .by_ref()
        .take(MOST_LINES)
        .map(|line| line.chars().take(WIDEST).map(printable).collect::<String>() + "\n")
        .collect();
    if lines.next().is_some() { shown + "...\n" } else { shown }
}
