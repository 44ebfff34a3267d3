//! Keeping a file of the user's, such as a student's own TAC, when a command wants its name.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::Result;
use tacvm::status;

use super::{reason, write};
use crate::cli::Failure;

/// A copy of a file that is about to be replaced.
pub struct Backup {
    pub path: PathBuf,
}

impl Backup {
    /// Copies the file at `path`, unless replacing it with `new_text` loses nothing.
    pub fn unless_needless(path: &Path, new_text: &[u8]) -> Result<Option<Self>> {
        if !path.is_file() {
            return Ok(None);
        }
        let refusal = |error: io::Error| {
            let message =
                format!("cannot keep a copy of the file, so it stays as it is: {}", reason(&error));
            Failure::error(status::UNWRITABLE, path.display(), message)
        };
        let old_text = fs::read(path).map_err(refusal)?;
        if tacvm::is_unedited_build(&old_text) || new_text.starts_with(&old_text) {
            return Ok(None);
        }
        Self::copy(path).map(Some).map_err(refusal)
    }

    /// For when the file was not replaced after all.
    pub fn remove(self) {
        // A spare copy does no harm.
        let _ = fs::remove_file(self.path);
    }

    fn copy(path: &Path) -> io::Result<Self> {
        write::survive_size_limit();
        let backup = Self::claim_name(path)?;
        match fs::copy(path, &backup.path) {
            Ok(_) => Ok(backup),
            Err(error) => {
                backup.remove();
                Err(error)
            }
        }
    }

    /// Creates the first of `NAME.bak`, `NAME.bak2` and so on that does not exist.
    fn claim_name(path: &Path) -> io::Result<Self> {
        let mut number = 1;
        loop {
            let extension = if number == 1 { "bak".to_owned() } else { format!("bak{number}") };
            let candidate = path.with_added_extension(extension);
            match File::create_new(&candidate) {
                Ok(_) => return Ok(Self { path: candidate }),
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
                Err(error) => return Err(error),
            }
        }
    }
}
