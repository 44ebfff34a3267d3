//! The two reports in JSON: our own, and the `results.json` of a Gradescope autograder.

use serde_json::{Value, json};

use super::{Results, Score, explanation, explanation_of_shrunk, headline};
use crate::cli::grade::schedule::Scorecard;

pub fn write(results: &Results) -> String {
    let submissions: Vec<Value> =
        results.scorecards.iter().map(|scorecard| submission(results, scorecard)).collect();
    let mut skipped_files = Vec::new();
    for skipped in results.skipped {
        let file = skipped.path.to_string_lossy();
        skipped_files.push(json!({ "file": file, "reason": skipped.reason.to_string() }));
    }
    format!("{:#}\n", json!({ "submissions": submissions, "skipped_files": skipped_files }))
}

fn submission(results: &Results, scorecard: &Scorecard) -> Value {
    let mut features = Vec::new();
    for Score { feature, passed, total } in results.scores(scorecard) {
        features.push(json!({ "name": feature, "passed": passed, "failed": total - passed }));
    }
    let mut cases = Vec::new();
    for (case, finding) in results.cases.iter().zip(&scorecard.findings) {
        cases.push(json!({
            "file": case.name,
            "verdict": finding.verdict.name(),
            "feature": case.feature,
            "summary": finding.summary,
            "detail": explanation(case, finding),
            "caveat": finding.caveat,
            "seconds": finding.time.as_secs_f64(),
        }));
    }
    let shrunk = scorecard.shrunk.as_ref().map(|shrunk| {
        json!({
            "file": shrunk.original,
            "verdict": shrunk.finding.verdict.name(),
            "program": shrunk.case.source.text(),
            "input": String::from_utf8_lossy(&shrunk.case.input),
            "summary": shrunk.finding.summary,
            "detail": shrunk.finding.detail,
        })
    });
    json!({
        "name": scorecard.name,
        "passed": scorecard.passed(),
        "failed": scorecard.failed(),
        "features": features,
        "cases": cases,
        "shrunk": shrunk,
    })
}

/// Each case is worth one point. Gradescope can show a text as HTML, so each is marked as plain.
pub fn for_gradescope(results: &Results, scorecard: &Scorecard) -> String {
    let mut tests = Vec::new();
    for (case, finding) in results.cases.iter().zip(&scorecard.findings) {
        let mut output = String::new();
        if !finding.has_passed() {
            output = format!("{}\n{}", headline(finding), explanation(case, finding));
        }
        tests.push(json!({
            "name": case.name,
            "name_format": "text",
            "score": u8::from(finding.has_passed()),
            "max_score": 1,
            "status": if finding.has_passed() { "passed" } else { "failed" },
            "output": output,
            "output_format": "text",
            "tags": [case.feature],
        }));
    }
    let mut output = results.summary_by_feature(scorecard);
    if let Some(shrunk) = &scorecard.shrunk {
        output += &format!("\n{}, shrunk: {}\n", shrunk.original, headline(&shrunk.finding));
        output += &explanation_of_shrunk(shrunk);
    }
    let report = json!({ "score": scorecard.passed(), "output": output, "output_format": "text", "tests": tests });
    format!("{report:#}\n")
}
