//! Lets the library's shrinker ask its questions of a real compiler.

use std::time::{Duration, Instant};

use anyhow::Result;
use tacvm::{Answer, Source};

use super::bench::Bench;
use super::case::{Case, Right};
use super::process;
use super::rules::{Detail, Rules};
use super::verdict::{Finding, Verdict};
use crate::cli::interrupt;

/// A small program that fails as a larger one does.
pub struct Shrunk {
    /// The name of the larger one.
    pub original: String,
    pub case: Case,
    pub finding: Finding,
}

/// Shrinks for no longer than a student would wait for a report.
pub fn briefly(bench: &mut Bench, case: &Case, finding: &Finding, rules: &Rules) -> Result<Shrunk> {
    const PATIENCE: Duration = Duration::from_secs(30);

    let start = Instant::now();
    let shrunk = until(bench, case, finding, rules, &mut |_| start.elapsed() > PATIENCE)?;
    process::check_interrupt()?;
    Ok(shrunk)
}

/// Shrinks until no step is left, Ctrl-C is pressed, or `is_enough` says so of the smallest text
/// so far.
pub fn until(
    bench: &mut Bench,
    case: &Case,
    finding: &Finding,
    rules: &Rules,
    is_enough: &mut dyn FnMut(&str) -> bool,
) -> Result<Shrunk> {
    let hasty_rules = hasty(rules, finding);
    let mut smallest = case.source.text().to_owned();
    let mut error = None;
    let source = tacvm::shrink(&case.source, &case.input, &mut |candidate| {
        if is_enough(&smallest) {
            return Answer::Stop;
        }
        // Without a right result, a candidate shows nothing.
        let Ok(variant) = variant_of(case, candidate, rules) else { return Answer::DoesNotFail };
        match bench.try_case(&variant, &hasty_rules) {
            Ok(new_finding) if is_same_failure(&new_finding, finding) => {
                smallest = candidate.text().to_owned();
                Answer::StillFails
            }
            Ok(_) => Answer::DoesNotFail,
            Err(new_error) => {
                error = Some(new_error);
                Answer::Stop
            }
        }
    });

    let was_interrupted = interrupt::is_pending();
    if let Some(error) = error
        && !was_interrupted
    {
        return Err(error);
    }
    // The work so far is not lost to Ctrl-C, which would also stop the runs below.
    interrupt::clear();
    let shrunk = confirmed(bench, case, &source, finding, rules);
    if was_interrupted {
        interrupt::raise();
    }
    shrunk
}

/// Another status or signal from the compiler most likely comes from another of its bugs.
fn is_same_failure(one: &Finding, other: &Finding) -> bool {
    let summary_is_its_end = matches!(one.verdict, Verdict::RejectedValid | Verdict::CompilerCrash);
    one.verdict == other.verdict && (!summary_is_its_end || one.summary == other.summary)
}

/// The rules for a candidate. Many candidates hang, and each would cost the whole time limit.
fn hasty<'a>(rules: &Rules<'a>, finding: &Finding) -> Rules<'a> {
    const LEAST: Duration = Duration::from_millis(250);

    let enough = match finding.verdict {
        Verdict::Timeout | Verdict::CompilerTimeout => finding.time / 20,
        _ => finding.time * 5,
    };
    let mut hasty = rules.clone();
    hasty.detail = Detail::None;
    hasty.settings.limits.time = Some(enough.max(LEAST).min(rules.time_limit()));
    hasty
}

/// Tries the result under the real rules. If it was only slow, the original has to do.
fn confirmed(
    bench: &mut Bench,
    case: &Case,
    source: &Source,
    finding: &Finding,
    rules: &Rules,
) -> Result<Shrunk> {
    let original = case.name.clone();
    let mut small = variant_of(case, source, rules)?;
    if !needs_input(&small, rules) {
        small.input.clear();
    }
    let small_finding = bench.try_case(&small, rules)?;
    if is_same_failure(&small_finding, finding) {
        return Ok(Shrunk { original, case: small, finding: small_finding });
    }
    Ok(Shrunk { original, case: variant_of(case, &case.source, rules)?, finding: finding.clone() })
}

/// The statements that read have usually been cut out.
fn needs_input(case: &Case, rules: &Rules) -> bool {
    match Right::of(&case.source, &[], rules) {
        Ok(right) => right.status != case.right.status || right.output != case.right.output,
        Err(_) => true,
    }
}

fn variant_of(case: &Case, source: &Source, rules: &Rules) -> Result<Case> {
    let is_unchanged = source.text() == case.source.text();
    Ok(Case {
        name: case.name.clone(),
        feature: case.feature.clone(),
        origin: case.origin,
        source: source.clone(),
        // The fault may lie in how the original was saved.
        bytes: if is_unchanged { case.bytes.clone() } else { source.text().into() },
        extension: case.extension.clone(),
        input: case.input.clone(),
        right: Right::of(source, &case.input, rules)?,
    })
}
