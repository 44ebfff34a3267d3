//! CSV as in RFC 4180: a row for each submission, and a column for each case.

use anyhow::Result;
use csv::{Terminator, WriterBuilder};

use super::Results;
use crate::cli::batch;

pub fn write(results: &Results) -> Result<Vec<u8>> {
    let mut writer = WriterBuilder::new().terminator(Terminator::CRLF).from_writer(Vec::new());
    let mut heading = vec!["submission".to_owned(), "passed".to_owned(), "failed".to_owned()];
    for case in results.cases {
        heading.push(as_text(&case.name));
    }
    writer.write_record(heading)?;

    for scorecard in &results.scorecards {
        let mut row = vec![
            as_text(&scorecard.name),
            scorecard.passed().to_string(),
            scorecard.failed().to_string(),
        ];
        for finding in &scorecard.findings {
            row.push(finding.verdict.name().to_owned());
        }
        writer.write_record(row)?;
    }
    Ok(writer.into_inner()?)
}

/// Puts an apostrophe before what a spreadsheet would take for a formula. Where the decimal mark is
/// a comma, a spreadsheet starts a new cell at each semicolon.
fn as_text(name: &str) -> String {
    let mut pieces = Vec::new();
    for piece in batch::on_one_line(name).split(';') {
        let start = piece.trim_start_matches([' ', '"']);
        let guard = if start.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        pieces.push(format!("{guard}{piece}"));
    }
    pieces.join(";")
}
