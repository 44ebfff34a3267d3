//! Some patterns of failure are more likely the command line's fault than the compiler's.

use super::Results;
use crate::cli::arguments::Grade;
use crate::cli::grade::case::Origin;
use crate::cli::grade::schedule::Scorecard;
use crate::cli::grade::verdict::{Finding, Verdict};

/// The lines that end the report on one compiler.
pub fn for_one(results: &Results, scorecard: &Scorecard, arguments: &Grade) -> String {
    let flags = &arguments.under_test;
    let is_ifj = results.cases[0].has_course_statuses();
    let mut text = String::new();
    if results.only_rejects(scorecard) {
        text += "note: it passes only by rejecting programs, and has compiled none\n";
    }
    if results.compiles_nothing(scorecard) {
        if arguments.paths.is_empty() && flags.compile.lang.is_none() {
            text += "hint: these programs are C-IPL; `--lang` chooses another language\n";
        }
        // The IFJ course's compilers do read stdin.
        if !flags.compiler.contains("{}") && !is_ifj {
            text += "hint: the source was on stdin; `{}` in --compiler stands for its file\n";
        }
        if arguments.submissions.is_empty() && flags.build.is_none() && !is_ifj {
            text += "hint: if the compiler needs files from your folder, add `--submission .`\n";
        }
    }

    let has_gone_on =
        |finding: &Finding| finding.verdict == Verdict::AcceptedInvalid && finding.has_complaint;
    if scorecard.findings.iter().any(has_gone_on) && flags.reject_pattern.is_none() && !is_ifj {
        text += "hint: if the compiler writes code even after an error, give `--reject-pattern`\n";
    }
    let runner_lacks_file = flags.runner.as_ref().is_some_and(|runner| !runner.contains("{}"));
    if runner_lacks_file && results.passes_no_valid_program(scorecard) {
        text += "hint: `{}` in --runner stands for the file that the compiler wrote\n";
    }
    let mut pairs = results.cases.iter().zip(&scorecard.findings);
    if pairs.any(|(case, finding)| case.origin == Origin::Generator && !finding.has_passed()) {
        text +=
            "hint: `tacvm generate --seed N`, with the same flags, prints the program `seed-N`\n";
    }
    text
}
