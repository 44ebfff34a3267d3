//! Judges what a compiler did with a source, short of running its product. It touches no file and
//! no process.

use super::case::{Case, Kind};
use super::process::{End, Run};
use super::rules::Rules;
use super::verdict::{Finding, Verdict};
use super::{excerpt, product};

/// How the run-time systems of other languages report a crash. They then exit with an ordinary
/// status, which would pass for a rejection.
const CRASH_REPORTS: [&str; 9] = [
    "Traceback (most recent call last)",
    "Exception in thread \"",
    " panicked at ",
    "ERROR: AddressSanitizer",
    "\nNode.js v",
    "\ngoroutine 1 [",
    "Fatal error: exception ",
    "Unhandled exception. System.",
    "Segmentation fault",
];

/// The product, if it is to be run. Otherwise the case is settled already.
pub fn judge<P>(case: &Case, run: &Run, product: Option<P>, rules: &Rules) -> Result<P, Finding> {
    let explained = |mut finding: Finding| {
        if rules.explains() && !finding.has_passed() {
            let messages = excerpt::of_messages("the compiler", run);
            finding.has_complaint = excerpt::speaks_of_error(&messages);
            finding.detail += &messages;
        }
        finding
    };
    let failure = |verdict, trouble: &str| {
        Err(explained(Finding::new(verdict, format!("the compiler {trouble}"))))
    };
    let status = match &run.end {
        End::Exited(status) => *status,
        End::Crashed(trouble) => return failure(Verdict::CompilerCrash, trouble),
        End::Stopped(trouble) => return failure(Verdict::CompilerTimeout, trouble),
        End::NotStarted(trouble) => return failure(Verdict::BuildFailed, trouble),
    };

    let matches_pattern = matches_reject_pattern(run, rules);
    let sign = match product {
        _ if status != 0 => format!("ended with status {status}"),
        _ if matches_pattern => "printed what --reject-pattern matches".to_owned(),
        None if has_code_after_other_text(run) => {
            "printed other text before its code, so its stdout is not TAC".to_owned()
        }
        None => "wrote no code".to_owned(),
        Some(product) => return accept(case, product, rules).map_err(explained),
    };
    if !matches_pattern && reports_crash(run) {
        return failure(Verdict::CompilerCrash, "ended with an error that it did not catch");
    }
    Err(explained(judge_rejection(case, status, &sign, rules)))
}

fn accept<P>(case: &Case, product: P, rules: &Rules) -> Result<P, Finding> {
    if case.right.kind != Kind::Invalid || case.has_error_of_either_phase() {
        return Ok(product);
    }
    let summary = "the program is wrong, but the compiler wrote code for it";
    Err(Finding::new(Verdict::AcceptedInvalid, summary).showing(&rules.render(&case.right.errors)))
}

/// `sign` is how the compiler showed that it rejects the source.
fn judge_rejection(case: &Case, status: i32, sign: &str, rules: &Rules) -> Finding {
    let right = &case.right;
    let may_reject = right.kind == Kind::Invalid || case.has_error_of_either_phase();
    if !may_reject {
        let summary = format!("the program is valid, but the compiler {sign}");
        return Finding::new(Verdict::RejectedValid, summary);
    }
    if !case.has_course_statuses() || status == right.status {
        return Finding::pass();
    }
    let verdict = if status == 0 { Verdict::AcceptedInvalid } else { Verdict::WrongOutput };
    let summary =
        format!("the compiler ended with status {status}, but the course's is {}", right.status);
    Finding::new(verdict, summary).showing(&rules.render(&right.errors))
}

fn matches_reject_pattern(run: &Run, rules: &Rules) -> bool {
    let Some(pattern) = &rules.flags.reject_pattern else { return false };
    pattern.is_match(&excerpt::plain_text(&run.stderr))
        || pattern.is_match(&excerpt::plain_text(&run.stdout))
}

fn has_code_after_other_text(run: &Run) -> bool {
    let has_heading =
        run.stdout.split(|&byte| byte == b'\n').any(|line| line.trim_ascii() == b".code");
    has_heading && product::format_by_opening(&run.stdout).is_none()
}

fn reports_crash(run: &Run) -> bool {
    let stderr = String::from_utf8_lossy(&run.stderr);
    CRASH_REPORTS.iter().any(|report| stderr.contains(report))
}
