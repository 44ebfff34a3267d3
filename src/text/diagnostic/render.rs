//! The three message formats.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use serde_json::{Value, json};
use tacvm_vm::Span;

use super::{Diagnostic, Report, Severity, TraceLine, counted};
use crate::text::{SourceText, Sources};

/// How messages are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum MessageFormat {
    /// The source line, with labels and a hint
    #[default]
    Human,
    /// One line each: FILE:LINE:COL: error: MESSAGE
    Short,
    /// One JSON object a line
    Json,
}

impl Report {
    /// The messages as text, each ending in a line feed. Only `Human` uses colour.
    pub fn render(&self, format: MessageFormat, color: bool) -> String {
        let mut text = String::new();
        for diagnostic in &self.diagnostics {
            text += &match format {
                MessageFormat::Human => human(&self.sources, diagnostic, color) + "\n",
                MessageFormat::Short => short(&self.sources, diagnostic),
                MessageFormat::Json => json(&self.sources, diagnostic).to_string(),
            };
            text.push('\n');
        }
        if self.omitted > 0 {
            let file = self.sources.of(None).name();
            let noun = if self.has_errors() { "more error" } else { "more warning" };
            let message = format!("{} not shown", counted(self.omitted, noun));
            text += &match format {
                MessageFormat::Human => format!("note: {message}\n"),
                MessageFormat::Short => format!("{file}: note: {message}\n"),
                MessageFormat::Json => {
                    format!(
                        "{}\n",
                        json!({ "severity": "note", "message": message, "file": file, "omitted": self.omitted })
                    )
                }
            };
        }
        text
    }
}

impl std::fmt::Display for Severity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

impl Sources {
    /// `FILE:LINE:COL`.
    pub fn location(&self, span: Span) -> String {
        let source = self.of(Some(span));
        let (line, column) = source.position(span.start);
        format!("{}:{line}:{column}", source.name())
    }
}

fn short(sources: &Sources, diagnostic: &Diagnostic) -> String {
    let place = diagnostic
        .span
        .map_or_else(|| sources.name(None).to_owned(), |span| sources.location(span));
    format!(
        "{place}{}{}: {}",
        if place.is_empty() { "" } else { ": " },
        diagnostic.severity,
        diagnostic.message
    )
}

fn json(sources: &Sources, diagnostic: &Diagnostic) -> Value {
    let placed = |mut object: Value, span: Option<Span>| {
        object["file"] = sources.name(span).into();
        for (offset, line, column) in [
            (span.map(|s| s.start), "line", "column"),
            (span.map(|s| s.end), "end_line", "end_column"),
        ] {
            let position = offset.map(|offset| sources.of(span).position(offset));
            (object[line], object[column]) =
                (position.map(|p| p.0).into(), position.map(|p| p.1).into());
        }
        object
    };
    let mut object = placed(
        json!({ "severity": diagnostic.severity.to_string(), "message": diagnostic.message }),
        diagnostic.span,
    );
    object["label"] = diagnostic.label.clone().into();
    object["hint"] = diagnostic.hint.clone().into();
    object["related"] = diagnostic
        .related
        .iter()
        .map(|(span, label)| placed(json!({ "label": label }), Some(*span)))
        .collect();
    object["trace"] = (diagnostic.trace.iter())
        .map(|line| match line {
            TraceLine::Call { function, span } => {
                placed(json!({ "function": function }), Some(*span))
            }
            TraceLine::Repeated { calls, times } => {
                json!({ "repeated_calls": calls, "times": times })
            }
            TraceLine::Omitted { calls } => json!({ "omitted_calls": calls }),
        })
        .collect();
    object
}

fn human(sources: &Sources, diagnostic: &Diagnostic, color: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut group = Group::with_title(level.primary_title(&diagnostic.message));

    let primary =
        diagnostic.span.map(|span| (span, AnnotationKind::Primary, diagnostic.label.as_deref()));
    let related = diagnostic
        .related
        .iter()
        .map(|(span, label)| (*span, AnnotationKind::Context, Some(&**label)));
    let mut marks: Vec<_> = primary.into_iter().chain(related).collect();
    if marks.is_empty() && !sources.name(None).is_empty() {
        group = group.element(Origin::path(sources.name(None)));
    }
    while let Some(&(first, ..)) = marks.first() {
        let source = sources.of(Some(first));
        let neighbours = marks
            .iter()
            .map(|&(span, ..)| span)
            .filter(|&span| std::ptr::eq(sources.of(Some(span)), source));
        let window = window(source, first, neighbours);
        // A lone CR ends a line too. The replacement keeps every offset.
        let text = source.slice(window).replace("\r\n", " \n").replace('\r', "\n");
        let (line, column) = source.position(window.start);
        let mut snippet = Snippet::source(text).line_start(line).fold(false);
        if column == 1 {
            snippet = snippet.path(source.name());
        } else {
            let (line, column) = source.position(first.start);
            group = group.element(Origin::path(source.name()).line(line).char_column(column));
        }
        for (span, kind, label) in marks.extract_if(.., |(span, ..)| {
            *span == first || (window.start..=window.end).contains(&span.start)
        }) {
            let line_end = source.line_span(source.line(span.start)).end.min(window.end);
            let offset = |offset: u32| (offset.min(line_end) - window.start) as usize;
            snippet =
                snippet.annotation(kind.span(offset(span.start)..offset(span.end)).label(label));
        }
        group = group.element(snippet);
    }

    if let Some(hint) = &diagnostic.hint {
        group = group.element(Level::HELP.message(hint));
    }
    if !diagnostic.trace.is_empty() {
        let lines: Vec<String> = diagnostic.trace.iter().map(|line| line.render(sources)).collect();
        group = group.element(Level::NOTE.with_name("trace").message(lines.join("\n")));
    }
    if color { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}

/// The text to show for a span: its line, with those of any neighbours that are close by.
/// A very long line is cut down.
fn window(source: &SourceText, span: Span, neighbours: impl Iterator<Item = Span>) -> Span {
    const CLOSE_LINES: usize = 3;
    const REACH: usize = 400;
    let line = source.line(span.start);
    let close = neighbours
        .map(|span| source.line(span.start))
        .filter(|other| other.abs_diff(line) <= CLOSE_LINES);
    let lines =
        close.fold(source.line_span(line), |lines, other| lines.to(source.line_span(other)));
    let (text, at) = (source.slice(lines), (span.start - lines.start) as usize);
    let (start, end) =
        (text.floor_char_boundary(at.saturating_sub(REACH)), text.floor_char_boundary(at + REACH));
    Span { start: lines.start + start as u32, end: lines.start + end as u32 }
}

impl TraceLine {
    pub fn render(&self, sources: &Sources) -> String {
        match self {
            Self::Call { function, span } if function.is_empty() => {
                format!("at {}", sources.location(*span))
            }
            Self::Call { function, span } => {
                format!("in {function} at {}", sources.location(*span))
            }
            Self::Repeated { calls: 1, times } => {
                format!("... the call above, {}", counted(*times, "more time"))
            }
            Self::Repeated { calls, times } => {
                format!("... the {calls} calls above, {}", counted(*times, "more time"))
            }
            Self::Omitted { calls } => format!("... {}", counted(*calls, "more call")),
        }
    }
}
