//! Writes rows of cells as aligned text, or as JSON.

use serde_json::{Map, Value};

use super::{Format, escape};

/// No column is padded past this, so that one very long cell does not push every row aside.
const WIDEST: usize = 40;

pub(super) type Row = Vec<Value>;

pub(super) fn write(headings: &[&str], rows: Vec<Row>, format: Format) -> String {
    if format == Format::Json { json(headings, rows) } else { aligned(headings, rows) }
}

/// An array with an object on each line. The keys are the headings.
fn json(headings: &[&str], rows: Vec<Row>) -> String {
    json_array(rows.into_iter().map(|row| {
        let mut object = Map::new();
        for (&heading, cell) in headings.iter().zip(row) {
            object.insert(heading.to_owned(), cell);
        }
        Value::Object(object)
    }))
}

/// An array with an element on each line. They come one at a time, as all at once would be large.
pub(super) fn json_array(elements: impl Iterator<Item = Value>) -> String {
    let mut lines = Vec::new();
    for element in elements {
        lines.push(format!("\n  {element}"));
    }
    format!("[{}\n]\n", lines.join(","))
}

fn aligned(headings: &[&str], rows: Vec<Row>) -> String {
    let mut lines: Vec<Vec<String>> = Vec::new();
    lines.push(headings.iter().map(|&heading| heading.to_owned()).collect());
    for row in rows {
        lines.push(row.iter().map(cell_text).collect());
    }

    let mut widths = vec![0; headings.len()];
    for cells in &lines {
        for (column, cell) in cells.iter().enumerate() {
            let width = cell.chars().count().min(WIDEST);
            widths[column] = widths[column].max(width);
        }
    }

    let mut text = String::new();
    for cells in &lines {
        let mut line = String::new();
        for (cell, &width) in cells.iter().zip(&widths) {
            line += &format!("{cell:width$}  ");
        }
        text += line.trim_end();
        text.push('\n');
    }
    text
}

fn cell_text(cell: &Value) -> String {
    match cell {
        Value::String(text) => escape::one_line(text),
        Value::Null => "-".to_owned(),
        other => other.to_string(),
    }
}
