//! The view of tokens. It reports lexical errors and no others.

use super::{Format, table};
use crate::compile::Source;
use crate::text::Sources;
use crate::text::diagnostic::{Diagnostics, Report};
use crate::tools::positions::Positions;

const HEADINGS: &[&str] = &["line", "column", "kind", "text"];

pub(super) fn show(source: Source, format: Format) -> Result<(String, Report), Report> {
    let tokenize = source.language().definition().tokenize;
    let mut sources = Sources::default();
    let source = source.admit_to(&mut sources)?;
    let mut diagnostics = Diagnostics::default();
    let positions = Positions::in_text(&source);
    let mut headings = HEADINGS.to_vec();
    if format == Format::Json {
        headings.push("extent");
    }
    let mut rows = Vec::new();
    for token in tokenize(&source, &mut diagnostics) {
        let (line, column) = positions.of(token.span.start);
        let kind = format!("{:?}", token.kind).to_lowercase();
        let text = source.slice(token.span);
        let mut row = vec![line.into(), column.into(), kind.into(), text.into()];
        if format == Format::Json {
            row.push(positions.extent(Some(token.span)));
        }
        rows.push(row);
    }
    let text = table::write(&headings, rows, format);
    Ok((text, diagnostics.into_report(&sources)))
}
