//! The results of `tacvm test`, as text and as JSON.

use std::path::PathBuf;

use serde_json::json;

use super::Verdict;
use crate::cli::batch::{self, Tally};

pub fn text(programs: &[PathBuf], verdicts: &[Verdict], tally: &Tally) -> String {
    let mut text = batch::list_skipped(tally.skipped);
    for (program, verdict) in programs.iter().zip(verdicts) {
        let name = batch::name(program);
        if verdict.is_blessed {
            text += &format!("BLESSED {name}\n");
        } else if !verdict.judgement.has_passed() {
            text += &format!("FAIL {name}: {}\n", verdict.judgement.problems.join("; "));
            for line in verdict.judgement.detail.lines() {
                text += &format!("    {line}\n");
            }
        }
    }
    text + &tally.closing_line()
}

/// A note on the cases that passed with nothing to be checked against; empty if there are none.
pub fn unchecked(programs: &[PathBuf], verdicts: &[Verdict]) -> String {
    let mut names = Vec::new();
    for (program, verdict) in programs.iter().zip(verdicts) {
        if verdict.is_unchecked {
            names.push(batch::name(program));
        }
    }
    if names.is_empty() {
        return String::new();
    }
    format!(
        "note: passed by printing nothing, with no .out or .expect file: {}\n",
        names.join(", ")
    )
}

/// A note for each case whose new expected result is that of a run with an error.
pub fn blessed_errors(programs: &[PathBuf], verdicts: &[Verdict]) -> String {
    let mut text = String::new();
    for (program, verdict) in programs.iter().zip(verdicts) {
        if verdict.is_blessed
            && let Some(error) = &verdict.blessed_error
        {
            text += &format!("note: {} is blessed with a failure: {error}\n", batch::name(program));
        }
    }
    text
}

pub fn json(programs: &[PathBuf], verdicts: &[Verdict], tally: &Tally) -> String {
    let mut cases = Vec::new();
    for (program, verdict) in programs.iter().zip(verdicts) {
        cases.push(json!({
            "file": program.to_string_lossy(),
            "passed": verdict.judgement.has_passed(),
            "blessed": verdict.is_blessed,
            "unchecked": verdict.is_unchecked,
            "exit": verdict.status,
            "problems": verdict.judgement.problems,
            "detail": verdict.judgement.detail,
            "seconds": (verdict.seconds * 1000.0).round() / 1000.0,
        }));
    }
    let mut skipped_files = Vec::new();
    for skipped in tally.skipped {
        skipped_files.push(json!({
            "file": skipped.path.to_string_lossy(),
            "reason": skipped.reason.to_string(),
        }));
    }
    let results = json!({
        "cases": cases,
        "skipped_files": skipped_files,
        "passed": tally.passed,
        "failed": tally.failed,
        "skipped": tally.skipped.len(),
    });
    format!("{results:#}\n")
}
