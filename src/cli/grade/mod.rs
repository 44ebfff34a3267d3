//! `tacvm grade` and `tacvm shrink`: test another compiler against this one.
//!
//! The [`cases`] are gathered first, each with its right result, so that every submission meets the
//! same ones. A [`submission`] is built once. Then [`schedule`] gives each worker a [`bench`]: a
//! scratch copy of the submission, in which it runs the compiler on one case after another.
//! [`compiling`] judges what the compiler did, [`running`] judges its product, and [`report`] writes
//! the verdicts down.

mod bench;
mod capture;
mod case;
mod cases;
mod command;
mod compiling;
mod copy;
mod excerpt;
mod journal;
mod process;
mod product;
mod report;
mod rules;
mod runner;
mod running;
mod schedule;
mod scratch;
mod shrink;
mod shrinking;
mod strays;
mod submission;
mod verdict;

use anyhow::Result;
use tacvm::status;

use super::arguments::{Grade, GradeFormat};
use super::messages::Messages;
use super::{Failure, files};
use report::Results;
use rules::{Detail, Rules};
use strays::Strays;

pub use shrink::shrink;

pub fn grade(arguments: &Grade, messages: Messages) -> Result<u8> {
    let mut rules = Rules::new(&arguments.under_test)?;
    let submissions = submission::all(&arguments.submissions, &rules, messages)?;
    let is_class = submissions.len() > 1;
    rules.detail = match arguments.format {
        GradeFormat::Gradescope if is_class => {
            let message = "Gradescope's results are of one submission; a class takes `csv`";
            return Err(Failure::error(status::USAGE, "tacvm", message));
        }
        GradeFormat::Csv => Detail::None,
        GradeFormat::Text if is_class => Detail::None,
        GradeFormat::Text if messages.colors(&std::io::stdout()) => Detail::Colored,
        _ => Detail::Plain,
    };
    let cases = cases::gather(arguments, &rules, messages)?;

    rules.catch_interrupts();
    let strays = Strays::watch();
    let sheets = schedule::run_all(&submissions, &cases.usable, &rules, arguments.jobs);
    strays.stop();

    let results = Results { cases: &cases.usable, skipped: &cases.skipped, sheets: sheets? };
    files::print(&results.write(arguments, messages)?)?;
    Ok(results.tally().status())
}
