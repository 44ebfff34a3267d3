//! JUnit's XML: a test suite for each submission, and a class for each feature.

use anyhow::Result;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::{Results, explanation, explanation_of_shrunk};
use crate::cli::batch;
use crate::cli::grade::case::Case;
use crate::cli::grade::schedule::Scorecard;
use crate::cli::grade::verdict::{Finding, Verdict};

pub fn write(results: &Results) -> Result<String> {
    let mut report = Report::new("tacvm grade");
    for scorecard in &results.scorecards {
        let mut suite = TestSuite::new(name(&scorecard.name));
        for (case, finding) in results.cases.iter().zip(&scorecard.findings) {
            let mut test = TestCase::new(name(&case.name), status(scorecard, case, finding));
            test.set_classname(name(&case.feature)).set_time(finding.time);
            suite.add_test_case(test);
        }
        report.add_test_suite(suite);
    }
    Ok(report.to_string()?)
}

fn status(scorecard: &Scorecard, case: &Case, finding: &Finding) -> TestCaseStatus {
    let kind = match finding.verdict {
        Verdict::Pass => return TestCaseStatus::success(),
        // To JUnit an error is a test that could not be carried out.
        Verdict::BuildFailed => NonSuccessKind::Error,
        _ => NonSuccessKind::Failure,
    };
    let description = match &scorecard.shrunk {
        Some(shrunk) if shrunk.original == case.name => explanation_of_shrunk(shrunk),
        _ => explanation(case, finding),
    };
    let mut status = TestCaseStatus::non_success(kind);
    status.set_type(finding.verdict.name());
    status.set_message(fit_for_xml(&finding.summary));
    status.set_description(fit_for_xml(&description));
    status
}

fn name(text: &str) -> String {
    fit_for_xml(&batch::on_one_line(text))
}

/// XML has no way to write these two. The crate sees to the control characters.
fn fit_for_xml(text: &str) -> String {
    text.replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}
