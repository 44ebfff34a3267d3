//! What `test`, `diff` and `grade` share: finding many programs, reading their cases, working
//! through them in parallel, and accounting for every file. It knows nothing of how any of the
//! commands judges a program.

pub mod case;
pub mod expectations;
mod find;
mod parallel;
pub mod pipes;
pub mod product;
pub mod saved_output;
pub mod sidecar;
mod skipped;

use std::path::{Path, PathBuf};
use std::time::Duration;

use tacvm::{Settings, status};

use super::Failure;

pub use find::{Found, find_programs, programs_in};
pub use parallel::{in_parallel, on_workers, progress_bar, worker_count};
pub use skipped::{Reason, Skipped, list_skipped};

/// The note for a failure that `--ignore-blanks` would pass.
pub const ONLY_BLANKS_DIFFER: &str =
    "note: only trailing blanks or line ends differ, so it would pass with `--ignore-blanks`";

/// The settings for programs that nobody is watching: an endless one costs ten seconds.
pub fn unattended() -> Settings {
    let mut settings = Settings::default();
    settings.jit = super::arguments::default_jit();
    settings.limits.time = Some(Duration::from_secs(10));
    settings.limits.memory = 512 << 20;
    settings
}

/// How a whole run went.
pub struct Tally<'a> {
    pub passed: usize,
    pub failed: usize,
    pub skipped: &'a [Skipped],
}

impl Tally<'_> {
    pub fn closing_line(&self) -> String {
        let mut line = format!("{} passed, {} failed", self.passed, self.failed);
        if !self.skipped.is_empty() {
            line += &format!(", {} skipped", self.skipped.len());
        }
        line + "\n"
    }

    pub fn status(&self) -> u8 {
        if self.failed > 0 {
            return status::MISMATCH;
        }
        // A folder that could not be read may hold failures, so the run is no success.
        if self.skipped.iter().any(|skipped| matches!(skipped.reason, Reason::Unreadable(_))) {
            return status::UNREADABLE;
        }
        0
    }
}

/// The error for a run that has nothing to judge. It lists what was left out.
pub fn nothing_found(root: &Path, message: &str, skipped: &[Skipped]) -> anyhow::Error {
    let mut others = skipped.to_vec();
    others.retain(|skipped| skipped.path != root || skipped.reason != Reason::NoPrograms);
    let text = format!("{message}\n{}", list_skipped(&others));
    Failure::error(status::UNREADABLE, root.display(), text.trim_end())
}

/// A path for a report.
pub fn name(path: &Path) -> String {
    on_one_line(&path.to_string_lossy())
}

/// Escapes control characters, so that a student's text cannot forge a line of a report.
pub fn on_one_line(text: &str) -> String {
    let mut line = String::new();
    for character in text.chars() {
        if character.is_control() {
            line.extend(character.escape_default());
        } else {
            line.push(character);
        }
    }
    line
}

/// The folder that holds a file.
pub fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

/// A name for a file that is the same by whichever path its folder was reached.
pub fn full_name(path: &Path) -> PathBuf {
    match (folder_of(path).canonicalize(), path.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => path.to_owned(),
    }
}
