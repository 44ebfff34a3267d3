//! The view of tokens. It reports lexical errors and no others.

use super::{Format, table};
use crate::compile::Source;
use crate::text::Sources;
use crate::text::diagnostic::{Diagnostics, Report};

const HEADINGS: &[&str] = &["line", "column", "kind", "text"];

pub(super) fn show(source: Source, format: Format) -> Result<(String, Report), Report> {
    let tokenize = source.language().definition().tokenize;
    let mut sources = Sources::default();
    let source = source.admit_to(&mut sources)?;
    let mut diagnostics = Diagnostics::default();
    let mut rows = Vec::new();
    for token in tokenize(&source, &mut diagnostics) {
        let (line, column) = source.position(token.span.start);
        let kind = format!("{:?}", token.kind).to_lowercase();
        let text = source.slice(token.span);
        rows.push(vec![line.into(), column.into(), kind.into(), text.into()]);
    }
    let text = table::write(HEADINGS, rows, format);
    Ok((text, diagnostics.into_report(&sources)))
}
