//! Messages for people: the source line, with labels under it and a hint.
//!
//! `annotate_snippets` does the drawing. This module picks the text to show: places that are
//! close together share one *window* of lines, and each other place gets its own.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use tacvm_vm::Span;

use super::{Diagnostic, Severity};
use crate::text::{SourceText, Sources};

/// Places at most this many lines apart share a window.
const CLOSE_LINES: usize = 3;
/// How many bytes are shown on each side of a place, so that a very long line is cut down.
const REACH: usize = 400;

/// A place to underline.
struct Mark<'d> {
    span: Span,
    kind: AnnotationKind,
    label: Option<&'d str>,
}

pub(super) fn render(sources: &Sources, diagnostic: &Diagnostic, renderer: &Renderer) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut group = Group::with_title(level.primary_title(&diagnostic.message));

    let mut marks = marks_of(diagnostic);
    if marks.is_empty() && !sources.name(None).is_empty() {
        group = group.element(Origin::path(sources.name(None)));
    }
    while !marks.is_empty() {
        group = add_window(group, sources, &mut marks);
    }

    if let Some(hint) = &diagnostic.hint {
        group = group.element(Level::HELP.message(hint));
    }
    if !diagnostic.trace.is_empty() {
        let lines: Vec<String> = diagnostic.trace.iter().map(|line| line.render(sources)).collect();
        group = group.element(Level::NOTE.with_name("trace").message(lines.join("\n")));
    }
    renderer.render(&[group])
}

fn marks_of(diagnostic: &Diagnostic) -> Vec<Mark<'_>> {
    let mut marks = Vec::new();
    if let Some(span) = diagnostic.span {
        let label = diagnostic.label.as_deref();
        marks.push(Mark { span, kind: AnnotationKind::Primary, label });
    }
    for (span, label) in &diagnostic.related {
        marks.push(Mark { span: *span, kind: AnnotationKind::Context, label: Some(label) });
    }
    marks
}

/// Shows the text around the first mark, and removes the marks that are drawn in it.
fn add_window<'d>(
    mut group: Group<'d>,
    sources: &'d Sources,
    marks: &mut Vec<Mark<'d>>,
) -> Group<'d> {
    let first = marks[0].span;
    let source = sources.of(Some(first));
    let lines = close_lines(sources, first, marks);
    let window = within_reach(source, lines, first);

    // A lone CR ends a line too. The replacement keeps every offset.
    let text = source.slice(window).replace("\r\n", " \n").replace('\r', "\n");
    let (first_line, first_column) = source.position(window.start);
    let mut snippet = Snippet::source(text).line_start(first_line).fold(false);
    if first_column == 1 {
        snippet = snippet.path(source.name());
    } else {
        // The line was cut, so the column cannot be worked out from the snippet.
        let (line, column) = source.position(first.start);
        group = group.element(Origin::path(source.name()).line(line).char_column(column));
    }

    let is_shown = |mark: &mut Mark| {
        mark.span == first || (window.start..=window.end).contains(&mark.span.start)
    };
    for mark in marks.extract_if(.., is_shown) {
        // Only the first line of a long span is underlined.
        let line = source.line_span(source.line(mark.span.start));
        let limit = line.end.min(window.end);
        let start = (mark.span.start.min(limit) - window.start) as usize;
        let end = (mark.span.end.min(limit) - window.start) as usize;
        snippet = snippet.annotation(mark.kind.span(start..end).label(mark.label));
    }
    group.element(snippet)
}

/// The line of a span, with those of the marks that are close to it.
fn close_lines(sources: &Sources, span: Span, marks: &[Mark]) -> Span {
    let source = sources.of(Some(span));
    let line = source.line(span.start);
    let mut lines = source.line_span(line);
    for mark in marks {
        let is_in_same_source = std::ptr::eq(sources.of(Some(mark.span)), source);
        if !is_in_same_source {
            continue;
        }
        let other_line = source.line(mark.span.start);
        if other_line.abs_diff(line) <= CLOSE_LINES {
            lines = lines.to(source.line_span(other_line));
        }
    }
    lines
}

/// The part of some lines that is near the start of a span.
fn within_reach(source: &SourceText, lines: Span, span: Span) -> Span {
    let text = source.slice(lines);
    let middle = (span.start - lines.start) as usize;
    let start = text.floor_char_boundary(middle.saturating_sub(REACH));
    let end = text.floor_char_boundary(middle + REACH);
    Span { start: lines.start + start as u32, end: lines.start + end as u32 }
}
