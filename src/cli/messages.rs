//! Everything that goes to stderr.

use std::io::{self, IsTerminal};

use clap::ColorChoice;
use tacvm::{MessageFormat, Report, Severity};

use super::Failure;
use super::streams::{self, Stream};

/// How the user wants messages written.
#[derive(Clone, Copy)]
pub struct Messages {
    format: MessageFormat,
    color: ColorChoice,
}

impl Messages {
    pub fn new(format: MessageFormat, color: ColorChoice) -> Self {
        Self { format, color }
    }

    /// Whether text for this stream should be coloured.
    pub fn colors(self, stream: &impl IsTerminal) -> bool {
        match self.color {
            ColorChoice::Never => false,
            ColorChoice::Always => {
                // Asking is what switches colour on in a Windows console.
                streams::obeys_escape_codes();
                true
            }
            ColorChoice::Auto => {
                let is_refused = !std::env::var_os("NO_COLOR").unwrap_or_default().is_empty();
                stream.is_terminal() && !is_refused && streams::obeys_escape_codes()
            }
        }
    }

    pub fn report(self, report: &Report) {
        if !report.is_empty() {
            self.say(&report.render(self.format, self.colors(&io::stderr())));
        }
    }

    /// A report as part of a command's own output.
    pub fn for_stdout(self, report: &Report) -> String {
        report.render(self.format, self.colors(&io::stdout()))
    }

    /// Shows what ended a command, and returns the exit status for it.
    pub fn failure(self, error: &anyhow::Error) -> u8 {
        if let Some(report) = error.downcast_ref::<Report>() {
            self.report(report);
            return report.status();
        }
        let file = error.downcast_ref().map_or("tacvm", |failure: &Failure| &failure.file);
        let message = format!("{error:#}");
        if !message.is_empty() {
            self.about_file(file, Severity::Error, &message);
        }
        Failure::status_of(error)
    }

    /// Tells of something that a command did.
    pub fn note(self, file: &str, message: &str) {
        self.about_file(file, Severity::Note, message);
    }

    fn about_file(self, file: &str, severity: Severity, message: &str) {
        if self.format == MessageFormat::Json {
            let severity = severity.to_string();
            let object =
                serde_json::json!({ "severity": severity, "message": message, "file": file });
            self.say(&format!("{object}\n"));
        } else {
            self.say(&format!("{file}: {severity}: {message}\n"));
        }
    }

    /// With stderr closed or full, there is nowhere left to complain.
    pub fn say(self, text: &str) {
        let _ = Stream::Stderr.send(text.as_bytes());
    }
}
