//! The two reports in JSON: our own, and the `results.json` of a Gradescope autograder.

use serde_json::{Value, json};

use super::{Results, Score, explanation, explanation_of_shrunk, headline};
use crate::cli::grade::schedule::Sheet;

pub fn write(results: &Results) -> String {
    let submissions: Vec<Value> =
        results.sheets.iter().map(|sheet| submission(results, sheet)).collect();
    let mut skipped_files = Vec::new();
    for skipped in results.skipped {
        let file = skipped.path.to_string_lossy();
        skipped_files.push(json!({ "file": file, "reason": skipped.reason.to_string() }));
    }
    format!("{:#}\n", json!({ "submissions": submissions, "skipped_files": skipped_files }))
}

fn submission(results: &Results, sheet: &Sheet) -> Value {
    let mut features = Vec::new();
    for Score { feature, passed, total } in results.scores(sheet) {
        features.push(json!({ "name": feature, "passed": passed, "failed": total - passed }));
    }
    let mut cases = Vec::new();
    for (case, finding) in results.cases.iter().zip(&sheet.findings) {
        cases.push(json!({
            "file": case.name,
            "verdict": finding.verdict.name(),
            "feature": case.feature,
            "summary": finding.summary,
            "detail": explanation(case, finding),
            "seconds": finding.time.as_secs_f64(),
        }));
    }
    let shrunk = sheet.shrunk.as_ref().map(|shrunk| {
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
        "name": sheet.name,
        "passed": sheet.passed(),
        "failed": sheet.failed(),
        "features": features,
        "cases": cases,
        "shrunk": shrunk,
    })
}

/// Each case is worth one point. Gradescope can show a text as HTML, so each is marked as plain.
pub fn for_gradescope(results: &Results, sheet: &Sheet) -> String {
    let mut tests = Vec::new();
    for (case, finding) in results.cases.iter().zip(&sheet.findings) {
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
    let mut output = results.summary_by_feature(sheet);
    if let Some(shrunk) = &sheet.shrunk {
        output += &format!("\n{}, shrunk: {}\n", shrunk.original, headline(&shrunk.finding));
        output += &explanation_of_shrunk(shrunk);
    }
    let report = json!({ "score": sheet.passed(), "output": output, "output_format": "text", "tests": tests });
    format!("{report:#}\n")
}
