//! Judges a compiler's product by running it with `--runner`.

use std::env;
use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tacvm::{Language, status};

use super::behaviour::{self, Behaviour};
use super::bench::write_anew;
use super::case::Case;
use super::command::CommandLine;
use super::excerpt;
use super::process::{self, End};
use super::product::{self, SOURCE_STEM};
use super::rules::Rules;
use super::scratch::{Scratch, Written};
use super::verdict::{Finding, Verdict};
use crate::cli::Failure;

pub struct Runner<'a> {
    pub command: &'a CommandLine,
    pub scratch: &'a Scratch,
}

impl Runner<'_> {
    /// The file to run, by its path in the scratch folder. It may be in any format.
    pub fn find_product(
        &self,
        case: &Case,
        written: &[Written],
        stdout: &[u8],
    ) -> Result<Option<PathBuf>> {
        if !self.command.has_placeholder() {
            return Ok(newest(written, &self.named_products()));
        }
        let folder = self.scratch.path();
        let Some(code) = product::find(folder, written, stdout, case) else {
            // A file that is named as code, and was not found above, has no code in it.
            let has_empty_code = written.iter().any(|file| product::is_named_as_code(&file.path));
            return Ok(if has_empty_code { None } else { newest(written, &[]) });
        };
        if code.path.is_some() {
            return Ok(code.path);
        }
        let saved = PathBuf::from(format!("{SOURCE_STEM}.stdout"));
        write_anew(&folder.join(&saved), stdout).context("cannot write a temporary file")?;
        Ok(Some(saved))
    }

    pub fn judge(&self, case: &Case, product: &Path, rules: &Rules) -> Result<Finding> {
        let input = self.scratch.outside().join("input");
        write_anew(&input, &case.input).context("cannot write a temporary file")?;
        // With `./` before it, no name can be taken for a flag.
        let product = Path::new(".").join(product);
        let command = self.found()?;
        let mut process = command.to_process(self.scratch.path(), &product.to_string_lossy());
        process.stdin(File::open(&input)?).env("TMPDIR", self.scratch.outside());
        let run = process::run(process, rules.allowance(), &|| self.scratch.is_flooded())?;

        let mut behaviour = Behaviour { output: &run.stdout, status: -1, fault: None };
        match &run.end {
            End::Exited(status) => {
                behaviour.status = *status;
                behaviour.fault = fault_behind(*status, case);
            }
            End::Crashed(trouble) => behaviour.fault = Some(format!("the runner {trouble}")),
            End::Stopped(trouble) => {
                return Ok(Finding::new(Verdict::Timeout, format!("the code {trouble}")));
            }
            End::NotStarted(trouble) => {
                return Ok(Finding::new(Verdict::InvalidCode, format!("the runner {trouble}")));
            }
        }
        let mut finding = behaviour::judge(case, &behaviour, rules);
        if !finding.has_passed() && rules.explains() {
            finding.detail += &behaviour::show_difference(case, &run.stdout, rules);
            finding.detail += &excerpt::of_stderr("the runner", &run);
        }
        Ok(finding)
    }

    /// The files that the command names, short of scripts. One of them must be new, or a log would
    /// let an old `a.out` be run.
    fn named_products(&self) -> Vec<PathBuf> {
        let mut names = self.command.file_names();
        names.retain(|name| !name.extension().is_some_and(|end| end == "sh" || end == "py"));
        names
    }

    /// The command, with its interpreter and script from the scratch folder, or else from the
    /// current one.
    fn found(&self) -> Result<CommandLine> {
        let command = self.command;
        if command.program().contains("{}") {
            return Ok(command.clone());
        }
        let found = command.found_from(self.scratch.path()).found_from(&env::current_dir()?);
        if !found.can_start_in(self.scratch.path()) {
            let message = "there is no such program for --runner";
            return Err(Failure::error(status::UNREADABLE, command.program(), message));
        }
        Ok(found)
    }
}

/// The last file that was written and is not empty: a compiler ends by writing its product. If any
/// names are given, it has one of them.
fn newest(written: &[Written], names: &[PathBuf]) -> Option<PathBuf> {
    let is_wanted = |file: &&Written| names.is_empty() || names.contains(&file.path);
    let candidates = written.iter().filter(|file| file.length > 0).filter(is_wanted);
    let newest = candidates.max_by_key(|file| (file.modified, file.length, &file.path))?;
    Some(newest.path.clone())
}

/// Whether a runner's status tells of a fault.
fn fault_behind(status: i32, case: &Case) -> Option<String> {
    /// Those that the IFJ course gives its code to choose from.
    const OWN_STATUSES: std::ops::RangeInclusive<i32> = 0..=49;

    let is_chosen = match case.language() {
        _ if case.has_course_statuses() => OWN_STATUSES.contains(&status),
        // The course's own compiler leaves the status to chance.
        Language::Snupl => true,
        // So it does in SnuPL/2, unless the module returns one.
        Language::Snupl2 if case.right.status == 0 => true,
        _ => status == 0 || status == case.right.status,
    };
    if is_chosen { None } else { Some(format!("the runner ended with status {status}")) }
}
