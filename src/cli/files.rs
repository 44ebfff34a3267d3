//! Reading programs, and writing results.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use anyhow::Result;
use tacvm::{Language, MAX_SOURCE_BYTES, Source, status};

use super::Failure;

/// Reads a program from a file, or from stdin for `-`.
pub fn read_source(path: &Path, language: Option<Language>) -> Result<Source> {
    let is_stdin = path == Path::new("-");
    let reader: Box<dyn Read> = if is_stdin {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path).map_err(|error| unreadable(path, &error))?)
    };
    // One byte past the limit is enough to refuse a file, even an endless one.
    let mut bytes = Vec::new();
    reader
        .take(MAX_SOURCE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(path, &error))?;
    let name = if is_stdin { "<stdin>".into() } else { path.to_string_lossy() };
    Ok(Source::from_bytes(&name, bytes, language))
}

/// Writes what was made from the file `source` to `path`, or to stdout for `-`.
pub fn write_result(path: &Path, source: &Path, bytes: &[u8]) -> Result<()> {
    if path == Path::new("-") {
        return print(bytes);
    }
    if path
        .canonicalize()
        .is_ok_and(|path| source.canonicalize().is_ok_and(|source| source == path))
    {
        return Err(Failure::error(
            status::USAGE,
            path.display(),
            "the output would overwrite the program",
        ));
    }
    replace(path, bytes)
}

/// Writes a whole file, or leaves it as it was.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    let replace = || {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return fs::write(path, bytes);
        }
        // A link is followed, and stays a link.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        let mut draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        draft.as_file_mut().write_all(bytes)?;
        existing
            .map_or(Ok(()), |existing| draft.as_file().set_permissions(existing.permissions()))?;
        draft.persist(target).map(drop).map_err(|error| error.error)
    };
    replace().map_err(|error| {
        Failure::error(
            status::UNWRITABLE,
            path.display(),
            format!("cannot write the file: {}", reason(&error)),
        )
    })
}

/// Writes to stdout.
pub fn print(bytes: &[u8]) -> Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush()).map_err(unwritable_stdout)
}

pub fn unreadable(path: &Path, error: &io::Error) -> anyhow::Error {
    Failure::error(
        status::UNREADABLE,
        path.display(),
        format!("cannot read the file: {}", reason(error)),
    )
}

/// A closed pipe means that the reader has seen enough, so it needs no message.
pub fn unwritable_stdout(error: io::Error) -> anyhow::Error {
    let is_quiet = error.kind() == io::ErrorKind::BrokenPipe;
    let message = if is_quiet {
        String::new()
    } else {
        format!("cannot write the output: {}", reason(&error))
    };
    Failure::error(status::UNWRITABLE, "tacvm", message)
}

/// The system's words for an error, without its number.
fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}
