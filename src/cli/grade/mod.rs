//! `tacvm grade` and `tacvm shrink`: test another compiler against this one.
//!
//! [`gather`] collects the cases first, each with its right result, so that every submission meets
//! the same ones. A [`submission`] is built once. Then [`schedule`] gives each worker a test
//! [`bench`]: a [`scratch`] copy of the submission, in which it runs the compiler on one case after
//! another. [`compiling`] judges what the compiler did. Its [`product`] is run [`on_tacvm`] or
//! [`on_runner`], and [`behaviour`] judges that. [`report`] writes the verdicts down.

mod behaviour;
mod bench;
mod capture;
mod case;
mod command;
mod compiling;
mod copy;
mod excerpt;
mod gather;
mod journal;
mod on_runner;
mod on_tacvm;
mod process;
mod product;
mod report;
mod rules;
mod schedule;
mod scratch;
mod shrink_command;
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

pub use shrink_command::shrink;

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
    let cases = gather::gather(arguments, &rules, messages)?;

    rules.catch_interrupts();
    let strays = Strays::watch();
    let scorecards = schedule::run_all(&submissions, &cases.usable, &rules, arguments.jobs);
    strays.stop();

    let results =
        Results { cases: &cases.usable, skipped: &cases.skipped, scorecards: scorecards? };
    files::print(&results.write(arguments, messages)?)?;
    // A Ctrl-C that only cut the shrinking short has not cost the report.
    process::check_interrupt()?;
    Ok(results.tally().status())
}
