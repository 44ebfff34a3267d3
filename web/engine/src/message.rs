//! A report for the page: as the terminal would show it, and as data for marks in the editor.

use serde_json::{Value, json};
use tacvm::{MessageFormat, Report};

pub fn report(report: &Report) -> Value {
    let mut messages: Vec<Value> = Vec::new();
    for line in report.render(MessageFormat::Json, false).lines() {
        messages.push(serde_json::from_str(line).expect("each line is a message in JSON"));
    }
    json!({ "text": report.render(MessageFormat::Human, false), "messages": messages })
}

pub fn reports(reports: &[Report]) -> Value {
    reports.iter().map(report).collect()
}
