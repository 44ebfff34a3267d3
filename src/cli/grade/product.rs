//! Finds what a compiler has made of a source, wherever it has put it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use tacvm::{Language, MAX_SOURCE_BYTES, Source};

use super::case::{Case, Kind};
use super::scratch::Written;
use crate::cli::batch;
use crate::cli::batch::product::{Product, format_for};

/// The name, without its extension, under which a compiler gets each source. Real compilers cut a
/// path at its first dot, and keep it in a few dozen bytes.
pub const SOURCE_STEM: &str = "case";

/// TAC or IFJcode that a compiler wrote.
pub struct Code {
    pub source: Source,
    /// Its path in the scratch folder; `None` if it was on stdout.
    pub path: Option<PathBuf>,
}

/// How likely a file is to be the product. The first field that differs decides.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Likelihood {
    /// A compiler may put its product together from pieces, which lack the heading.
    opens_as_code: bool,
    is_named_as_code: bool,
    is_named_after_source: bool,
    modified: SystemTime,
    length: usize,
    /// This settles a tie in the same way each time.
    path: PathBuf,
}

/// The code that was made of a case's source: a file that was written, or else stdout.
pub fn find(folder: &Path, written: &[Written], stdout: &[u8], case: &Case) -> Option<Code> {
    let language = case.language();
    let printed_format = format_by_opening(stdout);
    let mut best: Option<(Likelihood, Source)> = None;
    for file in written {
        let Some(bytes) = read(&folder.join(&file.path)) else { continue };
        let format = format_by_opening(&bytes);
        let likelihood = Likelihood {
            opens_as_code: format.is_some(),
            is_named_as_code: is_named_as_code(&file.path),
            is_named_after_source: file.path.file_stem() == Some(SOURCE_STEM.as_ref()),
            modified: file.modified,
            length: bytes.len(),
            path: file.path.clone(),
        };
        let may_be_code = match printed_format {
            None => likelihood.opens_as_code || likelihood.is_named_as_code,
            // The IFJ course takes stdout, so a file is most likely a temporary one.
            Some(Language::Ifjcode) => likelihood.opens_as_code && likelihood.is_named_as_code,
            Some(_) => likelihood.opens_as_code,
        };
        let is_likelier = best.as_ref().is_none_or(|(so_far, _)| likelihood > *so_far);
        if may_be_code && is_likelier {
            let format = format.unwrap_or(format_for(language));
            if let Some(source) = unless_empty(&batch::name(&file.path), bytes, format, case) {
                best = Some((likelihood, source));
            }
        }
    }
    if let Some((likelihood, source)) = best {
        return Some(Code { source, path: Some(likelihood.path) });
    }

    // In that course a compiler prints nothing but its code, so anything else is bad code.
    let by_course = (language == Language::Ifj22).then_some(Language::Ifjcode);
    let format = printed_format.or(by_course)?;
    Some(Code { source: unless_empty("<stdout>", stdout.to_vec(), format, case)?, path: None })
}

pub fn is_named_as_code(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    extension == "tac" || extension == "code" || extension.starts_with("ifjcode")
}

/// One byte past the limit is enough for the loader to refuse it.
fn read(path: &Path) -> Option<Vec<u8>> {
    let file = File::open(path).ok()?;
    let mut bytes = Vec::with_capacity(8 << 10);
    file.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

/// The format of a text that opens as TAC or IFJcode does.
pub fn format_by_opening(bytes: &[u8]) -> Option<Language> {
    const OPENING: usize = 64 << 10;
    let opening = &bytes[..bytes.len().min(OPENING)];
    let language = Source::from_bytes("", opening.to_vec(), None).language();
    if language.target().is_none() { Some(language) } else { None }
}

/// A compiler that gives up often leaves a file with headings and no instruction. That is code
/// only for a program with nothing to do.
fn unless_empty(name: &str, bytes: Vec<u8>, format: Language, case: &Case) -> Option<Source> {
    if bytes.trim_ascii().is_empty() {
        return None;
    }
    let product = Product::of(Source::from_bytes(name, bytes, Some(format)));
    let needs_no_code = case.right.kind == Kind::Finishes && case.right.output.is_empty();
    // A file that is binary or too large has no text either, and the loader says what it is.
    let is_refused = product.source.text().is_empty();
    if product.has_code || needs_no_code || is_refused { Some(product.source) } else { None }
}
