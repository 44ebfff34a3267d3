//! Messages as JSON, for editors and graders. A field that has no value is `null`, not absent.
//! Only a lexical or a syntax error has the field `stage`.

use serde_json::{Value, json};
use tacvm_vm::Span;

use super::{Diagnostic, Stage, TraceLine};
use crate::text::Sources;

pub(super) fn render(sources: &Sources, diagnostic: &Diagnostic) -> String {
    let severity = diagnostic.severity.to_string();
    let mut object = json!({ "severity": severity, "message": diagnostic.message });
    add_place(&mut object, sources, diagnostic.span);
    object["label"] = json!(diagnostic.label);
    object["hint"] = json!(diagnostic.hint);
    match diagnostic.stage {
        Some(Stage::Lexical) => object["stage"] = json!("lexical"),
        Some(Stage::Syntax) => object["stage"] = json!("syntax"),
        None => {}
    }

    let mut related = Vec::new();
    for (span, label) in &diagnostic.related {
        let mut place = json!({ "label": label });
        add_place(&mut place, sources, Some(*span));
        related.push(place);
    }
    object["related"] = Value::Array(related);
    object["trace"] = diagnostic.trace.iter().map(|line| trace_line(sources, line)).collect();
    object.to_string()
}

pub(super) fn omission_note(message: &str, file: &str, omitted: usize) -> String {
    json!({ "severity": "note", "message": message, "file": file, "omitted": omitted }).to_string()
}

fn trace_line(sources: &Sources, line: &TraceLine) -> Value {
    match line {
        TraceLine::Call { function, span } => {
            let mut call = json!({ "function": function });
            add_place(&mut call, sources, Some(*span));
            call
        }
        TraceLine::Repeated { calls, times } => json!({ "repeated_calls": calls, "times": times }),
        TraceLine::Omitted { calls } => json!({ "omitted_calls": calls }),
    }
}

fn add_place(object: &mut Value, sources: &Sources, span: Option<Span>) {
    object["file"] = json!(sources.name(span));
    let Some(span) = span else {
        for field in ["line", "column", "end_line", "end_column"] {
            object[field] = Value::Null;
        }
        return;
    };
    let source = sources.of(Some(span));
    let (line, column) = source.position(span.start);
    object["line"] = json!(line);
    object["column"] = json!(column);
    let (end_line, end_column) = source.position(span.end);
    object["end_line"] = json!(end_line);
    object["end_column"] = json!(end_column);
}
