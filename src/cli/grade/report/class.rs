//! The table for a class: a row for each submission, and a column for each way of failing.

use std::collections::BTreeSet;

use unicode_width::UnicodeWidthStr;

use super::Results;
use crate::cli::batch;
use crate::cli::grade::verdict::Verdict;

pub fn write(results: &Results) -> String {
    let mut verdicts = BTreeSet::new();
    for scorecard in &results.scorecards {
        verdicts.extend(scorecard.findings.iter().map(|finding| finding.verdict));
    }
    verdicts.remove(&Verdict::Pass);

    let mut heading = vec!["submission".to_owned(), "passed".to_owned()];
    heading.extend(verdicts.iter().map(|verdict| verdict.name().to_owned()));
    let mut rows = vec![heading];
    for scorecard in &results.scorecards {
        let score = format!("{}/{}", scorecard.passed(), scorecard.findings.len());
        let mut row = vec![batch::on_one_line(&scorecard.name), score];
        for &verdict in &verdicts {
            let count = scorecard.count(verdict);
            row.push(if count == 0 { "-".to_owned() } else { count.to_string() });
        }
        rows.push(row);
    }

    let mut text = aligned(&rows) + "\n";
    for scorecard in &results.scorecards {
        let mut findings = scorecard.findings.iter();
        if let Some(finding) = findings.find(|finding| finding.verdict == Verdict::BuildFailed) {
            text += &format!("{}: {}\n", batch::on_one_line(&scorecard.name), finding.summary);
        }
        if results.only_rejects(scorecard) {
            let name = batch::on_one_line(&scorecard.name);
            text +=
                &format!("{name}: it passes only by rejecting programs, and has compiled none\n");
        }
    }
    text + &batch::list_skipped(results.skipped) + &results.tally().closing_line()
}

/// Names stand to the left, and numbers to the right.
fn aligned(rows: &[Vec<String>]) -> String {
    let mut widths = vec![0; rows[0].len()];
    for row in rows {
        for (column, cell) in row.iter().enumerate() {
            widths[column] = cell.width().max(widths[column]);
        }
    }
    let mut text = String::new();
    for row in rows {
        for (column, cell) in row.iter().enumerate() {
            let padding = " ".repeat(widths[column] - cell.width());
            if column == 0 {
                text += &format!("{cell}{padding}");
            } else {
                text += &format!("  {padding}{cell}");
            }
        }
        text.push('\n');
    }
    text
}
