//! Everything that goes to stderr.

use std::io::{self, IsTerminal, Write};

use clap::ColorChoice;
use tacvm::{MessageFormat, Report, status};

use super::Failure;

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
            ColorChoice::Auto => {
                stream.is_terminal()
                    && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            }
            choice => choice == ColorChoice::Always,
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
        let (status, file) = error
            .downcast_ref()
            .map_or((status::FAULT, "tacvm"), |failure: &Failure| (failure.status, &failure.file));
        let message = format!("{error:#}");
        match self.format {
            _ if message.is_empty() => {}
            MessageFormat::Json => {
                self.say(&format!(
                    "{}\n",
                    serde_json::json!({ "severity": "error", "message": message, "file": file })
                ));
            }
            _ => self.say(&format!("{file}: error: {message}\n")),
        }
        status
    }

    /// With stderr closed or full, there is nowhere left to complain.
    pub fn say(self, text: &str) {
        let _ = io::stderr().write_all(text.as_bytes());
    }
}
