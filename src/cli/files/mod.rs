//! Reading programs, and writing results.

mod backup;
mod extensions;
mod write;

use std::io;
use std::path::Path;

use anyhow::Result;
use same_file::Handle;
use tacvm::{Language, MAX_SOURCE_BYTES, Source, status};

use super::Failure;
use super::streams::patience::GaveUp;
use super::streams::{Inlet, Stream};

pub use backup::Backup;
pub use extensions::{format_of, names_foreign_format};

/// Whether this is the `-` that stands for stdin or stdout.
pub fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

/// Reads a program from a file, or from stdin for `-`.
pub fn read_source(path: &Path, language: Option<Language>) -> Result<Source> {
    let inlet = if is_dash(path) { Ok(Inlet::Stdin) } else { Inlet::open(path) };
    let inlet = inlet.map_err(|error| unreadable(path, &error))?;
    // One byte past the limit is enough to refuse a file, even an endless one.
    let bytes = inlet.read_whole(MAX_SOURCE_BYTES + 1).map_err(|error| unreadable(path, &error))?;
    let name = if is_dash(path) { "<stdin>".into() } else { path.to_string_lossy() };
    Ok(Source::from_bytes(&name, bytes, language))
}

/// Reads all of a program's input, for several runs to share.
pub fn read_input(path: &Path) -> Result<Vec<u8>> {
    const MOST_BYTES: usize = 64 << 20;

    let inlet = Inlet::open(path).map_err(|error| unreadable(path, &error))?;
    let bytes = inlet.read_whole(MOST_BYTES + 1).map_err(|error| unreadable(path, &error))?;
    if bytes.len() > MOST_BYTES {
        let message = format!("the input is larger than the limit of {} MiB", MOST_BYTES >> 20);
        return Err(Failure::error(status::UNREADABLE, path.display(), message));
    }
    Ok(bytes)
}

/// Fails if writing to `output` would destroy the program that it is made from.
pub fn refuse_to_overwrite(program: &Path, output: &Path) -> Result<()> {
    // Only plain files are opened to be compared: opening a named pipe could block.
    if is_dash(output) || !output.is_file() || !(is_dash(program) || program.is_file()) {
        return Ok(());
    }
    let program_file = if is_dash(program) { Handle::stdin() } else { Handle::from_path(program) };
    if let Ok(program_file) = program_file
        && let Ok(output_file) = Handle::from_path(output)
        && program_file == output_file
    {
        let message = "the output would overwrite the program";
        return Err(Failure::error(status::USAGE, output.display(), message));
    }
    Ok(())
}

/// Writes a command's result to `path`, or to stdout for `-`.
pub fn write_result(path: &Path, bytes: &[u8]) -> Result<()> {
    if is_dash(path) { print(bytes) } else { replace(path, bytes) }
}

/// Writes a whole file, or leaves it as it was.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    write::write(path, bytes).map_err(|error| unwritable(path, &error))
}

/// Writes to stdout.
pub fn print(bytes: &[u8]) -> Result<()> {
    Stream::Stdout.send(bytes).map_err(unwritable_stdout)?;
    Stream::Stdout.drain().map_err(unwritable_stdout)
}

pub fn unreadable(path: &Path, error: &io::Error) -> anyhow::Error {
    if let Some(gave_up) = GaveUp::inside(error) {
        let message = format!("{gave_up} while waiting to read the file");
        return Failure::error(gave_up.status(), path.display(), message);
    }
    let message = format!("cannot read the file: {}", reason(error));
    Failure::error(status::UNREADABLE, path.display(), message)
}

fn unwritable(path: &Path, error: &io::Error) -> anyhow::Error {
    if error.kind() == io::ErrorKind::BrokenPipe {
        return closed_pipe();
    }
    let message = format!("cannot write the file: {}", reason(error));
    Failure::error(status::UNWRITABLE, path.display(), message)
}

pub fn unwritable_stdout(error: io::Error) -> anyhow::Error {
    if let Some(gave_up) = GaveUp::inside(&error) {
        let message = format!("{gave_up} while waiting for the output to be read");
        return Failure::error(gave_up.status(), "tacvm", message);
    }
    if error.kind() == io::ErrorKind::BrokenPipe {
        return closed_pipe();
    }
    let message = format!("cannot write the output: {}", reason(&error));
    Failure::error(status::UNWRITABLE, "tacvm", message)
}

/// A closed pipe means that the reader has seen enough, so it needs no message.
fn closed_pipe() -> anyhow::Error {
    Failure::error(status::UNWRITABLE, "tacvm", "")
}

/// The system's words for an error, without its number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}
