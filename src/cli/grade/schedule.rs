//! Shares the cases of all the submissions among the workers.
//!
//! A worker needs its own copy of a submission, which costs as much as many cases. So each takes a
//! whole submission, and only when none is left do they join those that are still at work.

use std::num::NonZero;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use anyhow::Result;
use indicatif::ProgressBar;

use super::bench::Bench;
use super::case::{Case, Origin};
use super::rules::Rules;
use super::shrinking::{Shrinking, Shrunk};
use super::submission::{self, Build, Built, Submission};
use super::verdict::{Finding, Verdict};
use crate::cli::{batch, interrupt};

/// The results of one submission.
pub struct Scorecard {
    pub name: String,
    /// One for each case, in their order.
    pub findings: Vec<Finding>,
    /// The first generated program that it failed on, made small.
    pub shrunk: Option<Shrunk>,
}

impl Scorecard {
    pub fn count(&self, verdict: Verdict) -> usize {
        self.findings.iter().filter(|finding| finding.verdict == verdict).count()
    }

    pub fn passed(&self) -> usize {
        self.count(Verdict::Pass)
    }

    pub fn failed(&self) -> usize {
        self.findings.len() - self.passed()
    }
}

/// A submission while it is being graded.
struct Task<'a> {
    submission: &'a Submission,
    build: OnceLock<Build>,
    next_case: AtomicUsize,
    findings: Vec<OnceLock<Finding>>,
}

/// What all the workers share.
struct Work<'a> {
    cases: &'a [Case],
    rules: &'a Rules<'a>,
    progress: ProgressBar,
    /// Set when one of them meets an error, since then there will be no report.
    is_abandoned: AtomicBool,
}

pub fn run_all(
    submissions: &[Submission],
    cases: &[Case],
    rules: &Rules,
    jobs: Option<NonZero<usize>>,
) -> Result<Vec<Scorecard>> {
    let mut tasks = Vec::new();
    for submission in submissions {
        let findings = vec![OnceLock::new(); cases.len()];
        let next_case = AtomicUsize::new(0);
        tasks.push(Task { submission, build: OnceLock::new(), next_case, findings });
    }
    let progress = batch::progress_bar(tasks.len() * cases.len());
    let work = Work { cases, rules, progress, is_abandoned: AtomicBool::new(false) };
    let scorecards = work.run(&tasks, jobs);
    work.progress.finish_and_clear();
    scorecards
}

impl Work<'_> {
    fn run(&self, tasks: &[Task], jobs: Option<NonZero<usize>>) -> Result<Vec<Scorecard>> {
        if self.rules.build.is_some() {
            self.progress.set_message("building");
        }
        for result in
            batch::on_workers(tasks, jobs, |task| self.unless_abandoned(task, Self::build))
        {
            result?;
        }

        self.progress.set_message("");
        let mut shifts = Vec::new();
        for _ in 0..batch::worker_count(jobs).min(self.cases.len()) {
            shifts.extend(tasks);
        }
        for result in
            batch::on_workers(&shifts, jobs, |task| self.unless_abandoned(task, Self::shift))
        {
            result?;
        }

        batch::on_workers(tasks, jobs, |task| self.finish(task)).into_iter().collect()
    }

    fn unless_abandoned(&self, task: &Task, step: fn(&Self, &Task) -> Result<()>) -> Result<()> {
        if self.is_abandoned.load(Ordering::Relaxed) {
            return Ok(());
        }
        let result = step(self, task);
        if result.is_err() {
            self.is_abandoned.store(true, Ordering::Relaxed);
        }
        result
    }

    fn build(&self, task: &Task) -> Result<()> {
        let build = task.submission.build(self.rules)?;
        task.build.get_or_init(|| build);
        Ok(())
    }

    /// Works on a submission until each of its cases has been begun.
    fn shift(&self, task: &Task) -> Result<()> {
        let built = match task.build.wait() {
            Build::Done(built) => built,
            Build::Failed(finding) => return self.take_cases(task, &mut |_| Ok(finding.clone())),
        };
        if task.next_case.load(Ordering::Relaxed) >= self.cases.len() {
            return Ok(());
        }
        match Bench::new(built) {
            Ok(mut bench) => self.take_cases(task, &mut |case| bench.try_case(case, self.rules)),
            Err(error) if built.folder.is_none() => Err(error),
            Err(error) => {
                let finding = submission::cannot_be_copied(&error)?;
                self.take_cases(task, &mut |_| Ok(finding.clone()))
            }
        }
    }

    fn take_cases(
        &self,
        task: &Task,
        judge: &mut dyn FnMut(&Case) -> Result<Finding>,
    ) -> Result<()> {
        while !self.is_abandoned.load(Ordering::Relaxed) {
            let index = task.next_case.fetch_add(1, Ordering::Relaxed);
            let Some(case) = self.cases.get(index) else { break };
            let finding = judge(case)?;
            task.findings[index].get_or_init(|| finding);
            self.progress.inc(1);
        }
        Ok(())
    }

    fn finish(&self, task: &Task) -> Result<Scorecard> {
        let findings: Vec<Finding> = task.findings.iter().map(|each| each.wait().clone()).collect();
        let mut shrunk = None;
        if let Build::Done(built) = task.build.wait()
            && self.rules.explains()
        {
            shrunk = match self.shrink_first_failure(built, &findings) {
                // The verdicts are all in, and Ctrl-C must not cost them.
                Err(_) if interrupt::is_pending() => None,
                result => result?,
            };
        }
        Ok(Scorecard { name: task.submission.name.clone(), findings, shrunk })
    }

    fn shrink_first_failure(&self, built: &Built, findings: &[Finding]) -> Result<Option<Shrunk>> {
        for (case, finding) in self.cases.iter().zip(findings) {
            let has_failed = !finding.has_passed() && finding.verdict != Verdict::BuildFailed;
            if case.origin == Origin::Generator && has_failed {
                self.progress.set_message("shrinking");
                let mut bench = Bench::new(built)?;
                let shrinking = Shrinking { case, finding, rules: self.rules };
                return shrinking.briefly(&mut bench).map(Some);
            }
        }
        Ok(None)
    }
}
