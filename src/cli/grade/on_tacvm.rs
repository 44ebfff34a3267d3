//! Judges a compiler's product by running it on tacvm.

use tacvm::{Ending, Language, Program, Report, Source};

use super::behaviour::{self, Behaviour};
use super::capture::{Buffers, Capture, capture};
use super::case::Case;
use super::rules::Rules;
use super::verdict::{Finding, Verdict};
use crate::cli::batch;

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
    let mut finding = behaviour::judge(case, &behaviour, rules);
    if finding.has_passed() && format == Language::Tac {
        finding.caveat = caveat(warning.as_ref().unwrap_or(program.warnings()));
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
            finding.detail += &behaviour::show_difference(case, &output, rules);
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
fn caveat(warnings: &Report) -> Option<String> {
    if warnings.is_empty() {
        return None;
    }
    Some(format!("it may fail on TAC 0.11: {}", first_message(warnings)))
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
