//! Judges a compiler's product by running it on tacvm.

use tacvm::{Ending, Language, OutputDifference, Program, Report, Source, Strictness};

use super::capture::{Buffers, Capture, capture};
use super::case::{Case, Course};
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

pub fn judge(case: &Case, code: Source, rules: &Rules) -> Finding {
    let format = code.language();
    let program = match Program::compile(code, rules.flags.compile.options()) {
        Ok(program) => program,
        Err(errors) => return invalid_code(format, &errors, rules),
    };
    let Capture { output, outcome, warning } = capture(&program, &case.input, rules);
    let trouble = first_message(outcome.report());
    let fault = match outcome.ending() {
        Ending::Finished => None,
        Ending::Fault => Some(trouble),
        _ => {
            let summary = format!("the {} does not end: {trouble}", format.title());
            return Finding::new(Verdict::Timeout, summary)
                .showing(&rules.render(outcome.report()));
        }
    };

    let behaviour = Behaviour { output: &output, status: outcome.status().into(), fault };
    let mut finding = judge_behaviour(case, &behaviour, rules);
    if finding.has_passed() && format == Language::Tac {
        finding.summary = caveat(warning.as_ref().unwrap_or(program.warnings()));
    }
    if finding.has_passed() || !rules.explains() {
        return finding;
    }
    match &case.right.program {
        Some(source) => {
            finding.detail += &explain_as_diff_does(source, &program, case, rules);
            // The comparison stops at a wrong output, which may come before the fault.
            let fault = rules.render(outcome.report());
            if !finding.detail.contains(&fault) {
                finding.detail += &fault;
            }
        }
        None => {
            finding.detail += &show_difference(case, &output, rules);
            finding.detail += &rules.render(outcome.report());
        }
    }
    // A value of the wrong type is often where the trouble began.
    if let Some(warning) = warning {
        finding.detail += &rules.render(&warning);
    }
    finding
}

/// Each warning marks a place where the course's interpreter does something else.
fn caveat(warnings: &Report) -> String {
    if warnings.is_empty() {
        return String::new();
    }
    format!("it may fail on TAC 0.11: {}", first_message(warnings))
}

/// The verdict on a run that ended within its limits.
pub fn judge_behaviour(case: &Case, behaviour: &Behaviour, rules: &Rules) -> Finding {
    let right = &case.right;
    let has_wrong_status = case.has_course_statuses() && behaviour.status != right.status;
    if right.course == Course::IsRejected {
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
        && (right.course == Course::Finishes || has_wrong_status)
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
    if case.right.course == Course::IsRejected {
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

/// Shows the line of the source and the line of the code at which the two part.
fn explain_as_diff_does(source: &Program, code: &Program, case: &Case, rules: &Rules) -> String {
    let mut console = Buffers::new(&case.input, rules);
    let comparison = source.compare_with(code, &mut console, &rules.settings, rules.strictness());
    let mut text = comparison.summary;
    if comparison.agrees_but_for_blanks {
        text += &format!("  {}\n", batch::ONLY_BLANKS_DIFFER);
    }
    for place in &comparison.places {
        text += &rules.render(place);
    }
    text
}

fn invalid_code(format: Language, errors: &Report, rules: &Rules) -> Finding {
    let summary = format!("the {} cannot be loaded: {}", format.title(), first_message(errors));
    Finding::new(Verdict::InvalidCode, summary).showing(&rules.render(&errors.first_only()))
}

fn first_message(report: &Report) -> String {
    match report.messages().next() {
        Some(message) => batch::on_one_line(message.text),
        None => String::new(),
    }
}
