//! Writes the verdicts down, for a person or for another program.

mod class;
mod csv;
mod hints;
mod json;
mod junit;
mod single;

use anyhow::Result;

use super::case::{Case, Kind, Origin};
use super::schedule::Scorecard;
use super::shrinking::Shrunk;
use super::verdict::{Finding, Verdict};
use crate::cli::arguments::{Grade, GradeFormat};
use crate::cli::batch::{self, Skipped, Tally};
use crate::cli::messages::Messages;

pub struct Results<'a> {
    pub cases: &'a [Case],
    pub skipped: &'a [Skipped],
    pub scorecards: Vec<Scorecard>,
}

impl Results<'_> {
    pub fn write(&self, arguments: &Grade, messages: Messages) -> Result<Vec<u8>> {
        if !matches!(arguments.format, GradeFormat::Text | GradeFormat::Json) {
            // These formats have no place for it.
            messages.say(&batch::list_skipped(self.skipped));
        }
        let text = match (arguments.format, &self.scorecards[..]) {
            (GradeFormat::Text, [scorecard]) => single::write(self, scorecard, arguments),
            (GradeFormat::Text, _) => class::write(self),
            (GradeFormat::Json, _) => json::write(self),
            (GradeFormat::Gradescope, _) => json::for_gradescope(self, &self.scorecards[0]),
            (GradeFormat::Junit, _) => junit::write(self)?,
            (GradeFormat::Csv, _) => return csv::write(self),
        };
        Ok(text.into_bytes())
    }

    pub fn tally(&self) -> Tally<'_> {
        let passed = self.scorecards.iter().map(Scorecard::passed).sum();
        let failed = self.scorecards.iter().map(Scorecard::failed).sum();
        Tally { passed, failed, skipped: self.skipped }
    }

    /// Its verdicts on the valid programs.
    fn verdicts_on_valid(&self, scorecard: &Scorecard) -> Vec<Verdict> {
        let mut verdicts = Vec::new();
        for (case, finding) in self.cases.iter().zip(&scorecard.findings) {
            if case.right.kind == Kind::Finishes {
                verdicts.push(finding.verdict);
            }
        }
        verdicts
    }

    fn passes_no_valid_program(&self, scorecard: &Scorecard) -> bool {
        let verdicts = self.verdicts_on_valid(scorecard);
        !verdicts.is_empty() && !verdicts.contains(&Verdict::Pass)
    }

    /// Whether it was given valid programs, and wrote code for none of them.
    fn compiles_nothing(&self, scorecard: &Scorecard) -> bool {
        let without_code = [Verdict::RejectedValid, Verdict::CompilerCrash];
        let verdicts = self.verdicts_on_valid(scorecard);
        !verdicts.is_empty() && verdicts.iter().all(|verdict| without_code.contains(verdict))
    }

    /// Even `exit 1` earns the points of all the wrong programs.
    fn only_rejects(&self, scorecard: &Scorecard) -> bool {
        scorecard.passed() > 0 && self.compiles_nothing(scorecard)
    }

    /// A submission's score on each feature, in the order of the cases.
    fn scores(&self, scorecard: &Scorecard) -> Vec<Score<'_>> {
        let mut scores: Vec<Score> = Vec::new();
        for (case, finding) in self.cases.iter().zip(&scorecard.findings) {
            let known = scores.iter().position(|score| score.feature == case.feature);
            let index = known.unwrap_or(scores.len());
            if known.is_none() {
                scores.push(Score { feature: &case.feature, passed: 0, total: 0 });
            }
            scores[index].total += 1;
            if finding.has_passed() {
                scores[index].passed += 1;
            }
        }
        scores
    }

    /// Such as `arithmetic 12/12, scopes 2/6`, on as many lines as it takes.
    fn summary_by_feature(&self, scorecard: &Scorecard) -> String {
        const WIDTH: usize = 100;

        let mut text = String::new();
        let mut line = String::new();
        for Score { feature, passed, total } in self.scores(scorecard) {
            let item = format!("{} {passed}/{total}", batch::on_one_line(feature));
            if line.is_empty() {
                line = item;
            } else if line.len() + ", ".len() + item.len() < WIDTH {
                line += &format!(", {item}");
            } else {
                text += &format!("{line},\n");
                line = item;
            }
        }
        text + &line + "\n"
    }
}

struct Score<'a> {
    feature: &'a str,
    passed: usize,
    total: usize,
}

fn headline(finding: &Finding) -> String {
    format!("{}: {}", finding.verdict.name(), finding.summary)
}

pub fn headline_and_detail(finding: &Finding) -> String {
    format!("{}\n{}", headline(finding), finding.detail)
}

/// Why a case failed. The user has no file of a built-in case, so its text is part of that. A
/// generated program is too long to show until it has been shrunk.
fn explanation(case: &Case, finding: &Finding) -> String {
    if finding.has_passed() || case.origin != Origin::Suite {
        return finding.detail.clone();
    }
    listing(case) + &finding.detail
}

fn explanation_of_shrunk(shrunk: &Shrunk) -> String {
    listing(&shrunk.case) + &shrunk.finding.detail
}

/// A program, ready to be copied into a file, and its input.
fn listing(case: &Case) -> String {
    let mut text = format!("{}\n\n", case.source.text().trim_end());
    if !case.input.is_empty() {
        text += &format!("its input: {:?}\n", String::from_utf8_lossy(&case.input));
    }
    text
}
