//! Line-by-line conversation for the REPL and the debugger: an editor on a terminal, and plain
//! lines otherwise. The program that is being run reads from the same lines.

mod assistant;
mod editor;
mod lines;
mod open_line;

use std::collections::VecDeque;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use tacvm::{Console, Language, Report, status};

use super::console::Stdio;
use super::messages::Messages;
use super::streams::{self, Stream, patience};
use super::{Failure, files, interrupt};
use editor::Editor;
use lines::Lines;
use open_line::OpenLine;

pub struct Terminal {
    /// Whether a person types the input.
    is_interactive: bool,
    editor: Option<Editor>,
    /// Where lines come from without the editor.
    lines: Lines,
    /// Lines that were pasted or looked ahead at.
    waiting: VecDeque<Vec<u8>>,
    /// The program's output, and its input if that is a file.
    stdio: Stdio,
    has_input_file: bool,
    open_line: OpenLine,
    /// The limit of each entry or command.
    time_limit: Option<Duration>,
}

/// What a [`Terminal`] is for.
pub struct Purpose<'a> {
    /// The name of the history file.
    pub history: &'a str,
    /// The language of the syntax colours.
    pub language: Option<Language>,
    /// The program's input, if that is a file.
    pub input: Option<&'a Path>,
    pub time_limit: Option<Duration>,
}

pub enum Line {
    Text(String),
    /// Ctrl-C at the prompt.
    Cancelled,
    End,
}

impl Terminal {
    pub fn open(purpose: Purpose, messages: Messages) -> Result<Self> {
        let is_interactive = io::stdin().is_terminal();
        let stdio = Stdio::open(purpose.input, messages)?;
        let mut editor = None;
        if is_interactive {
            editor = Editor::open(purpose.history, purpose.language, messages)?;
        }
        patience::start_clock(purpose.time_limit);
        Ok(Self {
            is_interactive,
            editor,
            lines: Lines::of_stdin(),
            waiting: VecDeque::new(),
            stdio,
            has_input_file: purpose.input.is_some(),
            open_line: OpenLine::default(),
            time_limit: purpose.time_limit,
        })
    }

    pub fn is_interactive(&self) -> bool {
        self.is_interactive
    }

    /// Reads the user's next line. `words` gives what Tab may complete.
    pub fn prompt(&mut self, prompt: &str, words: impl FnOnce() -> Vec<String>) -> Result<Line> {
        self.obey_interrupt()?;
        interrupt::clear();
        if self.is_interactive && Stream::Stdout.is_terminal() {
            self.end_line().map_err(files::unwritable_stdout)?;
        }
        self.flush()?;

        let line = self.next_line(prompt, words);
        self.obey_interrupt()?;
        patience::start_clock(self.time_limit);
        line.map_err(|error| files::unreadable(Path::new("<stdin>"), &error))
    }

    /// Whether the next line starts with this word. It never waits for a person to type.
    pub fn next_line_starts_with(&mut self, word: &str) -> bool {
        if self.waiting.is_empty() && !self.is_interactive {
            // An error here is met again when the line is asked for.
            let line = self.wait_for_line().unwrap_or_default();
            if !line.is_empty() {
                self.waiting.push_back(line);
            }
            patience::start_clock(self.time_limit);
        }
        let Some(line) = self.waiting.front() else {
            return false;
        };
        let Some(rest) = line.trim_ascii_start().strip_prefix(word.as_bytes()) else {
            return false;
        };
        rest.first().is_none_or(|next| !next.is_ascii_alphanumeric() && *next != b'_')
    }

    /// The lines that were pasted along with the latest one.
    pub fn paste(&self) -> String {
        if !self.is_interactive {
            return String::new();
        }
        self.waiting.iter().map(|line| text_of(line.clone()) + "\n").collect()
    }

    pub fn take_paste(&mut self) -> String {
        let paste = self.paste();
        self.waiting.clear();
        paste
    }

    /// Adds an entry to the history.
    pub fn remember(&mut self, entry: &str) {
        if let Some(editor) = &mut self.editor {
            editor.remember(entry);
        }
    }

    /// Shows an answer, starting on a new line.
    pub fn show(&mut self, text: &str) -> Result<()> {
        if !text.is_empty() {
            self.end_line().map_err(files::unwritable_stdout)?;
        }
        self.write(text.as_bytes()).map_err(files::unwritable_stdout)?;
        self.flush()
    }

    /// Shows text that is only for a person who is typing, and so never goes into a file.
    pub fn tell_person(&mut self, text: &str) {
        if !self.is_interactive {
            return;
        }
        if Stream::Stdout.is_terminal() {
            // The next flush reports a failure.
            let _ = self.stdio.write(text.as_bytes());
            let _ = self.stdio.flush();
        } else {
            self.stdio.note(text);
        }
    }

    fn flush(&mut self) -> Result<()> {
        if self.is_interactive {
            // A person may pause the output for as long as they like, and lose nothing by it.
            patience::start_clock(None);
        }
        match self.stdio.flush() {
            Err(_) if self.is_interactive && interrupt::is_pending() => Ok(()),
            flushed => flushed.map_err(files::unwritable_stdout),
        }
    }

