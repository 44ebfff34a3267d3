//! Lets the library's shrinker ask its questions of a real compiler.

use std::time::{Duration, Instant};

use anyhow::Result;
use tacvm::{Answer, Source};

use super::bench::Bench;
use super::case::{Case, Origin, Right};
use super::rules::Rules;
use super::verdict::{Finding, Verdict};
use crate::cli::interrupt;

/// A small program that fails as a larger one does.
pub struct Shrunk {
    /// The name of the larger one.
    pub original: String,
    pub case: Case,
    pub finding: Finding,
}

/// A case that a compiler fails on, and all that it takes to try smaller ones.
pub struct Shrinking<'a> {
    pub case: &'a Case,
    pub finding: &'a Finding,
    pub rules: &'a Rules<'a>,
}

impl Shrinking<'_> {
    /// Shrinks for no longer than a student would wait for a report.
    pub fn briefly(&self, bench: &mut Bench) -> Result<Shrunk> {
        const PATIENCE: Duration = Duration::from_secs(30);

        let start = Instant::now();
        self.until(bench, &mut |_| start.elapsed() > PATIENCE)
    }

    /// Shrinks until no step is left, Ctrl-C is pressed, or `is_enough` says so of the smallest
    /// text so far.
    pub fn until(
        &self,
        bench: &mut Bench,
        is_enough: &mut dyn FnMut(&str) -> bool,
    ) -> Result<Shrunk> {
        let hasty_rules = self.hasty_rules();
        let mut smallest = self.unshrunk()?;
        let mut error = None;
        tacvm::shrink(&self.case.source, &self.case.input, &mut |candidate| {
            if interrupt::is_pending() || is_enough(smallest.case.source.text()) {
                return Answer::Stop;
            }
            match self.try_text(bench, candidate.text(), &hasty_rules) {
                Ok(Some(smaller)) => {
                    smallest = smaller;
                    Answer::StillFails
                }
                Ok(None) => Answer::DoesNotFail,
                Err(new_error) => {
                    error = Some(new_error);
                    Answer::Stop
                }
            }
        });

        let mut result = error.map_or(Ok(()), Err);
        if result.is_ok() && self.is_about_time() {
            // Under the real limit it may turn out to be only slow.
            match self.try_text(bench, smallest.case.source.text(), self.rules) {
                Ok(Some(confirmed)) => smallest = confirmed,
                Ok(None) => smallest = self.unshrunk()?,
                Err(error) => result = Err(error),
            }
        }
        // Ctrl-C is no error here: it settles for the smallest program so far.
        if !interrupt::is_pending() {
            result?;
        }
        if !needs_input(&smallest.case, self.rules) {
            smallest.case.input.clear();
        }
        Ok(smallest)
    }

    /// The program with this text, if it fails in the same way.
    fn try_text(&self, bench: &mut Bench, text: &str, rules: &Rules) -> Result<Option<Shrunk>> {
        // Without a right result, a candidate shows nothing.
        let Ok(case) = self.variant(text) else { return Ok(None) };
        let finding = bench.try_case(&case, rules)?;
        if !self.is_same_failure(&finding) {
            return Ok(None);
        }
        Ok(Some(Shrunk { original: self.case.name.clone(), case, finding }))
    }

    fn is_same_failure(&self, other: &Finding) -> bool {
        if other.verdict != self.finding.verdict {
            return false;
        }
        // These summaries give the compiler's status or signal. Another is most likely another bug.
        match other.verdict {
            Verdict::RejectedValid | Verdict::CompilerCrash => {
                other.summary == self.finding.summary
            }
            _ => true,
        }
    }

    fn is_about_time(&self) -> bool {
        matches!(self.finding.verdict, Verdict::Timeout | Verdict::CompilerTimeout)
    }

    /// The rules for a candidate. Many candidates hang, and each would cost the whole time limit.
    fn hasty_rules(&self) -> Rules<'_> {
        const LEAST: Duration = Duration::from_millis(250);

        let time = self.finding.time;
        let enough = if self.is_about_time() { time / 20 } else { time * 5 };
        let mut hasty = self.rules.clone();
        hasty.settings.limits.time = Some(enough.max(LEAST).min(self.rules.time_limit()));
        hasty
    }

    fn unshrunk(&self) -> Result<Shrunk> {
        let case =
            Case { bytes: self.case.bytes.clone(), ..self.variant(self.case.source.text())? };
        Ok(Shrunk { original: self.case.name.clone(), case, finding: self.finding.clone() })
    }

    /// The case with another text. It has another name too, since its lines are not the original's.
    fn variant(&self, text: &str) -> Result<Case> {
        let case = self.case;
        let name = format!("shrunk.{}", case.extension);
        let mut source = Source::new(&name, text, case.language());
        if case.origin == Origin::File {
            source = source.with_extensions(&self.rules.flags.compile.extensions.chosen());
        }
        Ok(Case {
            name,
            feature: case.feature.clone(),
            origin: case.origin,
            right: Right::of(&source, &case.input, self.rules)?,
            source,
            bytes: text.into(),
            extension: case.extension.clone(),
            input: case.input.clone(),
        })
    }
}

/// The statements that read have usually been cut out.
fn needs_input(case: &Case, rules: &Rules) -> bool {
    match Right::of(&case.source, &[], rules) {
        Ok(right) => right.status != case.right.status || right.output != case.right.output,
        Err(_) => true,
    }
}
