//! The text for one compiler: its scores, a few failures in full, and the rest by name.

use super::{Results, explanation, explanation_of_shrunk, headline, hints};
use crate::cli::arguments::Grade;
use crate::cli::batch;
use crate::cli::grade::case::{Case, Origin};
use crate::cli::grade::schedule::Scorecard;
use crate::cli::grade::verdict::{Finding, Verdict};

const USUALLY_EXPLAINED: usize = 3;
/// How many failures are named, beside those that are explained.
const MOST_NAMED: usize = 20;

#[derive(Clone, Copy)]
struct Failed<'a> {
    case: &'a Case,
    finding: &'a Finding,
}

pub fn write(results: &Results, scorecard: &Scorecard, arguments: &Grade) -> String {
    let mut text = results.summary_by_feature(scorecard);
    if scorecard.count(Verdict::BuildFailed) == scorecard.findings.len() {
        let finding = &scorecard.findings[0];
        text += &entry("every case", finding, &finding.detail);
    } else {
        text += &failures(results.cases, scorecard, arguments.explain);
        let remarks =
            caveats(results.cases, scorecard) + &hints::for_one(results, scorecard, arguments);
        if !remarks.is_empty() {
            text += &format!("\n{remarks}");
        }
    }
    if scorecard.failed() > 0 {
        text.push('\n');
    }
    text + &batch::list_skipped(results.skipped) + &results.tally().closing_line()
}

fn failures(cases: &[Case], scorecard: &Scorecard, asked_for: Option<usize>) -> String {
    let mut unexplained = Vec::new();
    for (case, finding) in cases.iter().zip(&scorecard.findings) {
        let is_shrunk =
            scorecard.shrunk.as_ref().is_some_and(|shrunk| shrunk.original == case.name);
        if !finding.has_passed() && !is_shrunk {
            unexplained.push(Failed { case, finding });
        }
    }

    let mut explained = take_varied(&mut unexplained, asked_for.unwrap_or(USUALLY_EXPLAINED));
    // A generated program is long, so it is explained unshrunk only on request.
    while explained.len() < asked_for.unwrap_or(0) && !unexplained.is_empty() {
        explained.push(unexplained.remove(0));
    }

    let mut text = String::new();
    for Failed { case, finding } in explained {
        text += &entry(&case.name, finding, &explanation(case, finding));
    }
    if let Some(shrunk) = &scorecard.shrunk {
        let name = format!("{}, shrunk", shrunk.original);
        text += &entry(&name, &shrunk.finding, &explanation_of_shrunk(shrunk));
    }

    if !unexplained.is_empty() {
        text.push('\n');
    }
    for Failed { case, finding } in unexplained.iter().take(MOST_NAMED) {
        text += &format!("FAIL {}: {}\n", batch::on_one_line(&case.name), headline(finding));
    }
    if unexplained.len() > MOST_NAMED {
        let more = unexplained.len() - MOST_NAMED;
        text += &format!("... and {more} more; `--explain N` shows N failures in full\n");
    }
    text
}

/// Takes the failures to explain. One bug often fails a whole feature in one way, so the first of
/// each such kind is preferred to a second.
fn take_varied<'a>(failures: &mut Vec<Failed<'a>>, most: usize) -> Vec<Failed<'a>> {
    let mut taken: Vec<Failed> = Vec::new();
    while taken.len() < most {
        let is_small = |failed: &Failed| failed.case.origin != Origin::Generator;
        let is_new_kind = |failed: &Failed| !taken.iter().any(|other| failed.is_like(other));
        let novel = failures.iter().position(|failed| is_small(failed) && is_new_kind(failed));
        let Some(index) = novel.or(failures.iter().position(is_small)) else { break };
        taken.push(failures.remove(index));
    }
    taken
}

impl Failed<'_> {
    fn is_like(&self, other: &Failed) -> bool {
        self.case.feature == other.case.feature && self.finding.verdict == other.finding.verdict
    }
}

fn entry(name: &str, finding: &Finding, explanation: &str) -> String {
    let mut text = format!("\nFAIL {}: {}\n", batch::on_one_line(name), headline(finding));
    for line in explanation.trim_end().lines() {
        if !line.is_empty() {
            text += "    ";
        }
        text += &format!("{line}\n");
    }
    text
}

/// Names the passes that rest on tacvm's being more forgiving than the course's interpreter.
fn caveats(cases: &[Case], scorecard: &Scorecard) -> String {
    const MOST: usize = 3;

    let mut lines = Vec::new();
    for (case, finding) in cases.iter().zip(&scorecard.findings) {
        if let Some(caveat) = &finding.caveat {
            let name = batch::on_one_line(&case.name);
            lines.push(format!("note: {name} passes, but {caveat}\n"));
        }
    }
    if lines.len() > MOST {
        let more = lines.len() - MOST;
        lines.truncate(MOST);
        lines.push(format!("note: so may {more} more\n"));
    }
    lines.concat()
}
