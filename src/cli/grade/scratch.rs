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

use super::journal::Journal;
use super::{copy, product};

/// Some compilers write their temporary files here, and crash if it is missing.
const EXPECTED_FOLDER: &str = "tests";
/// Closing a journal takes milliseconds, so it does not pay for a small folder.
const LEAST_FOR_JOURNAL: usize = 100;

pub struct Scratch {
    /// It comes first so that it is closed before the folder is removed.
    journal: Option<Journal>,
    /// It holds the working folder, so that even `..` is the compiler's own.
    parent: TempDir,
    folder: PathBuf,
    /// What it is a copy of.
    original: Option<PathBuf>,
    /// All that it holds between cases.
    contents: Contents,
}

/// Every path here is one inside the folder.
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

/// How the folder differs from what it holds between cases. A file that was changed is in both.
#[derive(Default)]
pub struct Changes {
    added: Contents,
    lost: Vec<PathBuf>,
}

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
        let contents = Contents::default();
        let mut scratch = Self { journal: None, parent, folder, original, contents };
        scratch.contents = scratch.look_under(Path::new(""));
        let paths: Vec<PathBuf> = scratch.contents.keys().cloned().collect();
        for path in paths.into_iter().filter(|path| product::is_named_as_code(path)) {
            scratch.remember(path)?;
        }
        scratch.journal = scratch.begin_journal();
        Ok(scratch)
    }

    fn begin_journal(&self) -> Option<Journal> {
        if self.contents.len() < LEAST_FOR_JOURNAL {
            return None;
        }
        let mut folders = vec![Path::new("")];
        for (path, entry) in &self.contents {
            if *entry == Entry::Folder {
                folders.push(path);
            }
        }
        Journal::begin(&self.folder, &folders)
    }

    pub fn path(&self) -> &Path {
        &self.folder
    }

    /// A place beside the folder, for files that are not the compiler's.
    pub fn outside(&self) -> &Path {
        self.parent.path()
    }

    /// Whether its files have grown by more than any product needs.
    pub fn is_flooded(&self) -> bool {
        const MOST_GROWTH: u64 = 256 << 20;
        let now = total_length(&self.look_under(Path::new("")));
        now > total_length(&self.contents).saturating_add(MOST_GROWTH)
    }

    /// What has changed, when `earlier` had been found already and is not yet undone.
    pub fn changes(&mut self, earlier: Changes) -> Changes {
        let Some(mut touched) = self.journal.as_mut().and_then(Journal::take_paths) else {
            self.journal = None;
            return self.compare(self.look_under(Path::new("")), self.contents.keys());
        };
        touched.extend(earlier.added.into_keys());
        touched.extend(earlier.lost);
        touched.sort();
        touched.dedup();

        let mut found = Contents::default();
        for path in &touched {
            let Ok(metadata) = fs::symlink_metadata(self.folder.join(path)) else { continue };
            found.insert(path.clone(), Entry::of(&metadata));
            if metadata.is_dir() {
                found.extend(self.look_under(path));
            }
        }
        self.compare(found, touched.iter())
    }

    /// `found` must have each of the paths `looked_for` that is still there.
    fn compare<'p>(
        &self,
        mut found: Contents,
        looked_for: impl Iterator<Item = &'p PathBuf>,
    ) -> Changes {
        let mut lost = Vec::new();
        for path in looked_for {
            if self.contents.get(path).is_some_and(|entry| found.get(path) != Some(entry)) {
                lost.push(path.clone());
            }
        }
        found.retain(|path, entry| self.contents.get(path) != Some(entry));
        Changes { added: found, lost }
    }

    /// All that lies under a folder. What cannot be read counts as gone.
    fn look_under(&self, top: &Path) -> Contents {
        let mut contents = Contents::default();
        let mut folders = vec![top.to_owned()];
        while let Some(folder) = folders.pop() {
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
        contents
    }

    /// Puts the folder back as it was.
    pub fn reset(&mut self, changes: Changes) -> Result<()> {
        if self.undo(changes).is_err() {
            *self = Self::new(self.original.as_deref())?;
        }
        Ok(())
    }

    fn undo(&mut self, changes: Changes) -> io::Result<()> {
        let Changes { added, mut lost } = changes;
        // When paths are sorted, a folder comes before what it holds.
        let mut unwanted: Vec<&PathBuf> = added.keys().collect();
        unwanted.sort();
        for path in unwanted.into_iter().rev() {
            match added[path] {
                Entry::Folder => fs::remove_dir(self.folder.join(path))?,
                _ => fs::remove_file(self.folder.join(path))?,
            }
        }

        lost.sort();
        for path in lost {
            let original = self.original.as_ref().ok_or(io::ErrorKind::NotFound)?;
            copy::copy_entry(original, &self.folder, &path)?;
            self.remember(path)?;
        }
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

impl Changes {
    pub fn written(&self) -> Vec<Written> {
        let mut written = Vec::new();
        for (path, entry) in &self.added {
            if let Entry::File { length, modified } = *entry {
                written.push(Written { path: path.clone(), length, modified });
            }
        }
        written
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

fn total_length(contents: &Contents) -> u64 {
    let mut total: u64 = 0;
    for entry in contents.values() {
        if let Entry::File { length, .. } = entry {
            total = total.saturating_add(*length);
        }
    }
    total
}