    /// A person who types Ctrl-C while a script feeds us wants all of it to stop.
    fn obey_interrupt(&self) -> Result<()> {
        if self.is_script_interrupted() {
            return Err(Failure::error(status::INTERRUPTED, "tacvm", ""));
        }
        Ok(())
    }

    fn is_script_interrupted(&self) -> bool {
        !self.is_interactive && interrupt::is_pending() && streams::is_at_terminal()
    }

    fn end_line(&mut self) -> io::Result<()> {
        if self.open_line.is_empty() { Ok(()) } else { self.write(b"\n") }
    }

    fn next_line(&mut self, prompt: &str, words: impl FnOnce() -> Vec<String>) -> io::Result<Line> {
        if self.waiting.is_empty()
            && let Some(editor) = &mut self.editor
        {
            match editor.read(prompt, Some(words()))? {
                Line::Text(text) => self.queue_lines(&text),
                other => return Ok(other),
            }
        }
        if let Some(line) = self.waiting.pop_front() {
            return Ok(Line::Text(text_of(line)));
        }

        self.tell_person(prompt);
        match self.wait_for_line() {
            Ok(line) if line.is_empty() => Ok(Line::End),
            Ok(line) => Ok(Line::Text(text_of(line))),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                self.tell_person("\n");
                Ok(Line::Cancelled)
            }
            Err(error) => Err(error),
        }
    }

    /// Waits for a plain line. Only a person's Ctrl-C cuts that short.
    fn wait_for_line(&mut self) -> io::Result<Vec<u8>> {
        loop {
            let line = self.lines.poll();
            let must_wait =
                line.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::Interrupted);
            let is_cancelled = interrupt::is_pending() && streams::is_at_terminal();
            if !must_wait || is_cancelled {
                return line;
            }
        }
    }

    fn queue_lines(&mut self, text: &str) {
        let text = text.strip_suffix('\n').unwrap_or(text);
        for line in text.split('\n') {
            self.waiting.push_back(format!("{line}\n").into_bytes());
        }
    }

    /// A line for the program that is being run; an empty one at the end of the input.
    fn line_of_input(&mut self) -> io::Result<Vec<u8>> {
        // The editor cannot be made to stop waiting at a time limit.
        if self.waiting.is_empty() && self.editor.is_some() && self.time_limit.is_none() {
            self.edit_line_of_input()?;
            return Ok(self.waiting.pop_front().unwrap_or_default());
        }
        if let Some(line) = self.waiting.pop_front() {
            return Ok(line);
        }
        self.stdio.send_quietly();
        let line = self.lines.poll()?;
        if self.is_interactive && Stream::Stdout.is_terminal() {
            // The terminal has echoed the line's end.
            self.open_line.record(&line);
        }
        Ok(line)
    }

    fn edit_line_of_input(&mut self) -> io::Result<()> {
        let prompt = self.take_open_line_as_prompt()?;
        self.stdio.send_quietly();
        let Some(editor) = &mut self.editor else {
            return Ok(());
        };
        match editor.read(&prompt, None)? {
            Line::Text(text) => self.queue_lines(&text),
            Line::End => {}
            Line::Cancelled => {
                interrupt::raise();
                return Err(io::ErrorKind::Interrupted.into());
            }
        }
        Ok(())
    }

    /// Leaves the cursor where the editor can start to draw, and returns its prompt.
    fn take_open_line_as_prompt(&mut self) -> io::Result<String> {
        let columns = self.editor.as_mut().map_or(0, Editor::columns);
        let prompt = self.open_line.as_prompt(columns);
        if !Stream::Stdout.is_terminal() {
            return Ok(prompt.unwrap_or_default());
        }
        let Some(prompt) = prompt else {
            self.end_line()?;
            return Ok(String::new());
        };
        self.open_line.clear();
        self.stdio.write(b"\r")?;
        Ok(prompt)
    }
}

impl Console for Terminal {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.has_input_file {
            return self.stdio.read(buffer);
        }
        let mut line = self.line_of_input()?;
        if line.len() > buffer.len() {
            let rest = line.split_off(buffer.len());
            self.waiting.push_front(rest);
        }
        buffer[..line.len()].copy_from_slice(&line);
        Ok(line.len())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.open_line.record(bytes);
        self.stdio.write(bytes)
    }

    fn tick(&mut self) -> io::Result<()> {
        self.stdio.tick()
    }

    fn report(&mut self, report: &Report) {
        // After Ctrl-C, the row holds the terminal's echo of it.
        let is_row_used = interrupt::is_pending() || !self.open_line.is_empty();
        if self.is_interactive && is_row_used && !report.is_empty() {
            self.tell_person("\n");
            if Stream::Stdout.is_terminal() {
                self.open_line.clear();
            }
        }
        self.stdio.report(report);
    }

    fn note(&mut self, text: &str) {
        self.stdio.note(text);
    }
}

/// A line as text, decoded as a source file would be.
fn text_of(line: Vec<u8>) -> String {
    let text = tacvm::decode_text(line);
    text.trim_end_matches(['\n', '\r']).to_owned()
}
