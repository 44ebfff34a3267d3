//! Decides whether a candidate is still a fair test of a compiler.
//!
//! Without this, shrinking would drift from a real bug to a false one: a smaller program on which
//! the compiler differs from tacvm and is right to. A candidate is held against the best program
//! so far, so a flaw that shrinking has once removed cannot come back.

mod reliance;
mod trial;
mod unassigned;
mod variation;

use std::collections::BTreeSet;

use crate::compile::Source;
use crate::compile::analysis::Analysis;
use crate::run::Ending;
use crate::text::diagnostic::Report;
use reliance::Reliances;
use trial::{Behaviour, Trial};
use variation::Variation;

/// An original that runs for longer than this counts as endless.
const MOST_STEPS: u64 = 200_000_000;

/// How long to watch the candidates of an endless original.
const STEPS_IF_ENDLESS: u64 = 1_000_000;

/// A candidate may take twice the steps of the best program, and so many more.
const SPARE_STEPS: u64 = 10_000;

pub(super) struct Judge<'a> {
    input: &'a [u8],
    step_limit: u64,
    /// That of the best program so far.
    standard: Profile,
}

/// What kind of program something is.
pub(super) struct Profile {
    reliances: Reliances,
    fate: Fate,
}

enum Fate {
    Rejected(Rejection),
    Ran {
        trial: Trial,
        /// The variations of the language under which it behaves otherwise.
        upset_by: BTreeSet<Variation>,
    },
}

struct Rejection {
    first_error: String,
    status: u8,
    errors: usize,
}

impl<'a> Judge<'a> {
    pub fn new(original: &Source, input: &'a [u8]) -> Self {
        let mut reliances = Reliances::default();
        let mut ran = Err(Report::default());
        if let Ok(analysis) = Analysis::of(original.clone()) {
            reliances = Reliances::of(original, &analysis);
            ran = trial::run(analysis, input, MOST_STEPS);
        }
        let fate = match ran {
            Ok(trial) => {
                let upset_by = variation::those_that_upset(original, input, &trial);
                Fate::Ran { trial, upset_by }
            }
            Err(report) => Fate::Rejected(Rejection::of(&report)),
        };
        let step_limit = fate.step_limit();
        Self { input, step_limit, standard: Profile { reliances, fate } }
    }

    /// The candidate's profile, if it is the same kind of program. The cheap tests come first.
    pub fn admit(&self, candidate: &Source) -> Option<Profile> {
        let analysis = Analysis::of(candidate.clone()).ok()?;
        let must_compile = matches!(self.standard.fate, Fate::Ran { .. });
        if must_compile && analysis.diagnostics.has_errors() {
            return None;
        }
        let reliances = Reliances::of(candidate, &analysis);
        if !reliances.are_within(&self.standard.reliances) {
            return None;
        }
        let ran = trial::run(analysis, self.input, self.step_limit);
        let fate = match (ran, &self.standard.fate) {
            (Err(report), Fate::Rejected(standard)) => {
                let rejection = Rejection::of(&report);
                if !rejection.is_like(standard) {
                    return None;
                }
                Fate::Rejected(rejection)
            }
            (Ok(trial), Fate::Ran { trial: standard, upset_by: allowed }) => {
                if !trial.warnings.is_subset(&standard.warnings)
                    || !ends_alike(&trial.behaviour, &standard.behaviour)
                {
                    return None;
                }
                let upset_by = variation::those_that_upset(candidate, self.input, &trial);
                if !upset_by.is_subset(allowed) {
                    return None;
                }
                Fate::Ran { trial, upset_by }
            }
            _ => return None,
        };
        Some(Profile { reliances, fate })
    }

    /// Holds later candidates against this one.
    pub fn adopt(&mut self, profile: Profile) {
        self.step_limit = self.step_limit.min(profile.fate.step_limit());
        self.standard = profile;
    }
}

fn ends_alike(candidate: &Behaviour, standard: &Behaviour) -> bool {
    let succeeds = candidate.ending == Ending::Finished && candidate.status == 0;
    if succeeds && standard.ending != Ending::Fault {
        return true;
    }
    candidate.ending == standard.ending
        && candidate.status == standard.status
        && candidate.fault == standard.fault
}

impl Fate {
    /// How many steps a smaller program may take.
    fn step_limit(&self) -> u64 {
        match self {
            Self::Rejected(_) => 0,
            Self::Ran { trial, .. } if trial.behaviour.ending == Ending::StepLimit => {
                STEPS_IF_ENDLESS
            }
            Self::Ran { trial, .. } => 2 * trial.steps + SPARE_STEPS,
        }
    }
}

impl Rejection {
    fn of(report: &Report) -> Self {
        let first = report.messages().next();
        Self {
            first_error: first.map(|message| message.text.to_owned()).unwrap_or_default(),
            status: report.status(),
            errors: report.messages().count(),
        }
    }

    fn is_like(&self, standard: &Self) -> bool {
        self.first_error == standard.first_error
            && self.status == standard.status
            && self.errors <= standard.errors
    }
}
