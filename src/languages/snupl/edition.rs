//! Tells SnuPL/1 from SnuPL/2, whose files have the same extension.

use super::Rule;
use crate::syntax;
use crate::text::SourceText;

pub(super) const SUGGESTION: &str = "if this is SnuPL/2, pass `--lang snupl2`";

/// The same text, to be read as SnuPL/2.
pub(super) fn as_snupl2(source: &SourceText) -> SourceText {
    let mut copy = source.clone();
    copy.variant.is_successor = true;
    copy
}

/// The hint for a text whose first syntax error as SnuPL/1 is none in SnuPL/2.
pub(super) fn suggestion(source: &SourceText) -> Option<String> {
    if source.variant.is_successor {
        return None;
    }
    let own_error = syntax::first_error(source, Rule::program)?;
    let gets_further = match syntax::first_error(&as_snupl2(source), Rule::program) {
        Some(error) => source.line(error.start) > source.line(own_error.start),
        None => true,
    };
    if gets_further { Some(SUGGESTION.to_owned()) } else { None }
}
