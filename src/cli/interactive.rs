//! The loops of `repl` and `debug`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use tacvm::{Console, Debugger, Draft, Language, Repl, status};

use super::arguments::{Debug, ReplArguments};
use super::messages::Messages;
use super::terminal::{Line, Purpose, Terminal};
use super::{Failure, console, files, interrupt};

pub fn repl(arguments: &ReplArguments, messages: Messages) -> Result<u8> {
    let first = arguments
        .file
        .as_deref()
        .map(|file| files::read_source(file, arguments.lang))
        .transpose()?;
    let language =
        first.as_ref().map(|source| source.language()).or(arguments.lang).unwrap_or(Language::Cipl);
    let mut settings = arguments.machine.over(console::default_settings());
    settings.limits.interrupt = interrupt::catch_once();
    let history = if language == Language::Tac { "tac" } else { "cipl" };
    let purpose = Purpose {
        history,
        language: Some(language),
        input: arguments.input.as_deref(),
        time_limit: settings.limits.time,
    };
    let mut terminal = Terminal::open(purpose, messages)?;
    let mut repl = Repl::new(language, settings)
        .ok_or_else(|| Failure::error(status::USAGE, "tacvm", "the REPL takes C-IPL or TAC"))?;

    let title = if language == Language::Tac { "TAC" } else { "C-IPL" };
    let version = env!("CARGO_PKG_VERSION");
    terminal.tell_person(&format!(
        "tacvm {version}, {title}. Type :help for help, or :quit to leave.\n"
    ));
    let mut answer = first.map_or(Ok(String::new()), |source| repl.load(source, &mut terminal));
    loop {
        match answer {
            Ok(text) => terminal.show(&text)?,
            Err(report) => terminal.report(&report),
        }
        let Some(entry) = read_entry(&mut terminal, &repl)? else { return Ok(0) };
        terminal.remember(&entry);
        let (word, argument) =
            entry.trim().split_once(char::is_whitespace).unwrap_or((entry.trim(), ""));
        let is_command = |name: &str| word.len() > 1 && name.starts_with(word);
        answer = if is_command(":quit") {
            return Ok(0);
        } else if is_command(":load") && !argument.is_empty() {
            let path = typed_path(argument.trim());
            match files::read_source(&path, Language::from_path(&path).or(Some(language))) {
                Ok(source) => repl.load(source, &mut terminal),
                Err(error) => Ok(messages.failure(&error)).map(|_| String::new()),
            }
        } else {
            repl.enter(&entry, &mut terminal)
        };
    }
}

/// Reads lines until they make an entry; `None` at the end of the input.
fn read_entry(terminal: &mut Terminal, repl: &Repl) -> Result<Option<String>> {
    let mut draft = Draft::default();
    loop {
        let is_fresh = draft.text().is_empty();
        match terminal.prompt(if is_fresh { "> " } else { ". " }, || repl.words())? {
            Line::Text(line) if is_fresh && line.trim().is_empty() => {}
            Line::Text(line) => {
                if draft.push(&line, repl)
                    && !(draft.may_take_else() && terminal.next_line_starts_with("else"))
                {
                    return Ok(Some(draft.text().to_owned()));
                }
            }
            Line::Cancelled => draft = Draft::default(),
            Line::End => return Ok((!is_fresh).then(|| draft.text().to_owned())),
        }
    }
}

/// A path as typed or completed: it may be quoted, have escaped spaces, or start with `~/`.
fn typed_path(text: &str) -> PathBuf {
    let text = if Path::new(text).exists() {
        text.to_owned()
    } else {
        text.trim_matches(['"', '\'']).replace("\\ ", " ")
    };
    text.strip_prefix("~/")
        .zip(std::env::home_dir())
        .map_or_else(|| PathBuf::from(&text), |(rest, home)| home.join(rest))
}

pub fn debug(arguments: &Debug, messages: Messages) -> Result<u8> {
    let source = files::read_source(&arguments.file, arguments.lang)?;
    let mut settings = arguments.machine.over(console::default_settings());
    settings.limits.interrupt = interrupt::catch_once();
    let purpose = Purpose {
        history: "debug",
        language: None,
        input: arguments.input.as_deref(),
        time_limit: settings.limits.time,
    };
    let mut terminal = Terminal::open(purpose, messages)?;
    let mut debugger = Debugger::new(source, settings)?;
    messages.report(debugger.warnings());

    terminal.tell_person("Type help for the commands. An empty line repeats a step.\n");
    let position = debugger.start(&mut terminal);
    terminal.show(&position)?;
    let mut previous = String::new();
    loop {
        let command = match terminal.prompt("(tacvm) ", || debugger.words())? {
            Line::Text(line)
                if line.trim().is_empty()
                    && terminal.is_interactive()
                    && Debugger::repeats(&previous) =>
            {
                previous
            }
            Line::Text(line) => line,
            Line::Cancelled => continue,
            Line::End => return Ok(0),
        };
        terminal.remember(&command);
        match debugger.execute(&command, &mut terminal) {
            Ok(Some(text)) => terminal.show(&text)?,
            Ok(None) => return Ok(0),
            Err(refusal) => terminal.note(&format!("error: {refusal}\n")),
        }
        previous = command;
    }
}
