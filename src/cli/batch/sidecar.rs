//! The files that lie beside a program: `NAME.in`, `NAME.out` and `NAME.expect`.

use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use tacvm::Language;

use super::name;
use crate::cli::files;

pub const EXTENSIONS: [&str; 3] = ["in", "out", "expect"];

pub fn is_sidecar(path: &Path) -> bool {
    EXTENSIONS.iter().any(|&extension| path.extension() == Some(extension.as_ref()))
}

/// The path, if there is a file there. A broken link must not pass for an absent file, and a named
/// pipe would block whoever opens it, so both are errors.
pub fn existing(path: PathBuf) -> Result<Option<PathBuf>> {
    match fs::metadata(&path) {
        Ok(metadata) if metadata.is_file() || is_null_device(&path) => Ok(Some(path)),
        Ok(_) => bail!("{} is not a regular file", name(&path)),
        Err(_) if path.is_symlink() => bail!("{} is a link that leads nowhere", name(&path)),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => bail!("cannot read {}: {}", name(&path), error.kind()),
    }
}

fn is_null_device(path: &Path) -> bool {
    path.canonicalize().is_ok_and(|target| target == Path::new("/dev/null"))
}

/// A note for a failure, if the input has carriage returns that the program sees.
pub fn note_on_carriage_returns(
    program: &Path,
    language: Option<Language>,
    input: &Path,
) -> Option<String> {
    let text = opening_of(input)?;
    if !text.contains('\r') {
        return None;
    }
    // The last CR may be half of a CRLF that the opening has cut in two.
    let without_pairs = text.replace("\r\n", "\n");
    let has_lone_return = without_pairs.trim_end_matches('\r').contains('\r');
    let calls_reads = opening_of(program)?.contains("reads");
    let source = files::read_source(program, language).ok()?;
    let effect = match source.language() {
        Language::Ifj22 if has_lone_return => "IFJ22 keeps: only LF ends a line",
        Language::Ifj22 if calls_reads => "IFJ22 keeps: `reads` returns them as part of each line",
        Language::Snupl if has_lone_return => "SnuPL keeps: a CR does not end a `ReadInt`",
        _ => return None,
    };
    Some(format!("note: {} has carriage returns (CR), which {effect}", name(input)))
}

/// The start of a regular file. Anything else cannot be read a second time.
fn opening_of(path: &Path) -> Option<String> {
    const MOST_BYTES: u64 = 1 << 20;
    if !path.is_file() {
        return None;
    }
    let mut bytes = Vec::new();
    let file = File::open(path).ok()?;
    file.take(MOST_BYTES).read_to_end(&mut bytes).ok()?;
    Some(tacvm::decode_text(bytes))
}
