//! The requests that are answered at once, and leave nothing behind.

use serde_json::{Value, json};
use tacvm::{Encoding, Highlight, Language, MAX_SOURCE_BYTES, Program, Report};

use crate::console::PageConsole;
use crate::document::Document;
use crate::message;
use crate::request::{CompareRequest, TacRequest, ViewRequest, options};

pub fn about() -> Value {
    let mut languages = Vec::new();
    for &language in Language::ALL {
        let extensions: Vec<&str> =
            language.optional_extensions().iter().map(|each| each.name()).collect();
        languages.push(json!({
            "name": language.name(),
            "title": language.title(),
            "file_extension": language.extension(),
            "target": language.target().map(Language::name),
            "extensions": extensions,
        }));
    }
    let encodings: Vec<&str> = Encoding::ALL.iter().map(|encoding| encoding.title()).collect();
    json!({ "languages": languages, "encodings": encodings, "max_source_bytes": MAX_SOURCE_BYTES })
}

pub fn check(document: &Document) -> Value {
    let (Ok(report) | Err(report)) = tacvm::check(document.source());
    message::report(&report)
}

/// Each has `from` and `to` in UTF-16 units, which is how JavaScript counts.
pub fn colours(document: &Document) -> Vec<Value> {
    let mut colours = Vec::new();
    let source = document.source_as_shown();
    // Decoding has dropped something, so the offsets would not fit.
    if source.text().len() != document.text.len() {
        return colours;
    }
    let units_in = |part: Option<&str>| part.unwrap_or_default().encode_utf16().count();
    let mut previous_end = 0;
    let mut to = 0;
    for (range, highlight) in source.highlights() {
        let from = to + units_in(document.text.get(previous_end..range.start));
        previous_end = range.end;
        to = from + units_in(document.text.get(range));
        colours.push(json!({ "from": from, "to": to, "kind": name_of(highlight) }));
    }
    colours
}

fn name_of(highlight: Highlight) -> &'static str {
    match highlight {
        Highlight::Keyword => "keyword",
        Highlight::Number => "number",
        Highlight::String => "string",
        Highlight::Comment => "comment",
        _ => "plain",
    }
}

pub fn view(request: &ViewRequest) -> Value {
    let source = request.document.source();
    let (text, report) = match request.view.of(source, request.format, options(request.optimise)) {
        Ok((text, report)) => (Some(text), report),
        Err(report) => (None, report),
    };
    let status = if report.has_errors() { report.status() } else { 0 };
    json!({ "text": text, "report": message::report(&report), "status": status })
}

pub fn compare(request: CompareRequest) -> Value {
    let launch = request.launch;
    let program = match Program::compile(launch.document.source(), options(launch.optimise)) {
        Ok(program) => program,
        Err(report) => return not_compared("the source has errors", report),
    };
    let code = match Program::compile(request.code.source(), options(launch.optimise)) {
        Ok(code) => code,
        Err(report) => {
            let title = request.code.language.title();
            return not_compared(&format!("the {title} has errors"), report);
        }
    };
    let settings = launch.settings();
    let comparison = program.compare(&code, &mut PageConsole::with_only(launch.input), &settings);
    json!({
        "agrees": comparison.agrees,
        "agrees_but_for_blanks": comparison.agrees_but_for_blanks,
        "summary": comparison.summary,
        "places": message::reports(&comparison.places),
        "warnings": message::reports(&comparison.warnings),
    })
}

fn not_compared(summary: &str, errors: Report) -> Value {
    json!({
        "agrees": false,
        "agrees_but_for_blanks": false,
        "summary": summary,
        "places": message::reports(&[errors]),
        "warnings": [],
    })
}

pub fn run_like_tac(request: TacRequest) -> Value {
    let launch = request.launch;
    let mut settings = launch.settings();
    settings.tac = request.flags;
    let source = launch.document.source();
    let mut console = PageConsole::with_only(launch.input);
    let status =
        tacvm::run_like_tac_0_11(source, options(launch.optimise), &mut console, &settings);
    json!({ "events": console.take_turn().events(), "status": status })
}
