//! `tacvm test`: runs programs against their expected results.
//!
//! A [`Case`] is read from its files, [`invocation`] makes its command line, [`child`] runs that,
//! and [`judge`] compares the run with what is expected. No file is written until every case has
//! run, so no case sees another's blessing, and a run that is interrupted changes nothing.

mod bless;
mod child;
mod invocation;
mod judge;
mod parent;
mod report;
mod sharing;
mod stderr;

use std::io;
use std::path::Path;
use std::time::Instant;

use anyhow::Result;

use super::arguments::{Test, TestFormat};
use super::batch::case::Case;
use super::batch::{self, Found, Tally};
use super::files;
use super::messages::Messages;
use bless::Blessing;
use invocation::Invocation;
use judge::Judgement;
use sharing::Sharing;

pub use parent::end_with_parent;

/// How one case went.
#[derive(Default)]
struct Verdict {
    judgement: Judgement,
    status: Option<i32>,
    /// It passed, but only because it has no `.out` or `.expect` file and printed nothing.
    is_unchecked: bool,
    /// The system refused something that the case needed.
    has_system_error: bool,
    /// What `--bless` is yet to write.
    blessing: Option<Blessing>,
    is_blessed: bool,
    /// The first error of a run that is to be blessed, which its owner may not know of.
    blessed_error: Option<String>,
    seconds: f64,
}

pub fn test(arguments: &Test, messages: Messages) -> Result<u8> {
    let Found { programs, skipped } = batch::find_programs(&arguments.paths)?;
    if programs.is_empty() {
        let message = "there are no programs here";
        return Err(batch::nothing_found(&arguments.paths[0], message, &skipped));
    }
    let sharing = if arguments.bless { Sharing::among(&programs) } else { Sharing::default() };

    let try_program = |program: &Path| Verdict::of(program, arguments, &sharing);
    let mut verdicts = batch::in_parallel(&programs, arguments.jobs, |path| try_program(path));
    // The workers may have used up the processes or open files that the system allows.
    for (program, verdict) in programs.iter().zip(&mut verdicts) {
        if verdict.has_system_error {
            *verdict = try_program(program);
        }
    }
    for verdict in &mut verdicts {
        verdict.write_blessing();
    }

    let passed = verdicts.iter().filter(|verdict| verdict.judgement.has_passed()).count();
    let tally = Tally { passed, failed: verdicts.len() - passed, skipped: &skipped };
    let text = match arguments.format {
        TestFormat::Text => {
            messages.say(&report::unchecked(&programs, &verdicts));
            messages.say(&report::blessed_errors(&programs, &verdicts));
            report::text(&programs, &verdicts, &tally)
        }
        TestFormat::Json => report::json(&programs, &verdicts, &tally),
    };
    files::print(text.as_bytes())?;
    Ok(tally.status())
}

impl Verdict {
    fn of(program: &Path, arguments: &Test, sharing: &Sharing) -> Self {
        let start = Instant::now();
        let mut verdict = Self::default();
        if let Err(error) = verdict.run_case(program, arguments, sharing) {
            verdict.has_system_error = error.root_cause().is::<io::Error>();
            verdict.judgement.problems.push(format!("{error:#}"));
        }
        verdict.seconds = start.elapsed().as_secs_f64();
        verdict
    }

    fn run_case(&mut self, program: &Path, arguments: &Test, sharing: &Sharing) -> Result<()> {
        let case = Case::read(program)?;
        let invocation = Invocation::of(&case, arguments)?;
        let run = child::run(&case, &invocation)?;
        self.status = run.status;
        self.judgement = judge::judge(&case, &run, arguments.comparing.strictness());
        if self.judgement.has_passed() {
            self.is_unchecked = !case.has_expected_results();
            return Ok(());
        }
        if let Some(input) = &case.input
            && let Some(note) =
                batch::sidecar::note_on_carriage_returns(program, invocation.language, input)
        {
            self.judgement.add_line(&note);
        }
        // What a program printed before it was stopped is no result to keep.
        if arguments.bless && run.stopped_by.is_none() {
            self.blessed_error = run.stderr.errors().next().map(|error| error.as_error());
            self.blessing = Some(Blessing::plan(&case, run, arguments, sharing)?);
        }
        Ok(())
    }

    fn write_blessing(&mut self) {
        let Some(blessing) = self.blessing.take() else { return };
        match blessing.write() {
            Ok(()) => {
                self.judgement = Judgement::default();
                self.is_blessed = true;
            }
            Err(error) => self.judgement.problems.push(format!("{error:#}")),
        }
    }
}
