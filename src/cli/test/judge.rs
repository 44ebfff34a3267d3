//! Compares a run with what its case expects. It touches no file and no process.

use std::borrow::Cow;
use std::collections::BTreeSet;

use tacvm::{OutputDifference, Strictness};

use super::case::Case;
use super::child::Run;
use super::expectations::Expectations;
use crate::cli::batch;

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
    if !expectations.errors.is_empty() && !errors_match(&expectations.errors, &errors) {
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

/// Each line that is listed must have an error, and each bare `error` stands for one more line.
pub fn errors_match(expected: &[Option<u64>], found: &BTreeSet<Option<u64>>) -> bool {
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

pub fn output_matches(saved: &[u8], actual: &[u8], strictness: Strictness) -> bool {
    let matches = |expected: &[u8]| OutputDifference::find(expected, actual, strictness).is_none();
    matches(saved) || readings(saved).iter().any(|reading| matches(reading))
}

/// What a `.out` file may stand for, since an editor may have changed its encoding and its line
/// ends. The likeliest comes first.
fn readings(saved: &[u8]) -> Vec<Cow<'_, [u8]>> {
    if saved.is_ascii() && !saved.contains(&b'\r') && !saved.contains(&0) {
        return vec![saved.into()];
    }
    let decoded = tacvm::decode_text(saved.to_vec()).into_bytes();
    vec![
        with_unix_line_ends(&decoded).into(),
        with_unix_line_ends(saved).into(),
        decoded.into(),
        saved.into(),
    ]
}

fn with_unix_line_ends(text: &[u8]) -> Vec<u8> {
    // In a file that has LFs, a lone CR is no line end, but part of the output.
    let has_line_feeds = text.contains(&b'\n');
    let mut converted = Vec::with_capacity(text.len());
    for (index, &byte) in text.iter().enumerate() {
        match byte {
            b'\r' if !has_line_feeds => converted.push(b'\n'),
            b'\r' if text.get(index + 1) == Some(&b'\n') => {}
            _ => converted.push(byte),
        }
    }
    converted
}

/// The reading that the actual output follows furthest, so that the difference shown is a real one.
fn closest_reading<'a>(saved: &'a [u8], actual: &[u8]) -> Cow<'a, [u8]> {
    let shared_length =
        |reading: &[u8]| reading.iter().zip(actual).take_while(|(one, other)| one == other).count();
    let mut readings = readings(saved);
    let mut closest = readings.remove(0);
    for reading in readings {
        if shared_length(&reading) > shared_length(&closest) {
            closest = reading;
        }
    }
    closest
}
