//! Sorts all that lies under the paths given into programs, their sidecars, and what is left out.

use std::collections::HashSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::Result;
use tacvm::Language;

use super::{Reason, Skipped, sidecar};
use crate::cli::files;

#[derive(Default)]
pub struct Found {
    /// In the order of the paths given, and under a folder in order of name.
    pub programs: Vec<PathBuf>,
    pub skipped: Vec<Skipped>,
}

/// The files named, and the programs under the folders named. A path that does not exist is an error.
pub fn find_programs(paths: &[PathBuf]) -> Result<Found> {
    let mut found = Found::default();
    for path in paths {
        let metadata = fs::metadata(path).map_err(|error| files::unreadable(path, &error))?;
        if metadata.is_dir() {
            found.add_named_folder(path);
        } else if !metadata.is_file() {
            found.skip(path, Reason::Special);
        } else if is_sidecar_among(path, paths) {
            found.skip(path, Reason::NoProgram);
        } else {
            found.programs.push(path.clone());
        }
    }
    found.claim_sidecars();
    Ok(found)
}

/// The programs in one folder, without those in its subfolders.
pub fn programs_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut programs = entries(folder)?;
    programs.retain(|path| is_program(path) && !is_hidden(path) && path.is_file());
    Ok(programs)
}

impl Found {
    fn add_named_folder(&mut self, folder: &Path) {
        let programs_before = self.programs.len();
        match self.add_folder(folder) {
            Err(error) => self.skip(folder, Reason::unreadable(&error)),
            Ok(()) if self.programs.len() == programs_before => {
                self.skip(folder, Reason::NoPrograms);
            }
            Ok(()) => {}
        }
    }

    fn add_folder(&mut self, folder: &Path) -> io::Result<()> {
        for path in entries(folder)? {
            if let Err(error) = self.add_entry(&path) {
                self.skip(&path, Reason::unreadable(&error));
            }
        }
        Ok(())
    }

    fn add_entry(&mut self, path: &Path) -> io::Result<()> {
        if is_hidden(path) {
            self.skip(path, Reason::Hidden);
            return Ok(());
        }
        if fs::symlink_metadata(path)?.is_dir() {
            return self.add_folder(path);
        }
        match reason_to_skip(path) {
            Some(reason) => self.skip(path, reason),
            None => self.programs.push(path.to_owned()),
        }
        Ok(())
    }

    fn skip(&mut self, path: &Path, reason: Reason) {
        self.skipped.push(Skipped { path: path.to_owned(), reason });
    }

    /// The sidecars of a program that was found are part of its case, and so not left out.
    fn claim_sidecars(&mut self) {
        let mut claimed = HashSet::new();
        for program in &self.programs {
            for extension in sidecar::EXTENSIONS {
                claimed.insert(program.with_extension(extension));
            }
        }
        self.skipped.retain(|skipped| !claimed.contains(&skipped.path));
    }
}

/// Why something other than a folder is no program.
fn reason_to_skip(path: &Path) -> Option<Reason> {
    let Ok(metadata) = fs::metadata(path) else { return Some(Reason::BrokenLink) };
    if metadata.is_dir() {
        Some(Reason::LinkedFolder)
    } else if !metadata.is_file() {
        Some(Reason::Special)
    } else if is_program(path) {
        None
    } else if is_text(path) {
        Some(Reason::PlainText)
    } else if sidecar::is_sidecar(path) {
        Some(Reason::NoProgram)
    } else {
        Some(Reason::UnknownExtension)
    }
}

/// Whether a named file is only a sidecar, as when the shell has expanded `*`. Some courses call
/// their programs `NAME.in`, so that is one only if another file of its name is given too.
fn is_sidecar_among(path: &Path, paths: &[PathBuf]) -> bool {
    if path.extension().is_none_or(|extension| extension != "in") {
        return sidecar::is_sidecar(path);
    }
    paths.iter().any(|other| !sidecar::is_sidecar(other) && other.with_extension("in") == path)
}

fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        paths.push(entry?.path());
    }
    paths.sort();
    Ok(paths)
}

fn is_program(path: &Path) -> bool {
    if is_text(path) {
        return path.with_extension("out").exists() || path.with_extension("expect").exists();
    }
    Language::from_path(path).is_some()
}

fn is_text(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt"))
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}
