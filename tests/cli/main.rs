//! The command line, as a user or a script meets it.

#[cfg(target_os = "linux")]
mod address_space;
mod debug;
mod diff;
mod emit;
mod extents;
#[cfg(unix)]
mod grade;
mod hints;
mod hostile;
mod ifjcode;
mod limits;
mod native;
mod optimiser;
#[cfg(unix)]
mod output_files;
mod passes;
mod places;
mod repl;
mod repl_languages;
mod run;
mod saved_files;
#[cfg(unix)]
mod streams;
mod tac;
#[cfg(unix)]
mod terminal;
mod test;
#[cfg(unix)]
mod transcripts;

use std::path::PathBuf;

use snapbox::cmd::{Command, cargo_bin};
use tempfile::TempDir;

/// A scratch folder to run commands in.
struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `tacvm` with these words, split at spaces.
    fn tacvm(&self, words: &str) -> Command {
        Command::new(cargo_bin!("tacvm")).args(words.split_whitespace()).current_dir(self.0.path())
    }

    /// A shell script, in which `$TACVM` is the binary.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Command {
        let shell = Command::new("sh").args(["-c", script]);
        shell.env("TACVM", cargo_bin!("tacvm")).current_dir(self.0.path())
    }
}
