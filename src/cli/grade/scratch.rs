//! The folder in which a compiler runs. It is put back as it was after each case, so that a file
//! is the compiler's product only if the compiler has just written it.
//!
//! A fresh copy for each case would cost more than most compilers take. So the folder remembers
//! the size and time of each file, and undoes only what has changed.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result};
use rustc_hash::FxHashMap;
use tempfile::TempDir;

use super::{copy, product};

/// Some compilers write their temporary files here, and crash if it is missing.
const EXPECTED_FOLDER: &str = "tests";

pub struct Scratch {
    /// It holds the working folder, so that even `..` is the compiler's own.
    parent: TempDir,
    folder: PathBuf,
    /// What it is a copy of.
    original: Option<PathBuf>,
    /// All that it holds between cases, by the path inside it.
    contents: Contents,
}

type Contents = FxHashMap<PathBuf, Entry>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    Folder,
    File {
        length: u64,
        modified: SystemTime,
    },
    /// A link, a pipe or the like.
    Other,
}

/// A file that was made or changed.
pub struct Written {
    /// Its path inside the folder.
    pub path: PathBuf,
    pub length: u64,
    pub modified: SystemTime,
}

/// How the folder stands after a process has run in it.
pub struct Survey(Contents);

impl Scratch {
    /// A copy of a folder, whose path is canonical, or else an empty one.
    pub fn new(original: Option<&Path>) -> Result<Self> {
        let parent = tempfile::Builder::new().prefix(copy::TEMPORARY_PREFIX).tempdir();
        let parent = parent.context("cannot make a temporary folder")?;
        let folder = parent.path().canonicalize()?.join("work");
        fs::create_dir(&folder)?;
        if let Some(original) = original {
            copy::copy_folder(original, &folder)?;
        }
        // This fails if the submission has its own.
        let _ = fs::create_dir(folder.join(EXPECTED_FOLDER));

        let original = original.map(Path::to_owned);
        let mut scratch = Self { parent, folder, original, contents: Contents::default() };
        for path in scratch.survey().0.into_keys() {
            scratch.remember(path)?;
        }
        Ok(scratch)
    }

    pub fn path(&self) -> &Path {
        &self.folder
    }

    /// A place beside the folder, for files that are not the compiler's.
    pub fn outside(&self) -> &Path {
        self.parent.path()
    }

    pub fn survey(&self) -> Survey {
        let mut contents = Contents::default();
        contents.reserve(self.contents.len());
        let mut folders = vec![PathBuf::new()];
        while let Some(folder) = folders.pop() {
            // What cannot be read counts as gone.
            let Ok(entries) = fs::read_dir(self.folder.join(&folder)) else { continue };
            for entry in entries.flatten() {
                let Ok(metadata) = entry.metadata() else { continue };
                let path = folder.join(entry.file_name());
                if metadata.is_dir() {
                    folders.push(path.clone());
                }
                contents.insert(path, Entry::of(&metadata));
            }
        }
        Survey(contents)
    }

    pub fn written(&self, survey: &Survey) -> Vec<Written> {
        let mut written = Vec::new();
        for (path, entry) in &survey.0 {
            if let Entry::File { length, modified } = *entry
                && self.contents.get(path) != Some(entry)
            {
                written.push(Written { path: path.clone(), length, modified });
            }
        }
        written
    }

    /// Whether its files have grown by more than any product needs.
    pub fn is_flooded(&self) -> bool {
        const MOST_GROWTH: u64 = 256 << 20;
        total_length(&self.survey().0) > total_length(&self.contents).saturating_add(MOST_GROWTH)
    }

    /// Undoes all the changes that the survey has found.
    pub fn reset(&mut self, survey: &Survey) -> Result<()> {
        if self.undo(survey).is_err() {
            *self = Self::new(self.original.as_deref())?;
        }
        Ok(())
    }

    fn undo(&mut self, survey: &Survey) -> io::Result<()> {
        // In this order a folder comes before what it holds.
        let mut unwanted = differing(&survey.0, &self.contents);
        unwanted.sort();
        for path in unwanted.iter().rev() {
            match survey.0[path] {
                Entry::Folder => fs::remove_dir(self.folder.join(path))?,
                _ => fs::remove_file(self.folder.join(path))?,
            }
        }

        let mut missing = differing(&self.contents, &survey.0);
        missing.sort();
        for path in missing {
            let original = self.original.as_ref().ok_or(io::ErrorKind::NotFound)?;
            copy::copy_entry(original, &self.folder, &path)?;
            self.remember(path)?;
        }
        // A compiler may have removed the folder itself.
        fs::metadata(&self.folder)?;
        Ok(())
    }

    fn remember(&mut self, path: PathBuf) -> io::Result<()> {
        let full_path = self.folder.join(&path);
        let mut metadata = fs::symlink_metadata(&full_path)?;
        // A file's time may be too coarse to show that it was written again at once.
        if metadata.is_file() && product::is_named_as_code(&path) {
            File::options().write(true).open(&full_path)?.set_modified(SystemTime::UNIX_EPOCH)?;
            metadata = fs::symlink_metadata(&full_path)?;
        }
        self.contents.insert(path, Entry::of(&metadata));
        Ok(())
    }
}

impl Entry {
    fn of(metadata: &fs::Metadata) -> Self {
        if metadata.is_dir() {
            return Self::Folder;
        }
        if !metadata.is_file() {
            return Self::Other;
        }
        let modified = metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH);
        Self::File { length: metadata.len(), modified }
    }
}

/// The paths that `other` lacks, or has with another entry.
fn differing(contents: &Contents, other: &Contents) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for (path, entry) in contents {
        if other.get(path) != Some(entry) {
            paths.push(path.clone());
        }
    }
    paths
}

fn total_length(contents: &Contents) -> u64 {
    let mut total: u64 = 0;
    for entry in contents.values() {
        if let Entry::File { length, .. } = entry {
            total = total.saturating_add(*length);
        }
    }
    total
}
