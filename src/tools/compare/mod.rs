//! Compares a program with the TAC or IFJcode that another compiler made from it.
//!
//! The source runs first, and its output is kept. The TAC then runs until it prints something
//! else. To learn which instruction printed the first difference, a side is run again and stopped
//! at that byte. Nothing here knows of files or folders.

mod difference;
mod hunk;
mod lines;
mod probe;
mod visible;

use std::io::ErrorKind;

use crate::compile::Program;
use crate::languages::Language;
use crate::run::{Console, Ending, Outcome, Settings};
use crate::text::diagnostic::{Report, Severity, counted};
use difference::Side;
use probe::{Recording, Runner};

pub use difference::OutputDifference;
pub use lines::Strictness;

/// What [`Program::compare`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// Whether both ran to their ends with the same output. With IFJcode an error counts as an
    /// end, and the statuses must be the same too.
    pub agrees: bool,
    /// Whether they would agree under [`Strictness::IgnoreBlanks`].
    pub agrees_but_for_blanks: bool,
    /// The finding, in lines of plain words.
    pub summary: String,
    /// Where each side was: the source, and then the TAC.
    pub places: Vec<Report>,
    /// The TAC's warnings, from loading it and from running it. Each marks a place where TAC 0.11
    /// may print something else.
    pub warnings: Vec<Report>,
}

impl Program {
    /// Runs this program and `tac` on the same input, which is read from `console` only once, and
    /// finds the first place where their outputs part.
    pub fn compare(
        &self,
        tac: &Self,
        console: &mut dyn Console,
        settings: &Settings,
    ) -> Comparison {
        self.compare_with(tac, console, settings, Strictness::Exact)
    }

    /// [`Self::compare`], with a choice of what counts as a difference.
    pub fn compare_with(
        &self,
        tac: &Self,
        console: &mut dyn Console,
        settings: &Settings,
        strictness: Strictness,
    ) -> Comparison {
        let mut runner = Runner::new(console, settings);
        let expected = runner.record(self);
        let actual = runner.record_against(tac, &expected.output);
        let mut comparison = Comparison::begin(&expected, &actual);

        let Some(difference) = OutputDifference::find(&expected.output, &actual.output, strictness)
        else {
            if end_alike(&expected, &actual) {
                comparison.agree(&actual, expected.output.len());
            } else if compares_statuses(&actual)
                && !expected.was_cut_short()
                && !actual.was_cut_short()
            {
                comparison.name_statuses(&expected, &actual);
            } else {
                comparison.name_troubles(&[&expected, &actual]);
            }
            return comparison;
        };
        // What a side would have printed after we stopped it is unknown, so it is no difference.
        if difference.expected.is_at_end() && expected.was_cut_short() {
            comparison.name_troubles(&[&expected]);
            return comparison;
        }
        if difference.actual.is_at_end() && actual.outcome.ending() == NO_ROOM {
            comparison.name_troubles(&[&actual]);
            return comparison;
        }

        comparison.summary = format!("the outputs part at {}\n", difference.place());
        let width = expected.name.len().max(actual.name.len()) + ":".len();
        comparison.show_side(&expected, &difference.expected, width, &mut runner);
        comparison.show_side(&actual, &difference.actual, width, &mut runner);
        if let Some(words) = difference.in_words("the source", &format!("the {}", actual.name)) {
            comparison.summary += &format!("  {words}\n");
        }
        comparison
    }
}

/// In IFJ22 a run-time error is a result like any other. TAC has no statuses to tell it by.
fn compares_statuses(actual: &Recording) -> bool {
    actual.program.language == Language::Ifjcode
}

fn end_alike(expected: &Recording, actual: &Recording) -> bool {
    if !compares_statuses(actual) {
        return expected.has_finished() && actual.has_finished();
    }
    let have_ended = !expected.was_cut_short() && !actual.was_cut_short();
    have_ended && expected.outcome.status() == actual.outcome.status()
}

/// How a run ends when there is no memory left for its output.
const NO_ROOM: Ending = Ending::OutputFailed(ErrorKind::OutOfMemory);

impl Comparison {
    /// A comparison with no finding yet.
    fn begin(expected: &Recording, actual: &Recording) -> Self {
        let mut warnings = Vec::new();
        if !actual.program.warnings().is_empty() {
            warnings.push(actual.program.warnings().clone());
        }
        warnings.extend_from_slice(&actual.warnings);

        let beyond_blanks =
            OutputDifference::find(&expected.output, &actual.output, Strictness::IgnoreBlanks);
        Self {
            agrees: false,
            agrees_but_for_blanks: end_alike(expected, actual) && beyond_blanks.is_none(),
            summary: String::new(),
            places: Vec::new(),
            warnings,
        }
    }

    fn agree(&mut self, actual: &Recording, length: usize) {
        let bytes = counted(length, "byte");
        self.agrees = true;
        if compares_statuses(actual) {
            let status = actual.outcome.status();
            self.summary = format!("they agree, on {bytes} of output and on status {status}\n");
        } else if self.warnings.is_empty() {
            self.summary = format!("they agree, on {bytes} of output\n");
        } else {
            self.summary = format!(
                "tacvm gives both the same {bytes} of output, but TAC 0.11 may not\n  \
                 0.11 acts otherwise at each warning below, and prints type warnings into the output\n"
            );
        }
    }

    /// Says how each side ended, when only their statuses differ.
    fn name_statuses(&mut self, expected: &Recording, actual: &Recording) {
        self.summary = format!(
            "the outputs agree, but the source ends with status {}, and the {} with {}\n",
            expected.outcome.status(),
            actual.name,
            actual.outcome.status()
        );
        self.places.push(expected.last_place());
        self.places.push(actual.last_place());
    }

    /// Says which of these sides did not finish, when their outputs have no difference.
    fn name_troubles(&mut self, sides: &[&Recording]) {
        let mut troubles = Vec::new();
        for side in sides {
            if !side.has_finished() {
                troubles.push(format!("the {} {}", side.name, trouble(&side.outcome)));
                self.places.push(side.outcome.report().clone());
            }
        }
        self.summary = format!("{}; up to there the outputs agree\n", troubles.join(", and "));
    }

    /// Says how one side goes on from the output that they share.
    fn show_side(&mut self, recording: &Recording, side: &Side, width: usize, runner: &mut Runner) {
        let name = recording.name;
        self.summary += &format!("  {:width$} {}", format!("{name}:"), side.quoted_excerpt());
        if !side.is_at_end() {
            let stopped = runner.run_to(recording.program, side.offset());
            let message = format!("the {name} printed it here");
            self.places.push(stopped.report().reworded(Severity::Note, message));
        } else if recording.has_finished() {
            self.summary += ", and then it ends";
            self.places.push(recording.last_place());
        } else {
            self.summary += &format!(", and then it {}", trouble(&recording.outcome));
            self.places.push(recording.outcome.report().clone());
        }
        self.summary.push('\n');
    }
}

fn trouble(outcome: &Outcome) -> &'static str {
    match outcome.ending() {
        Ending::Fault => "has a fault",
        Ending::StepLimit | Ending::TimeLimit => "reaches its limit, and may be in an endless loop",
        NO_ROOM => "writes more than there is memory for, and may be in an endless loop",
        Ending::OutputFailed(_) => "writes without end, as in an endless loop",
        _ => "is stopped",
    }
}
