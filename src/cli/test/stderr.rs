//! What a child wrote on stderr: messages in JSON, and with `--compat` or `--trace`, plain lines.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::cli::batch;

pub struct Stderr {
    messages: Vec<Message>,
}

pub struct Message {
    kind: Kind,
    line: Option<u64>,
    text: String,
    /// `None` unless the parser found it.
    stage: Option<Stage>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Lexical,
    Syntax,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Error,
    /// An error about a flag or a file, and not about what the program says.
    CommandError,
    Warning,
    /// A line that is not JSON.
    Plain,
}

/// What can end a run from outside the program.
pub enum Stop {
    Steps,
    Time,
    Signal,
}

impl Stderr {
    pub fn parse(bytes: &[u8]) -> Self {
        let text = String::from_utf8_lossy(bytes);
        Self { messages: text.lines().filter_map(Message::parse).collect() }
    }

    /// The lines that have an error; `None` stands for errors that have no line.
    pub fn error_lines(&self) -> BTreeSet<Option<u64>> {
        let mut lines = BTreeSet::new();
        for message in &self.messages {
            if matches!(message.kind, Kind::Error | Kind::CommandError) {
                lines.insert(message.line);
            }
        }
        lines
    }

    /// The lines of the errors that one stage found, in the order of the text.
    pub fn lines_of(&self, stage: Stage) -> Vec<Option<u64>> {
        let errors = self.messages.iter().filter(|message| message.stage == Some(stage));
        errors.map(|error| error.line).collect()
    }

    pub fn warning_lines(&self) -> BTreeSet<u64> {
        let mut lines = BTreeSet::new();
        for message in &self.messages {
            if message.kind == Kind::Warning {
                lines.extend(message.line);
            }
        }
        lines
    }

    /// The errors, and the plain lines that read like one.
    pub fn errors(&self) -> impl Iterator<Item = &Message> {
        self.messages.iter().filter(|message| match message.kind {
            Kind::Error | Kind::CommandError => true,
            Kind::Warning => false,
            Kind::Plain => message.text.contains("error: ") || message.is_crash(),
        })
    }

    /// Whether the trouble lies with a flag, a file or tacvm itself.
    pub fn blames_command(&self) -> bool {
        self.messages.iter().any(|message| message.kind == Kind::CommandError || message.is_crash())
    }
}

impl Message {
    /// `None` for a note.
    fn parse(line: &str) -> Option<Self> {
        let Ok(Value::Object(fields)) = serde_json::from_str(line) else {
            return Some(Self {
                kind: Kind::Plain,
                line: None,
                text: batch::on_one_line(line),
                stage: None,
            });
        };
        let kind = match fields.get("severity")?.as_str()? {
            // A message about the program has this key even when it has no line.
            "error" if fields.contains_key("line") => Kind::Error,
            "error" => Kind::CommandError,
            "warning" => Kind::Warning,
            _ => return None,
        };
        let text = batch::on_one_line(fields.get("message")?.as_str()?);
        let stage = match fields.get("stage").and_then(Value::as_str) {
            Some("lexical") => Some(Stage::Lexical),
            Some("syntax") => Some(Stage::Syntax),
            _ => None,
        };
        Some(Self { kind, line: fields.get("line").and_then(Value::as_u64), text, stage })
    }

    /// What stopped the run, if this message tells of that.
    pub fn stop(&self) -> Option<Stop> {
        let mut words = self.text.as_str();
        if self.kind == Kind::Plain {
            words = words.rsplit(": ").next()?;
        }
        if words.starts_with("the step limit of ") {
            Some(Stop::Steps)
        } else if words.starts_with("the time limit of ") {
            Some(Stop::Time)
        } else if words == "interrupted" {
            Some(Stop::Signal)
        } else {
            None
        }
    }

    /// Such as `line 3: division by zero`.
    pub fn placed_text(&self) -> String {
        self.place() + self.text.trim_start_matches("error: ")
    }

    /// Such as `line 3: error: division by zero`.
    pub fn as_error(&self) -> String {
        if self.kind == Kind::Plain {
            return self.text.clone();
        }
        format!("{}error: {}", self.place(), self.text)
    }

    fn place(&self) -> String {
        match self.line {
            Some(line) => format!("line {line}: "),
            None => String::new(),
        }
    }

    fn is_crash(&self) -> bool {
        self.kind == Kind::Plain
            && self.text.starts_with("thread '")
            && self.text.contains("panicked")
    }
}
