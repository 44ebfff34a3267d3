//! The loops of `repl` and `debug`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use tacvm::{Console, Debugger, Draft, Language, Repl, Report, Source, status};

use super::arguments::{Debug, ReplArguments};
use super::files::Backup;
use super::messages::Messages;
use super::terminal::{Line, Purpose, Terminal};
use super::{Failure, console, files, interrupt};

pub fn repl(arguments: &ReplArguments, messages: Messages) -> Result<u8> {
    let mut language = arguments.lang.unwrap_or(Language::Cipl);
    let mut first_file = None;
    if let Some(path) = &arguments.file {
        let source = files::read_source(path, arguments.lang)?;
        language = Repl::language_for(&source);
        first_file = Some(source);
    }
    let mut settings = arguments.machine.over(console::default_settings());
    settings.limits.interrupt = interrupt::catch_once();
    let time_limit = settings.limits.time;
    let Some(repl) = Repl::new(language, settings) else {
        return Err(Failure::error(status::FAULT, "tacvm", "there is no memory for a machine"));
    };
    let mut repl = repl.with_extensions(&arguments.extensions.chosen());
    let purpose = Purpose {
        history: repl.history_name(),
        language: Some(language),
        input: arguments.input.as_deref(),
        time_limit,
    };
    let mut terminal = Terminal::open(purpose, messages)?;

    let version = env!("CARGO_PKG_VERSION");
    let title = repl.title();
    terminal.tell_person(&format!(
        "tacvm {version}, {title}. Type :help for help, or :quit to leave.\n"
    ));
    let mut answer = match first_file {
        Some(source) => repl.load(source, &mut terminal),
        None => Ok(String::new()),
    };
    loop {
        match answer {
            Ok(text) => terminal.show(&text)?,
            Err(report) => terminal.report(&report),
        }
        let Some(entry) = read_entry(&mut terminal, &repl)? else { return Ok(0) };
        terminal.remember(&entry);
        if argument_of(":quit", &entry).is_some() {
            return Ok(0);
        }
        answer = if let Some(path) = file_of(":load", &entry) {
            load_file(&path, &mut repl, &mut terminal, messages)
        } else if let Some(path) = file_of(":save", &entry) {
            if let Err(error) = save_file(&path, &repl, messages) {
                messages.failure(&error);
            }
            Ok(String::new())
        } else {
            repl.enter(&entry, &mut terminal)
        };
    }
}

/// What follows the command, if the entry starts with it or with a prefix of it such as `:q`.
fn argument_of<'a>(command: &str, entry: &'a str) -> Option<&'a str> {
    let entry = entry.trim();
    let (word, argument) = entry.split_once(char::is_whitespace).unwrap_or((entry, ""));
    if word.len() > 1 && command.starts_with(word) { Some(argument.trim()) } else { None }
}

fn file_of(command: &str, entry: &str) -> Option<PathBuf> {
    argument_of(command, entry).filter(|path| !path.is_empty()).map(typed_path)
}

/// Carries out `:save`. The file may be a program that the user has loaded, so it is kept.
fn save_file(path: &Path, repl: &Repl, messages: Messages) -> Result<()> {
    let bytes = repl.save();
    let backup = Backup::unless_needless(path, &bytes)?;
    files::replace(path, &bytes)?;
    let name = path.display().to_string();
    if let Some(backup) = backup {
        messages.note(&name, &format!("the old file is kept as {}", backup.path.display()));
    }
    Ok(())
}

/// Carries out `:load`. A file that cannot be read does not end the session.
fn load_file(
    path: &Path,
    repl: &mut Repl,
    terminal: &mut Terminal,
    messages: Messages,
) -> Result<String, Report> {
    // Two languages may share an extension.
    let is_other = |named: &Language| named.extension() != repl.language().extension();
    let language = Language::from_path(path).filter(is_other).unwrap_or(repl.language());
    match files::read_source(path, Some(language)) {
        Ok(source) => repl.load(source, terminal),
        Err(error) => {
            messages.failure(&error);
            Ok(String::new())
        }
    }
}

/// Reads lines until they make an entry; `None` at the end of the input.
fn read_entry(terminal: &mut Terminal, repl: &Repl) -> Result<Option<String>> {
    let mut draft = Draft::default();
    loop {
        let is_fresh = draft.text().is_empty();
        let prompt = if is_fresh { "> " } else { ". " };
        match terminal.prompt(prompt, || repl.words())? {
            Line::Text(line) if is_fresh && line.trim().is_empty() => {}
            Line::Text(line) if is_fresh && is_pasted_program(&line, terminal, repl) => {
                return Ok(Some(format!("{line}\n{}", terminal.take_paste())));
            }
            Line::Text(line) => {
                let is_whole = draft.push(&line, repl);
                if !is_whole {
                    continue;
                }
                let else_follows = draft.may_take_else() && terminal.next_line_starts_with("else");
                if !else_follows {
                    return Ok(Some(draft.text().to_owned()));
                }
            }
            Line::Cancelled => draft = Draft::default(),
            Line::End if is_fresh => return Ok(None),
            Line::End => return Ok(Some(draft.text().to_owned())),
        }
    }
}

/// In these two languages each statement of a program could run at once. One that reads would then
/// take the rest of the program for its input.
fn is_pasted_program(first_line: &str, terminal: &Terminal, repl: &Repl) -> bool {
    if !matches!(repl.language(), Language::Ifj22 | Language::Ifjcode) {
        return false;
    }
    let rest = terminal.paste();
    let whole = Source::from_bytes("", format!("{first_line}\n{rest}").into(), None);
    !rest.is_empty() && whole.language() == repl.language()
}

/// A path as typed or completed: it may be quoted, have escaped spaces, or start with `~/`.
fn typed_path(text: &str) -> PathBuf {
    let text = if Path::new(text).exists() {
        text.to_owned()
    } else {
        text.trim_matches(['"', '\'']).replace("\\ ", " ")
    };
    if let Some(rest) = text.strip_prefix("~/")
        && let Some(home) = std::env::home_dir()
    {
        return home.join(rest);
    }
    PathBuf::from(text)
}

pub fn debug(arguments: &Debug, messages: Messages) -> Result<u8> {
    let source = files::read_source(&arguments.file, arguments.lang)?;
    let source = source.with_extensions(&arguments.extensions.chosen());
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
        let mut command = match terminal.prompt("(tacvm) ", || debugger.words())? {
            Line::Text(line) => line,
            Line::Cancelled => continue,
            Line::End => return Ok(0),
        };
        if command.trim().is_empty() && terminal.is_interactive() && Debugger::repeats(&previous) {
            command = previous;
        }
        terminal.remember(&command);
        match debugger.execute(&command, &mut terminal) {
            Ok(Some(text)) => terminal.show(&text)?,
            Ok(None) => return Ok(0),
            Err(refusal) => terminal.note(&format!("error: {refusal}\n")),
        }
        previous = command;
    }
}
