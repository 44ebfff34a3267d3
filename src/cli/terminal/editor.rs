//! The line editor, with its history.

use std::io;
use std::path::PathBuf;

use anyhow::Result;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, CompletionType, Config};
use tacvm::Language;

use super::Line;
use super::assistant::Assistant;
use crate::cli::messages::Messages;
use crate::cli::streams::{self, Stream};

const LONGEST_HISTORY: usize = 10_000;
/// On these, rustyline would write its prompts to stdout and fail at a byte that is not UTF-8.
const PLAIN_TERMINALS: [&str; 3] = ["dumb", "cons25", "emacs"];

pub struct Editor {
    editor: rustyline::Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
    messages: Messages,
}

impl Editor {
    /// An editor on the terminal, or `None` if that cannot be drawn on. `name` names the history
    /// file, and `language` is that of the syntax colours.
    pub fn open(
        name: &str,
        language: Option<Language>,
        messages: Messages,
    ) -> Result<Option<Self>> {
        let terminal_name = std::env::var("TERM").unwrap_or_default().to_lowercase();
        if PLAIN_TERMINALS.contains(&terminal_name.as_str()) {
            return Ok(None);
        }
        let behavior = if Stream::Stdout.is_terminal() {
            Behavior::Stdio
        } else if streams::can_open_terminal() {
            Behavior::PreferTerm
        } else {
            return Ok(None);
        };
        let config = Config::builder()
            .behavior(behavior)
            .completion_type(CompletionType::List)
            .max_history_size(LONGEST_HISTORY)?
            .build();
        let mut editor = rustyline::Editor::with_config(config)?;
        let coloured_language = if messages.colors(&io::stdin()) { language } else { None };
        editor.set_helper(Some(Assistant::new(coloured_language)));

        let history = history_file(name);
        if let Some(path) = &history {
            // There is no history at first, and a REPL is of use without it.
            let _ = editor.load_history(path);
        }
        Ok(Some(Self { editor, history, messages }))
    }

    /// Lets the user edit a line. A paste gives several at once. `words` is what Tab completes,
    /// and `None` for a program's input.
    pub fn read(&mut self, prompt: &str, words: Option<Vec<String>>) -> io::Result<Line> {
        if let Some(assistant) = self.editor.helper_mut() {
            assistant.words = words;
        }
        loop {
            streams::drain_all();
            match self.editor.readline(prompt) {
                Ok(text) => return Ok(Line::Text(text)),
                Err(ReadlineError::Eof) => return Ok(Line::End),
                Err(ReadlineError::Interrupted) => return Ok(Line::Cancelled),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    // The editor has lost the start of the line, so its rest must not run either.
                    streams::discard_typed_keys();
                    self.messages.say(
                        "error: the line has a byte that is not UTF-8, so it was dropped, with \
                         anything typed ahead; set the terminal to UTF-8\n",
                    );
                }
                Err(error) => return Err(io::Error::other(error)),
            }
        }
    }

    /// The width of the terminal.
    pub fn columns(&mut self) -> usize {
        self.editor.dimensions().map_or(0, |(columns, _rows)| columns.into())
    }

    /// Adds an entry to the history, on disk at once so that a crash loses nothing.
    pub fn remember(&mut self, entry: &str) {
        // A history that cannot be kept is no reason to stop working.
        let _ = self.editor.add_history_entry(entry.trim_end());
        let Some(path) = &self.history else {
            return;
        };
        if let Some(folder) = path.parent() {
            let _ = std::fs::create_dir_all(folder);
        }
        let _ = self.editor.append_history(path);
    }
}

/// `$XDG_STATE_HOME/tacvm/NAME_history`, by default under `~/.local/state`.
fn history_file(name: &str) -> Option<PathBuf> {
    let mut state = PathBuf::from(std::env::var_os("XDG_STATE_HOME").unwrap_or_default());
    if !state.is_absolute() {
        state = std::env::home_dir()?.join(".local/state");
    }
    Some(state.join("tacvm").join(format!("{name}_history")))
}
