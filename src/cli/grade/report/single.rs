//! The text for one compiler: its scores, a few failures in full, and the rest by name.

use super::{Results, explanation, explanation_of_shrunk, headline};
use crate::cli::arguments::Grade;
use crate::cli::batch;
use crate::cli::grade::case::{Case, Origin};
use crate::cli::grade::schedule::Sheet;
use crate::cli::grade::verdict::{Finding, Verdict};

/// How many failures are named, beside those that are explained.
const MOST_NAMED: usize = 20;

#[derive(Clone, Copy)]
struct Failed<'a> {
    case: &'a Case,
    finding: &'a Finding,
}

pub fn write(results: &Results, sheet: &Sheet, arguments: &Grade) -> String {
    let mut text = results.summary_by_feature(sheet);
    if sheet.count(Verdict::BuildFailed) == sheet.findings.len() {
        let finding = &sheet.findings[0];
        text += &entry("every case", finding, &finding.detail);
    } else {
        text += &failures(results.cases, sheet, arguments.explain);
        let remarks = caveats(results.cases, sheet) + &hints(results.cases, sheet, arguments);
        if !remarks.is_empty() {
            text += &format!("\n{remarks}");
        }
    }
    if sheet.failed() > 0 {
        text.push('\n');
    }
    text + &batch::list_skipped(results.skipped) + &results.tally().closing_line()
}

fn failures(cases: &[Case], sheet: &Sheet, most_explained: usize) -> String {
    let mut unexplained = Vec::new();
    for (case, finding) in cases.iter().zip(&sheet.findings) {
        let is_shrunk = sheet.shrunk.as_ref().is_some_and(|shrunk| shrunk.original == case.name);
        if !finding.has_passed() && !is_shrunk {
            unexplained.push(Failed { case, finding });
        }
    }

    let mut text = String::new();
    for Failed { case, finding } in take_varied(&mut unexplained, most_explained) {
        text += &entry(&case.name, finding, &explanation(case, finding));
    }
    if let Some(shrunk) = &sheet.shrunk {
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
        let is_written = |failed: &Failed| failed.case.origin != Origin::Generator;
        let is_new_kind = |failed: &Failed| !taken.iter().any(|other| failed.is_like(other));
        let novel = failures.iter().position(|failed| is_written(failed) && is_new_kind(failed));
        let Some(index) = novel.or(failures.iter().position(is_written)) else { break };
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
fn caveats(cases: &[Case], sheet: &Sheet) -> String {
    const MOST: usize = 3;

    let mut lines = Vec::new();
    for (case, finding) in cases.iter().zip(&sheet.findings) {
        if finding.has_passed() && !finding.summary.is_empty() {
            let name = batch::on_one_line(&case.name);
            lines.push(format!("note: {name} passes, but {}\n", finding.summary));
        }
    }
    if lines.len() > MOST {
        let more = lines.len() - MOST;
        lines.truncate(MOST);
        lines.push(format!("note: so may {more} more\n"));
    }
    lines.concat()
}

/// Some patterns of failure are more likely the command line's fault than the compiler's.
fn hints(cases: &[Case], sheet: &Sheet, arguments: &Grade) -> String {
    let flags = &arguments.under_test;
    let mut hints = Vec::new();
    let has_run_nothing = !cases
        .iter()
        .zip(&sheet.findings)
        .any(|(case, finding)| finding.has_passed() && !case.right.output.is_empty());
    let is_never_wrong_later = sheet.count(Verdict::WrongOutput) == 0;
    let has_refused = sheet.count(Verdict::RejectedValid) + sheet.count(Verdict::CompilerCrash) > 0;
    if has_run_nothing && is_never_wrong_later && has_refused {
        if arguments.paths.is_empty() && flags.compile.lang.is_none() {
            hints.push("these programs are C-IPL; `--lang` chooses another language");
        }
        // The IFJ course's compilers read stdin.
        if !flags.compiler.contains("{}") && !cases[0].has_course_statuses() {
            hints.push("the source was on stdin; `{}` in --compiler stands for its file");
        }
        if arguments.submissions.is_empty() && flags.build.is_none() {
            hints.push("the compiler ran in an empty folder; `--submission .` copies yours");
        }
    }
    let has_complained_and_gone_on = sheet.findings.iter().any(|finding| {
        finding.verdict == Verdict::AcceptedInvalid && finding.detail.contains("\n  | ")
    });
    if has_complained_and_gone_on && flags.reject_pattern.is_none() {
        hints.push("if the compiler writes code even after an error, give `--reject-pattern`");
    }

    let mut text = String::new();
    for hint in hints {
        text += &format!("hint: {hint}\n");
    }
    text
}
