//! The view of tokens. It reports lexical errors and no others.

use super::{Format, table};
use crate::compile::Source;
use crate::text::Sources;
use crate::text::diagnostic::{Diagnostics, Report};

pub(super) fn show(source: Source, format: Format) -> Result<(String, Report), Report> {
    let language = source.language();
    let mut sources = Sources::default();
    let source = source.admit_to(&mut sources)?;
    let mut diagnostics = Diagnostics::default();
    let tokens = (language.definition().tokenize)(&source, &mut diagnostics);
    let rows = tokens.iter().map(|token| {
        let (line, column) = source.position(token.span.start);
        [
            line.into(),
            column.into(),
            format!("{:?}", token.kind).to_lowercase().into(),
            source.slice(token.span).into(),
        ]
    });
    Ok((
        table(["line", "column", "kind", "text"], rows.collect(), format),
        diagnostics.into_report(&sources),
    ))
}
