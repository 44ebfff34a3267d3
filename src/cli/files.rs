//! Reading programs, and writing results.

use std::fs::File;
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
