//! Writes a report in one of the three message formats. The two longer ones have modules of
//! their own: [`super::human`] and [`super::json`].

use annotate_snippets::Renderer;
use tacvm_vm::Span;

use super::{Diagnostic, Report, Severity, TraceLine, counted, human, json};
use crate::text::Sources;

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
        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        let mut text = String::new();
        for diagnostic in &self.diagnostics {
            text += &match format {
                MessageFormat::Human => human::render(&self.sources, diagnostic, &renderer) + "\n",
                MessageFormat::Short => short(&self.sources, diagnostic),
                MessageFormat::Json => json::render(&self.sources, diagnostic),
            };
            text.push('\n');
        }
        if self.omitted > 0 {
            text += &self.omission_note(format);
            text.push('\n');
        }
        text
    }

    /// The last message of a report that was cut short.
    fn omission_note(&self, format: MessageFormat) -> String {
        let file = self.sources.of(None).name();
        let noun = if self.has_errors() { "more error" } else { "more warning" };
        let message = format!("{} not shown", counted(self.omitted, noun));
        match format {
            MessageFormat::Human => format!("note: {message}"),
            MessageFormat::Short => format!("{file}: note: {message}"),
            MessageFormat::Json => json::omission_note(&message, file, self.omitted),
        }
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
    let Diagnostic { severity, message, .. } = diagnostic;
    let place = match diagnostic.span {
        Some(span) => sources.location(span),
        None => sources.name(None).to_owned(),
    };
    if place.is_empty() {
        format!("{severity}: {message}")
    } else {
        format!("{place}: {severity}: {message}")
    }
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
