//! `check`: reports on programs, and on folders of them, without running any.

use std::path::Path;

use anyhow::Result;
use tacvm::status;

use super::arguments::{Check, Compile};
use super::batch::{self, Reason};
use super::messages::Messages;
use super::{Failure, files};

/// Checks every program. The status is that of the first failure.
pub fn check(arguments: &Check, messages: Messages) -> Result<u8> {
    let mut checking = Checking { flags: &arguments.compile, messages, first_failure: None };
    for path in &arguments.files {
        let is_folder = !files::is_dash(path) && path.is_dir();
        let result = if is_folder { checking.folder(path) } else { checking.file(path) };
        checking.note(result);
    }
    Ok(checking.first_failure.unwrap_or(0))
}

struct Checking<'a> {
    flags: &'a Compile,
    messages: Messages,
    first_failure: Option<u8>,
}

impl Checking<'_> {
    fn file(&self, file: &Path) -> Result<()> {
        let warnings = tacvm::check(self.flags.read(file)?)?;
        self.messages.report(&warnings);
        Ok(())
    }

    fn folder(&mut self, folder: &Path) -> Result<()> {
        let found = batch::find_programs(&[folder.to_owned()])?;
        if found.programs.is_empty() {
            let message = "there are no programs to check in this folder";
            return Err(batch::nothing_found(folder, message, &found.skipped));
        }
        for program in &found.programs {
            self.note(self.file(program));
        }
        // What could not be read may hold errors, so the check is no success.
        for skipped in &found.skipped {
            if matches!(skipped.reason, Reason::Unreadable(_)) {
                let name = batch::name(&skipped.path);
                self.note(Err(Failure::error(status::UNREADABLE, name, &skipped.reason)));
            }
        }
        Ok(())
    }

    /// Shows a failure, and keeps its status if it is the first.
    fn note(&mut self, result: Result<()>) {
        if let Err(error) = result {
            let status = self.messages.failure(&error);
            self.first_failure = self.first_failure.or(Some(status));
        }
    }
}
