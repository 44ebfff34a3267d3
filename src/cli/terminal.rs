//! Line-by-line conversation for the REPL and the debugger: an editor on a terminal, and plain
//! lines from a pipe. The program that is being run reads from the same lines.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};
use tacvm::{Console, Language, MAX_SOURCE_BYTES, Report};

use super::assistant::Assistant;
use super::console::Stdio;
use super::files;
use super::messages::Messages;

pub struct Terminal {
    /// `None` when stdin is not a terminal.
    editor: Option<Editor<Assistant, FileHistory>>,
    history: Option<PathBuf>,
    /// Lines that were pasted or looked ahead at.
    waiting: VecDeque<Vec<u8>>,
    /// The program's input, if that is a file.
    input: Option<File>,
    output: Stdio,
    /// The output since its last line end.
    open_line: Vec<u8>,
    interrupt: Option<Arc<AtomicBool>>,
}

pub enum Line {
    Text(String),
    /// Ctrl-C at the prompt.
    Cancelled,
    End,
}

impl Terminal {
    /// `name` names the history file; `language` is that of the syntax colours.
    pub fn open(
        name: &str,
        language: Option<Language>,
        input: Option<&Path>,
        interrupt: Option<Arc<AtomicBool>>,
        messages: Messages,
    ) -> Result<Self> {
        let input = input
            .map(|path| File::open(path).map_err(|error| files::unreadable(path, &error)))
            .transpose()?;
        let (mut editor, history) = (None, history_file(name));
        if io::stdin().is_terminal() {
            let config = Config::builder()
                .completion_type(CompletionType::List)
                .max_history_size(10_000)?
                .build();
            let editor = editor.insert(Editor::with_config(config)?);
            editor.set_helper(Some(Assistant::new(
                language.filter(|_| messages.colors(&io::stdout())),
            )));
            // There is no history at first, and a REPL is of use without it.
            let _ = history.as_ref().map(|path| editor.load_history(path));
        }
        let output = Stdio::open(None, messages)?;
        Ok(Self {
            editor,
            history,
            waiting: VecDeque::new(),
            input,
            output,
            open_line: Vec::new(),
            interrupt,
        })
    }

    pub fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    /// Reads the user's next line. `words` gives what Tab may complete.
    pub fn prompt(&mut self, prompt: &str, words: impl FnOnce() -> Vec<String>) -> Result<Line> {
        if self.is_interactive() {
            self.end_line()?;
        }
        self.output.flush().map_err(files::unwritable_stdout)?;
        if let Some(assistant) =
            self.editor.as_mut().and_then(Editor::helper_mut).filter(|_| self.waiting.is_empty())
        {
            assistant.words = Some(words());
        }
        match self.next_line(prompt) {
            Ok(Some(line)) => {
                let text = String::from_utf8_lossy(&line);
                Ok(Line::Text(
                    text.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']).to_owned(),
                ))
            }
            Ok(None) => Ok(Line::End),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => Ok(Line::Cancelled),
            Err(error) => Err(files::unreadable(Path::new("<stdin>"), &error)),
        }
    }

    /// Whether the next line starts with this word. It never waits for a person to type.
    pub fn next_line_starts_with(&mut self, word: &str) -> bool {
        if self.waiting.is_empty() && !self.is_interactive() {
            self.waiting.extend(piped_line().ok().flatten());
        }
        let rest = self
            .waiting
            .front()
            .and_then(|line| line.trim_ascii_start().strip_prefix(word.as_bytes()));
        rest.is_some_and(|rest| {
            rest.first().is_none_or(|next| !next.is_ascii_alphanumeric() && *next != b'_')
        })
    }

    /// Adds an entry to the history, on disk at once so that a crash loses nothing.
    pub fn remember(&mut self, entry: &str) {
        if let Some(editor) = &mut self.editor
            && editor.add_history_entry(entry.trim_end()).is_ok()
            && let Some(path) = &self.history
        {
            let _ = path.parent().map(std::fs::create_dir_all);
            let _ = editor.append_history(path);
        }
    }

    /// Shows the tool's own text, starting on a new line.
    pub fn show(&mut self, text: &str) -> Result<()> {
        if !text.is_empty() {
            self.end_line()?;
        }
        self.write(text.as_bytes())
            .and_then(|()| self.output.flush())
            .map_err(files::unwritable_stdout)
    }

    fn end_line(&mut self) -> Result<()> {
        if self.open_line.is_empty() {
            Ok(())
        } else {
            self.write(b"\n").map_err(files::unwritable_stdout)
        }
    }

    fn next_line(&mut self, prompt: &str) -> io::Result<Option<Vec<u8>>> {
        if self.waiting.is_empty() {
            let Some(editor) = &mut self.editor else { return piped_line() };
            match editor.readline(prompt) {
                Ok(text) => self.waiting.extend(
                    text.strip_suffix('\n')
                        .unwrap_or(&text)
                        .split('\n')
                        .map(|line| format!("{line}\n").into()),
                ),
                Err(ReadlineError::Eof) => return Ok(None),
                Err(ReadlineError::Interrupted) => return Err(io::ErrorKind::Interrupted.into()),
                Err(error) => return Err(io::Error::other(error)),
            }
        }
        Ok(self.waiting.pop_front())
    }
}

impl Console for Terminal {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(file) = &mut self.input {
            return file.read(buffer);
        }
        // The editor redraws its line, so what the program wrote there becomes the prompt.
        let mut prompt = String::new();
        if let Some(assistant) =
            self.editor.as_mut().and_then(Editor::helper_mut).filter(|_| self.waiting.is_empty())
        {
            assistant.words = None;
            prompt = String::from_utf8_lossy(&std::mem::take(&mut self.open_line)).into_owned();
            self.output.write(b"\r")?;
        }
        self.output.flush()?;
        let line = self.next_line(&prompt).inspect_err(|error| {
            self.interrupt.iter().for_each(|flag| {
                flag.store(error.kind() == io::ErrorKind::Interrupted, Ordering::Relaxed)
            });
        });
        let mut line = line?.unwrap_or_default();
        if line.len() > buffer.len() {
            self.waiting.push_front(line.split_off(buffer.len()));
        }
        buffer[..line.len()].copy_from_slice(&line);
        Ok(line.len())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        const LONGEST_PROMPT: usize = 200;
        let last_line = bytes.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        if last_line.len() < bytes.len() || self.open_line.len() > LONGEST_PROMPT {
            self.open_line.clear();
        }
        self.open_line.extend(last_line);
        self.output.write(bytes)
    }

    fn report(&mut self, report: &Report) {
        if self.is_interactive() && !report.is_empty() {
            // The terminal has echoed `^C` if that is what stopped the program.
            let is_interrupted =
                self.interrupt.as_ref().is_some_and(|flag| flag.swap(false, Ordering::Relaxed));
            if is_interrupted || !self.open_line.is_empty() {
                let _ = self.write(b"\n");
            }
        }
        self.output.report(report);
    }

    fn note(&mut self, text: &str) {
        self.output.note(text);
    }
}

fn piped_line() -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    let length =
        io::stdin().lock().take(MAX_SOURCE_BYTES as u64 + 1).read_until(b'\n', &mut line)?;
    Ok((length > 0).then_some(line))
}

/// `$XDG_STATE_HOME/tacvm/NAME_history`, by default under `~/.local/state`.
fn history_file(name: &str) -> Option<PathBuf> {
    let state =
        std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    Some(
        state
            .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?
            .join("tacvm")
            .join(format!("{name}_history")),
    )
}
