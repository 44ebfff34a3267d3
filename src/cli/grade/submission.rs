//! A student's folder, and the compiler that is built from it.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use anyhow::{Context, Result};
use tacvm::status;

use super::command::CommandLine;
use super::excerpt;
use super::process::{self, Allowance, End};
use super::rules::Rules;
use super::scratch::Scratch;
use super::verdict::{Finding, Verdict};
use crate::cli::messages::Messages;
use crate::cli::{Failure, batch, files};

pub struct Submission {
    pub name: String,
    /// A canonical path. Without one, the compiler runs in an empty folder.
    folder: Option<PathBuf>,
    compiler: CommandLine,
}

pub enum Build {
    Done(Built),
    Failed(Finding),
}

/// A compiler that is ready to run.
pub struct Built {
    pub compiler: CommandLine,
    /// What each scratch folder is a copy of.
    pub folder: Option<PathBuf>,
    /// Where `--build` ran. It is removed when this is dropped.
    _build_folder: Option<Scratch>,
}

/// The submissions that the user has named, or else the one compiler of the current folder.
pub fn all(folders: &[PathBuf], rules: &Rules, messages: Messages) -> Result<Vec<Submission>> {
    if folders.is_empty() {
        return Ok(vec![Submission::of_current_folder(rules)?]);
    }
    let mut submissions = Vec::new();
    for path in folders {
        let folder = path.canonicalize().map_err(|error| files::unreadable(path, &error))?;
        if !folder.is_dir() {
            // A shell's `class/*` takes in the teacher's other files too.
            messages.note(&batch::name(path), "this is not a folder, so it is left out");
            continue;
        }
        let name = name_among(path, &folder, folders);
        let compiler = rules.compiler.clone();
        submissions.push(Submission { name, folder: Some(folder), compiler });
    }
    if submissions.is_empty() {
        return Err(Failure::error(status::UNREADABLE, "tacvm", "no --submission is a folder"));
    }
    Ok(submissions)
}

/// A folder's own name, unless another has it too, as in `class/*/src`.
fn name_among(path: &Path, canonical: &Path, all: &[PathBuf]) -> String {
    let namesakes = all.iter().filter(|other| other.file_name() == path.file_name()).count();
    match path.file_name().or(canonical.file_name()) {
        Some(name) if namesakes == 1 => name.to_string_lossy().into_owned(),
        _ => path.to_string_lossy().into_owned(),
    }
}

impl Submission {
    fn of_current_folder(rules: &Rules) -> Result<Self> {
        let here = env::current_dir().and_then(|here| here.canonicalize());
        let here = here.context("cannot find the current folder")?;
        let name = rules.flags.compiler.clone();
        if rules.build.is_some() {
            return Ok(Self { name, folder: Some(here), compiler: rules.compiler.clone() });
        }
        if !rules.compiler.can_start_in(&here) {
            let message = "there is no such compiler; has it been built?";
            return Err(Failure::error(status::UNREADABLE, rules.compiler.program(), message));
        }
        Ok(Self { name, folder: None, compiler: rules.compiler.found_from(&here) })
    }

    /// Runs `--build`, if there is one, in a copy of the folder.
    pub fn build(&self, rules: &Rules) -> Result<Build> {
        let compiler = self.compiler.clone();
        let Some(command) = &rules.build else {
            return Ok(
                Built { compiler, folder: self.folder.clone(), _build_folder: None }.checked()
            );
        };
        let build_folder = match Scratch::new(self.folder.as_deref()) {
            Ok(build_folder) => build_folder,
            Err(error) => return Ok(Build::Failed(cannot_be_copied(&error)?)),
        };

        let mut process = command.to_process(build_folder.path(), "{}");
        process.stdin(Stdio::null()).env("TMPDIR", build_folder.outside());
        let output = rules.flags.max_output.max(16 << 20);
        let allowance = Allowance { time: rules.flags.build_timeout, output };
        let run = process::run(process, allowance, &|| false)?;
        let trouble = match &run.end {
            End::Exited(0) => {
                let folder = Some(build_folder.path().to_owned());
                return Ok(Built { compiler, folder, _build_folder: Some(build_folder) }.checked());
            }
            End::Exited(status) => &format!("ended with status {status}"),
            End::Crashed(trouble) | End::Stopped(trouble) | End::NotStarted(trouble) => trouble,
        };
        let finding = Finding::new(Verdict::BuildFailed, format!("the build {trouble}"));
        Ok(Build::Failed(finding.showing(&excerpt::of_messages("the build", &run))))
    }
}

impl Built {
    fn checked(self) -> Build {
        match &self.folder {
            Some(folder) if !self.compiler.can_start_in(folder) => {
                let program = batch::on_one_line(self.compiler.program());
                let summary = format!("there is no `{program}` in the folder");
                Build::Failed(Finding::new(Verdict::BuildFailed, summary))
            }
            _ => Build::Done(self),
        }
    }
}

/// The finding for a submission that has an unreadable file, say. The others must still be graded.
pub fn cannot_be_copied(error: &anyhow::Error) -> Result<Finding> {
    process::check_interrupt()?;
    let reason = batch::on_one_line(&format!("{error:#}"));
    Ok(Finding::new(Verdict::BuildFailed, format!("the folder cannot be used: {reason}")))
}
