//! Copies a submission, so that nothing done in the copy reaches the original.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::Path;

use anyhow::{Context, Result};
use walkdir::{DirEntry, WalkDir};

use super::process;
use crate::cli::batch;

/// How the names of our own temporary folders begin.
pub const TEMPORARY_PREFIX: &str = "tacvm-grade-";

/// Fills the empty folder `copy`. `original` must be a canonical path.
pub fn copy_folder(original: &Path, copy: &Path) -> Result<()> {
    let entries = WalkDir::new(original).min_depth(1).into_iter();
    for entry in entries.filter_entry(is_wanted) {
        process::check_interrupt()?;
        let entry = entry.map_err(io::Error::from).context("cannot read all of it")?;
        let inner_path = entry.path().strip_prefix(original)?;
        copy_entry(original, copy, inner_path)
            .with_context(|| format!("cannot copy {}", batch::name(inner_path)))?;
    }
    Ok(())
}

/// A repository's history is often most of a folder. And the folder may hold its own copy, if it
/// is the one for temporary files.
fn is_wanted(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    name != ".git" && !name.starts_with(TEMPORARY_PREFIX)
}

/// Copies one file or link, or makes one empty folder. Pipes and the like are left out.
pub fn copy_entry(original: &Path, copy: &Path, inner_path: &Path) -> io::Result<()> {
    let from = original.join(inner_path);
    let to = copy.join(inner_path);
    let metadata = fs::symlink_metadata(&from)?;
    if metadata.is_dir() {
        fs::create_dir(to)
    } else if metadata.is_symlink() {
        copy_link(original, copy, inner_path)
    } else if !metadata.is_file() {
        Ok(())
    } else if is_executable(&metadata) {
        process::between_starts(|| copy_file(&from, &to, &metadata))
    } else {
        copy_file(&from, &to, &metadata)
    }
}

/// The copy keeps the file's time, which is what `make` goes by.
fn copy_file(from: &Path, to: &Path, metadata: &Metadata) -> io::Result<()> {
    let mut file = create_like(to, metadata)?;
    io::copy(&mut File::open(from)?, &mut file)?;
    file.set_modified(metadata.modified()?)
}

/// The copy can be written, even if a teacher keeps the originals read-only.
#[cfg(unix)]
fn create_like(path: &Path, metadata: &Metadata) -> io::Result<File> {
    use std::os::unix::fs::OpenOptionsExt;

    let mode = if is_executable(metadata) { 0o755 } else { 0o644 };
    File::options().write(true).create_new(true).mode(mode).open(path)
}

#[cfg(not(unix))]
fn create_like(path: &Path, _metadata: &Metadata) -> io::Result<File> {
    File::create_new(path)
}

pub fn is_program(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| metadata.is_file() && is_executable(&metadata))
}

#[cfg(unix)]
fn is_executable(metadata: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::mode(metadata) & 0o111 != 0
}

#[cfg(not(unix))]
fn is_executable(_metadata: &Metadata) -> bool {
    false
}

/// A link to a place in the original leads to that place in the copy. A file elsewhere is copied,
/// so that no compiler writes to it, unless it is a program, which may need its neighbours.
#[cfg(unix)]
fn copy_link(original: &Path, copy: &Path, inner_path: &Path) -> io::Result<()> {
    let link = original.join(inner_path);
    let target = match link.canonicalize() {
        Ok(target) => target,
        // The build may yet make what it leads to.
        Err(_) => fs::read_link(&link)?,
    };
    let target = match target.strip_prefix(original) {
        Ok(inner_target) => copy.join(inner_target),
        Err(_) if link.is_file() && !is_program(&link) => {
            return copy_file(&link, &copy.join(inner_path), &fs::metadata(&link)?);
        }
        Err(_) => target,
    };
    std::os::unix::fs::symlink(target, copy.join(inner_path))
}

/// Making a link takes a privilege here, so the file that it leads to is copied.
#[cfg(not(unix))]
fn copy_link(original: &Path, copy: &Path, inner_path: &Path) -> io::Result<()> {
    let link = original.join(inner_path);
    match fs::metadata(&link) {
        Ok(metadata) if metadata.is_file() => copy_file(&link, &copy.join(inner_path), &metadata),
        _ => Ok(()),
    }
}
