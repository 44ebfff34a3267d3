//! The commands that start with `:`.

use super::{Repl, Session, error, habits};
use crate::text::diagnostic::{Report, quote, suggest_word};
use crate::tools::split_command;

struct Command {
    name: &'static str,
    /// Empty if it takes none.
    argument: &'static str,
    purpose: &'static str,
}

/// Any prefix of a name works too, and means the first command that starts with it.
/// `:load` and `:quit` need the file system and the terminal, so the caller carries them out.
const COMMANDS: &[Command] = &[
    Command { name: "help", argument: "", purpose: "show this" },
    Command { name: "vars", argument: "", purpose: "list what is declared, with values" },
    Command {
        name: "type",
        argument: "EXPR",
        purpose: "show the type of an expression, without running it",
    },
    Command { name: "ir", argument: "NAME", purpose: "show a function's IR" },
    Command { name: "tac", argument: "NAME", purpose: "show a function as TAC" },
    Command { name: "load", argument: "FILE", purpose: "enter the contents of a file" },
    Command { name: "reset", argument: "", purpose: "forget everything" },
    Command { name: "quit", argument: "", purpose: "leave; so does Ctrl-D" },
];

/// How a compiled function's code is written.
#[derive(Clone, Copy)]
pub(super) enum Notation {
    Ir,
    Tac,
}

impl Command {
    /// `:type EXPR`.
    fn usage(&self) -> String {
        let usage = format!(":{} {}", self.name, self.argument);
        usage.trim_end().to_owned()
    }
}

pub(super) fn names() -> impl Iterator<Item = String> {
    COMMANDS.iter().map(|command| format!(":{}", command.name))
}

impl Repl {
    /// Carries out what follows the `:`.
    pub(super) fn command(&mut self, line: &str) -> Result<String, Report> {
        let (word, argument) = split_command(line);
        let Some(command) = COMMANDS.iter().find(|command| command.name.starts_with(word)) else {
            let typed = quote(&format!(":{word}"));
            return Err(error(format!("there is no command {typed}; {}", hint_for(word))));
        };
        if command.argument.is_empty() != argument.is_empty() {
            return Err(error(format!("write `{}`", command.usage())));
        }
        match command.name {
            "vars" => Ok(self.declarations()),
            "type" => self.type_of(argument),
            "ir" => self.code_of(argument, Notation::Ir),
            "tac" => self.code_of(argument, Notation::Tac),
            "reset" => {
                self.reset();
                Ok(String::new())
            }
            _ => Ok(self.help()),
        }
    }

    fn declarations(&self) -> String {
        match &self.session {
            Session::Compiled(session) => session.declarations(&self.program),
            Session::Loaded(session) => session.declarations(&self.program),
        }
    }

    fn type_of(&mut self, text: &str) -> Result<String, Report> {
        let type_name = match &mut self.session {
            Session::Compiled(session) => session.type_of(text, &mut self.program)?,
            Session::Loaded(session) => session.type_of(text, &self.program)?,
        };
        Ok(type_name + "\n")
    }

    fn code_of(&self, name: &str, notation: Notation) -> Result<String, Report> {
        let code = match &self.session {
            Session::Compiled(session) => session.code_of(name, notation, &self.program),
            // Loaded code has only the notation that it was written in.
            Session::Loaded(session) => session.code_of(name, &self.program),
        };
        code.ok_or_else(|| error(format!("there is no function {}", quote(name))))
    }

    fn reset(&mut self) {
        let settings = self.program.settings.clone();
        *self = Self::new(self.language(), settings).expect("this language has a REPL");
    }

    fn help(&self) -> String {
        let mut text = self.rules.introduction.to_owned();
        for command in COMMANDS {
            text += &format!("  {:12}{}\n", command.usage(), command.purpose);
        }
        text
    }
}

/// What to say of a word after `:` that is no command.
fn hint_for(word: &str) -> String {
    let bare_word = word.trim_end_matches([';', '(', ')']);
    if let Some(command) = habits::command_for(bare_word) {
        return format!("did you mean `{command}`?");
    }
    let names: Vec<String> = names().collect();
    let near = suggest_word(&format!(":{word}"), names.iter().map(String::as_str));
    near.unwrap_or("`:help` lists them".to_owned())
}
