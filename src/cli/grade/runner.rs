//! Judges a compiler's product by running it with `--runner`.

use std::env;
use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tacvm::{Language, status};

use super::bench::write_anew;
use super::case::Case;
use super::command::CommandLine;
use super::excerpt;
use super::process::{self, End};
use super::product::{self, SOURCE_STEM};
use super::rules::Rules;
use super::running::{self, Behaviour};
use super::scratch::{Scratch, Written};
use super::verdict::{Finding, Verdict};
use crate::cli::Failure;

pub struct Runner<'a> {
    pub command: &'a CommandLine,
    pub scratch: &'a Scratch,
    /// The files that the command names and that the compiler is known to write.
    pub known_files: &'a [PathBuf],
}

impl Runner<'_> {
    /// The file to run, by its path in the scratch folder. It may be in any format.
    pub fn find_product(
        &self,
        case: &Case,
        written: &[Written],
        stdout: &[u8],
    ) -> Result<Option<PathBuf>> {
        let folder = self.scratch.path();
        let mut candidates: Vec<&Written> = written.iter().filter(|file| file.length > 0).collect();
        if self.runs_product_itself() {
            candidates.retain(|file| self.command.names(&file.path));
        } else if !self.known_files.is_empty() {
            candidates.retain(|file| self.known_files.contains(&file.path));
        }
        // A compiler's last step writes its product.
        let newest = candidates.iter().max_by_key(|file| (file.modified, file.length, &file.path));
        let newest = newest.map(|file| file.path.clone());
        if !self.command.has_placeholder() {
            return Ok(newest);
        }

        match product::find(folder, written, stdout, case) {
            Some(product::Code { path: Some(path), .. }) => return Ok(Some(path)),
            None if newest.is_some() || stdout.trim_ascii().is_empty() => return Ok(newest),
            _ => {}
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
        let mut finding = running::judge_behaviour(case, &behaviour, rules);
        if !finding.has_passed() && rules.explains() {
            finding.detail += &running::show_difference(case, &run.stdout, rules);
            finding.detail += &excerpt::of_stderr("the runner", &run);
        }
        Ok(finding)
    }

    /// Whether the command is like `./a.out`: one relative path, and no script by its name.
    fn runs_product_itself(&self) -> bool {
        let program = Path::new(self.command.program());
        let is_script = program.extension().is_some_and(|name| name == "sh" || name == "py");
        let is_inside = program.is_relative() && !self.command.is_installed();
        is_inside && !is_script && !self.command.has_arguments() && !self.command.has_placeholder()
    }

    /// An interpreter that is not in the scratch folder is looked for in the current one. A product
    /// is not, since the one there is old.
    fn found(&self) -> Result<CommandLine> {
        let command = self.command;
        if self.runs_product_itself() || command.program().contains("{}") {
            return Ok(command.clone());
        }
        let mut found = command.found_from(self.scratch.path());
        if command.has_placeholder() || !command.can_start_in(self.scratch.path()) {
            found = found.found_from(&env::current_dir()?);
        }
        if !found.can_start_in(self.scratch.path()) {
            let message = "there is no such program for --runner";
            return Err(Failure::error(status::UNREADABLE, command.program(), message));
        }
        Ok(found)
    }
}

/// Whether a runner's status tells of a fault.
fn fault_behind(status: i32, case: &Case) -> Option<String> {
    /// Those that the IFJ course gives its code to choose from.
    const OWN_STATUSES: std::ops::RangeInclusive<i32> = 0..=49;

    let is_chosen = match case.language() {
        _ if case.has_course_statuses() => OWN_STATUSES.contains(&status),
        // The course's own compiler leaves the status to chance.
        Language::Snupl => true,
        _ => status == 0 || status == case.right.status,
    };
    if is_chosen { None } else { Some(format!("the runner ended with status {status}")) }
}
