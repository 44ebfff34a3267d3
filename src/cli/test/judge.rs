//! Compares a run with what its case expects. It touches no file and no process.

use std::collections::BTreeSet;

use tacvm::{Language, OutputDifference, Strictness};

use super::child::Run;
use super::stderr::Stage;
use crate::cli::batch;
use crate::cli::batch::case::Case;
use crate::cli::batch::expectations::Expectations;
use crate::cli::batch::saved_output::{closest_reading, output_matches};

#[derive(Default)]
pub struct Judgement {
    /// Why it failed; empty if it passed.
    pub problems: Vec<String>,
    /// Lines that show the problems: the program's errors, and how its output differs.
    pub detail: String,
}

impl Judgement {
    pub fn has_passed(&self) -> bool {
        self.problems.is_empty()
    }

    pub fn add_line(&mut self, line: &str) {
        self.detail += &format!("{line}\n");
    }

    fn show_errors(&mut self, run: &Run) {
        const MOST: usize = 5;
        for error in run.stderr.errors().take(MOST) {
            self.add_line(&error.as_error());
        }
        let count = run.stderr.errors().count();
        if count > MOST {
            self.add_line(&format!("... and {} more", count - MOST));
        }
    }
}

pub fn judge(case: &Case, run: &Run, strictness: Strictness) -> Judgement {
    let mut judgement = Judgement::default();
    if let Some(stop) = &run.stopped_by {
        judgement.problems.push(stop.clone());
        return judgement;
    }

    judgement.problems = unmet_expectations(&case.expectations, run);
    let is_all_else_right = judgement.has_passed();
    let expected = case.expected_output();
    if output_matches(expected, &run.output, strictness) {
        if !is_all_else_right {
            judgement.show_errors(run);
        }
        return judgement;
    }

    judgement.problems.push("the output differs".to_owned());
    // Under `--compat` a fault has status 0, so its message is the only sign of it.
    if !is_all_else_right || case.expectations.errors.is_empty() {
        judgement.show_errors(run);
    }
    let closest = closest_reading(expected, &run.output);
    if let Some(difference) = OutputDifference::find(&closest, &run.output, strictness) {
        judgement.detail += &difference.to_string();
    }
    if case.output.is_none() {
        judgement.add_line("note: it has no .out file, so no output is expected");
    } else if is_all_else_right && output_matches(expected, &run.output, Strictness::IgnoreBlanks) {
        judgement.add_line(batch::ONLY_BLANKS_DIFFER);
    }
    judgement
}

/// What is wrong with a run's status, errors and warnings.
pub fn unmet_expectations(expectations: &Expectations, run: &Run) -> Vec<String> {
    let mut problems = Vec::new();
    let expected_status = expectations.status.unwrap_or(0);
    if run.status != Some(expected_status) {
        let status = run.status.unwrap_or_default();
        problems.push(format!("the exit status is {status}, not {expected_status}"));
    }
    let errors = run.stderr.error_lines();
    if !expectations.errors.is_empty() && !errors_are_listed(&expectations.errors, run) {
        let found = listed(&errors);
        let expected = listed(&expectations.errors);
        problems.push(format!("the errors are on lines [{found}], not [{expected}]"));
    }
    let warnings = run.stderr.warning_lines();
    for line in &expectations.warnings {
        if !warnings.contains(line) {
            problems.push(format!("line {line} has no warning"));
        }
    }
    problems
}

/// Whether a case lists all the errors of a run, or just those that lead them.
pub fn errors_are_listed(expected: &[Option<u64>], run: &Run) -> bool {
    if errors_match(expected, &run.stderr.error_lines()) {
        return true;
    }
    if run.language == Some(Language::Porygon)
        && begins_with_lexical_error(run)
        && lists_lexical_errors(expected, run)
    {
        return true;
    }
    let leading = leading_errors(run);
    !leading.is_empty() && errors_match(expected, &leading)
}

fn begins_with_lexical_error(run: &Run) -> bool {
    let lexical = run.stderr.lines_of(Stage::Lexical);
    let syntax = run.stderr.lines_of(Stage::Syntax);
    !lexical.is_empty() && (syntax.is_empty() || lexical.first() <= syntax.first())
}

/// Whether a case lists the lexical errors, and at most one more line after the first of them.
/// Which syntax error a compiler meets after a malformed token, if any, depends on what it skips.
fn lists_lexical_errors(expected: &[Option<u64>], run: &Run) -> bool {
    let mut lines = BTreeSet::from_iter(run.stderr.lines_of(Stage::Lexical));
    let first = lines.first().copied().flatten();
    if let Some(&further) = expected.iter().find(|&&line| line > first && !lines.contains(&line)) {
        lines.insert(further);
    }
    errors_match(expected, &lines)
}

/// The lines that a compiler reports if it stops at its first syntax error. Stored cases may list
/// only these, except in C-IPL.
fn leading_errors(run: &Run) -> BTreeSet<Option<u64>> {
    let mut lines = BTreeSet::from_iter(run.stderr.lines_of(Stage::Lexical));
    lines.extend(run.stderr.lines_of(Stage::Syntax).first());
    match run.language {
        Some(Language::Porygon) => return lines,
        Some(Language::Ifj22) if lines.is_empty() => lines = run.stderr.error_lines(),
        Some(Language::Ifj22 | Language::Snupl | Language::Fortrs) => {}
        _ => lines.clear(),
    }
    lines.into_iter().take(1).collect()
}

/// Each line that is listed must have an error, and each bare `error` stands for one more line.
fn errors_match(expected: &[Option<u64>], found: &BTreeSet<Option<u64>>) -> bool {
    let mut placed = BTreeSet::new();
    let mut anywhere = 0;
    for &line in expected {
        if line.is_some() {
            placed.insert(line);
        } else {
            anywhere += 1;
        }
    }
    placed.is_subset(found) && found.len() == placed.len() + anywhere
}

fn listed<'a>(lines: impl IntoIterator<Item = &'a Option<u64>>) -> String {
    let mut words = Vec::new();
    for line in lines {
        match line {
            Some(line) => words.push(line.to_string()),
            None => words.push("any".to_owned()),
        }
    }
    words.join(", ")
}
