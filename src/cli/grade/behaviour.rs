//! Judges what a product did, whichever interpreter ran it.

use tacvm::{OutputDifference, Strictness};

use super::case::{Case, Kind};
use super::rules::Rules;
use super::verdict::{Finding, Verdict};
use crate::cli::batch;
use crate::cli::batch::saved_output::{closest_reading, output_matches};

/// How a product's run ended, on tacvm or under `--runner`.
pub struct Behaviour<'a> {
    pub output: &'a [u8],
    pub status: i32,
    /// What went wrong, if the code did not end of its own accord.
    pub fault: Option<String>,
}

/// The verdict on a run that ended within its limits.
pub fn judge(case: &Case, behaviour: &Behaviour, rules: &Rules) -> Finding {
    let right = &case.right;
    let has_wrong_status = case.has_course_statuses() && behaviour.status != right.status;
    if right.kind == Kind::Invalid {
        // The compiler has left the error to its code, which may print anything before it.
        if !has_wrong_status {
            return Finding::pass();
        }
        let summary = format!(
            "the program is wrong, but the compiler accepts it, and its code ends with status {}, \
             not {}",
            behaviour.status, right.status
        );
        return Finding::new(Verdict::AcceptedInvalid, summary)
            .showing(&rules.render(&right.errors));
    }

    // A course with no statuses does not say what a fault must do, so only the output counts.
    if let Some(fault) = &behaviour.fault
        && (right.kind == Kind::Finishes || has_wrong_status)
    {
        return Finding::new(Verdict::Fault, format!("the code has a fault: {fault}"));
    }
    if !output_matches(&right.output, behaviour.output, rules.strictness()) {
        return Finding::new(Verdict::WrongOutput, "the output differs");
    }
    if has_wrong_status {
        let summary =
            format!("the code ends with status {}, not {}", behaviour.status, right.status);
        return Finding::new(Verdict::WrongOutput, summary);
    }
    Finding::pass()
}

/// The first hunk in which the output differs from the right one, if it does.
pub fn show_difference(case: &Case, output: &[u8], rules: &Rules) -> String {
    if case.right.kind == Kind::Invalid {
        return String::new();
    }
    let expected = closest_reading(&case.right.output, output);
    let Some(difference) = OutputDifference::find(&expected, output, rules.strictness()) else {
        return String::new();
    };
    let mut text = difference.to_string();
    if output_matches(&case.right.output, output, Strictness::IgnoreBlanks) {
        text += &format!("{}\n", batch::ONLY_BLANKS_DIFFER);
    }
    text
}
