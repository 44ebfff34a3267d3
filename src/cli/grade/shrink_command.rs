//! `tacvm shrink`: prints a small program on which a compiler fails as it does on a large one.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::Result;
use indicatif::ProgressBar;
use tacvm::status;

use super::bench::Bench;
use super::case::Case;
use super::rules::{Detail, Rules};
use super::shrinking::{Shrinking, Shrunk};
use super::strays::Strays;
use super::submission::{self, Build, Submission};
use super::verdict::{Finding, Verdict};
use super::{gather, process, report};
use crate::cli::arguments::Shrink;
use crate::cli::batch::{self, sidecar};
use crate::cli::messages::Messages;
use crate::cli::{Failure, files};

pub fn shrink(arguments: &Shrink, messages: Messages) -> Result<u8> {
    let mut rules = Rules::new(&arguments.under_test)?;
    rules.detail = if messages.colors(&io::stderr()) { Detail::Colored } else { Detail::Plain };
    let output = arguments.output.as_deref().unwrap_or(Path::new("-"));
    files::refuse_to_overwrite(&arguments.file, output)?;
    let submissions = submission::all(arguments.submission.as_slice(), &rules, messages)?;
    let input = input_file(arguments)?;
    if let Some(input) = &input {
        files::refuse_to_overwrite(input, output).map_err(|_| {
            let message = "the output would overwrite the program's input";
            Failure::error(status::USAGE, output.display(), message)
        })?;
    }
    let case = read_case(&arguments.file, input.as_deref(), &rules)?;

    rules.catch_interrupts();
    let strays = Strays::watch();
    let shrunk = shrink_case(&submissions[0], &case, &rules);
    strays.stop();
    let shrunk = shrunk?;

    files::write_result(output, &shrunk.case.bytes)?;
    let lines_before = case.source.text().lines().count();
    let lines_after = shrunk.case.source.text().lines().count();
    let note = format!(
        "shrunk from {lines_before} to {lines_after} lines; {}",
        report::headline_and_detail(&shrunk.finding).trim_end()
    );
    messages.note(&batch::name(&arguments.file), &note);
    if let Some(input) = input
        && !shrunk.case.input.is_empty()
    {
        messages.note(&batch::name(&input), "the small program still reads this input");
    }
    process::check_interrupt()?;
    Ok(0)
}

fn input_file(arguments: &Shrink) -> Result<Option<PathBuf>> {
    if arguments.input.is_some() || files::is_dash(&arguments.file) {
        return Ok(arguments.input.clone());
    }
    sidecar::existing(arguments.file.with_extension("in"))
}

/// A `.out` file says nothing of a smaller program, so the right result is always tacvm's.
fn read_case(path: &Path, input: Option<&Path>, rules: &Rules) -> Result<Case> {
    let source = rules.flags.compile.read(path)?;
    gather::from_file(path, source, input, rules).map_err(|error| {
        if error.is::<Failure>() {
            error
        } else {
            Failure::error(status::LIMIT, path.display(), error)
        }
    })
}

fn shrink_case(submission: &Submission, case: &Case, rules: &Rules) -> Result<Shrunk> {
    let no_compiler = |finding: &Finding| {
        let message = format!("{}\n{}", finding.summary, finding.detail);
        Failure::error(status::MISMATCH, &submission.name, message.trim_end())
    };
    let built = match submission.build(rules)? {
        Build::Done(built) => built,
        Build::Failed(finding) => return Err(no_compiler(&finding)),
    };
    let mut bench = Bench::new(&built)?;
    let finding = bench.try_case(case, rules)?;
    if finding.verdict == Verdict::BuildFailed {
        return Err(no_compiler(&finding));
    }
    if finding.has_passed() {
        let message = "the compiler gets this program right, so there is nothing to shrink";
        return Err(Failure::error(status::MISMATCH, &case.name, message));
    }

    let progress = ProgressBar::new_spinner();
    let shrunk = Shrinking { case, finding: &finding, rules }.until(&mut bench, &mut |smallest| {
        let lines = smallest.lines().count();
        progress.set_message(format!("{lines} lines; Ctrl-C settles for that"));
        false
    });
    progress.finish_and_clear();
    shrunk
}
