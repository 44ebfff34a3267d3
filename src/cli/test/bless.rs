//! `--bless`: records a run as what is expected, unless that would lose something.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::child::{self, Run};
use super::invocation::Invocation;
use super::judge;
use super::sharing::{Sharing, is_same_file};
use crate::cli::arguments::Test;
use crate::cli::batch::case::Case;
use crate::cli::batch::expectations::Expectations;
use crate::cli::batch::saved_output::output_matches;
use crate::cli::{batch, files};

/// The new contents of a case's files. A file that is right already stays as it was saved.
pub struct Blessing {
    program: PathBuf,
    output: Option<Vec<u8>>,
    expectations: Option<String>,
}

impl Blessing {
    /// Works out what to write, and checks that every program that shares the files agrees.
    pub fn plan(case: &Case, run: Run, arguments: &Test, sharing: &Sharing) -> Result<Self> {
        if !run.has_reached_program {
            bail!("not blessed, as the program itself did not run");
        }
        let mut blessing = Self { program: case.program.clone(), output: None, expectations: None };
        let mut expectations = case.expectations.clone();
        if !judge::unmet_expectations(&expectations, &run).is_empty() {
            update(&mut expectations, &run);
            blessing.expectations = Some(expectations.to_text());
        }
        let strictness = arguments.comparing.strictness();
        if !output_matches(case.expected_output(), &run.output, strictness) {
            blessing.output = Some(run.output);
        }
        blessing.check_targets()?;

        let output = blessing.output.as_deref().unwrap_or(case.expected_output());
        for partner in sharing.partners(&case.program) {
            let name = batch::name(partner);
            let theirs = run_partner(partner, arguments).with_context(|| {
                format!(
                    "not blessed, as {name} shares its expected results and has none to compare"
                )
            })?;
            let shares = |extension| {
                let own = case.program.with_extension(extension);
                is_same_file(&own, &partner.with_extension(extension))
            };
            if shares("out") && !output_matches(output, &theirs.output, strictness) {
                bail!("not blessed, as {name} shares its .out file and disagrees on the output");
            }
            let unmet = judge::unmet_expectations(&expectations, &theirs);
            if shares("expect") && !unmet.is_empty() {
                let unmet = unmet.join(", and ");
                bail!(
                    "not blessed, as {name} shares its .expect file and disagrees: there {unmet}"
                );
            }
        }
        Ok(blessing)
    }

    /// A link may make the `.out` file the case's own input, say, or the null device.
    fn check_targets(&self) -> Result<()> {
        let output = self.program.with_extension("out");
        let expect = self.program.with_extension("expect");
        if self.output.is_some() {
            self.check_target(&output, &expect)?;
        }
        if self.expectations.is_some() {
            self.check_target(&expect, &output)?;
        }
        Ok(())
    }

    fn check_target(&self, target: &Path, other_sidecar: &Path) -> Result<()> {
        let name = batch::name(target);
        if target.exists() && !target.is_file() {
            bail!("not blessed, as {name} is not a regular file");
        }
        for other in [&self.program, &self.program.with_extension("in"), other_sidecar] {
            if is_same_file(target, other) {
                bail!("not blessed, as {name} is the same file as {}", batch::name(other));
            }
        }
        Ok(())
    }

    /// Writes both files, or leaves both as they were.
    pub fn write(&self) -> Result<()> {
        let expect = self.program.with_extension("expect");
        let old_expectations = fs::read(&expect).ok();
        if let Some(text) = &self.expectations {
            files::replace(&expect, text.as_bytes()).context("cannot bless its .expect file")?;
        }
        let Some(output) = &self.output else { return Ok(()) };
        let written = files::replace(&self.program.with_extension("out"), output);
        if written.is_err() && self.expectations.is_some() {
            match old_expectations {
                Some(bytes) => files::replace(&expect, &bytes)?,
                None => fs::remove_file(&expect)?,
            }
        }
        written.context("cannot bless its .out file")
    }
}

/// Changes the expectations that a run does not meet, and keeps the others as they were written.
fn update(expectations: &mut Expectations, run: &Run) {
    if run.status != Some(expectations.status.unwrap_or(0)) {
        expectations.status = run.status.filter(|&status| status != 0);
    }
    let errors = run.stderr.error_lines();
    if !judge::errors_are_listed(&expectations.errors, run) {
        expectations.errors = errors.into_iter().collect();
    }
    // A warning that has moved to another line is still to be checked.
    let warnings = run.stderr.warning_lines();
    if !expectations.warnings.iter().all(|line| warnings.contains(line)) {
        expectations.warnings = warnings.into_iter().collect();
    }
}

fn run_partner(program: &Path, arguments: &Test) -> Result<Run> {
    let case = Case::read(program)?;
    let run = child::run(&case, &Invocation::of(&case, arguments)?)?;
    if let Some(stop) = &run.stopped_by {
        bail!("{stop}");
    }
    Ok(run)
}
