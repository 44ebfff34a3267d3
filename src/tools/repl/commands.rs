//! The commands that start with `:`.

use super::{Repl, Session, error, habits};
use crate::compile::Options;
use crate::text::diagnostic::{Report, quote, suggest_word};
use crate::tools::inspect::Inspector;
use crate::tools::inspect::memory::EMPTY_STACK;
use crate::tools::split_command;
use crate::tools::view::{Format, View};

struct Command {
    name: &'static str,
    /// Empty if it takes none.
    argument: &'static str,
    purpose: &'static str,
}

/// Any prefix of a name works too, and means the first command that starts with it.
/// `:load`, `:save` and `:quit` need the file system and the terminal, so the caller carries them
/// out. An argument in square brackets may be left out.
const COMMANDS: &[Command] = &[
    Command {
        name: "help",
        argument: "[TOPIC]",
        purpose: "show this, or explain a command or a TAC instruction",
    },
    Command { name: "vars", argument: "", purpose: "list what is declared, with values" },
    Command {
        name: "type",
        argument: "EXPR",
        purpose: "show the type of an expression, without running it",
    },
    Command {
        name: "ast",
        argument: "CODE",
        purpose: "show the tree of a function's name or of any entry",
    },
    Command { name: "ir", argument: "NAME", purpose: "show a function's IR" },
    Command { name: "tac", argument: "NAME", purpose: "show a function as TAC" },
    Command { name: "load", argument: "FILE", purpose: "enter the contents of a file" },
    Command {
        name: "save",
        argument: "FILE",
        purpose: "write the entries as a file that :load restores",
    },
    Command { name: "stack", argument: "", purpose: "show the stack of TAC or IFJcode" },
    Command { name: "heap", argument: "", purpose: "show the blocks and texts on the heap" },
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
        let is_optional = command.argument.starts_with('[');
        if !is_optional && command.argument.is_empty() != argument.is_empty() {
            return Err(error(format!("write `{}`", command.usage())));
        }
        match command.name {
            "vars" => Ok(self.declarations()),
            "type" => self.type_of(argument),
            "ast" => self.tree_of(argument),
            "stack" => self.stack(),
            "heap" => Ok(self.inspector().heap_listing()),
            "help" if !argument.is_empty() => self.help_on(argument),
            "ir" => self.code_of(argument, Notation::Ir),
            "tac" => self.code_of(argument, Notation::Tac),
            "reset" => {
                self.reset();
                Ok(String::new())
            }
            "help" => Ok(self.help()),
            _ => Err(error(format!("`:{}` is not available here", command.name))),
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

    fn tree_of(&mut self, text: &str) -> Result<String, Report> {
        match &mut self.session {
            Session::Compiled(session) => session.tree_of(text, &mut self.program),
            Session::Loaded(session) => {
                // Loaded alone, it lacks the names of other entries, but its shape is the same.
                let code = session.code_of(text, &self.program).unwrap_or(text.to_owned());
                let source = self.program.entry_source(&session.as_file(&code));
                let (tree, _) = View::Ast.of(source, Format::Text, Options::default())?;
                Ok(tree)
            }
        }
    }

    fn stack(&self) -> Result<String, Report> {
        if let Session::Compiled(_) = self.session {
            return Err(error(
                "no call is in progress between entries; `:vars` shows the variables",
            ));
        }
        let frame = self.program.machine.frames().next();
        // Before the first entry there is no loaded code.
        Ok(self.inspector().loaded_stack_listing(frame).unwrap_or(format!("{EMPTY_STACK}\n")))
    }

    fn inspector(&self) -> Inspector<'_> {
        match &self.session {
            Session::Compiled(session) => session.inspector(&self.program),
            Session::Loaded(session) => session.inspector(&self.program),
        }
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
        let fresh = Self::new(self.language(), settings).expect("this language has a REPL");
        *self = fresh.with_extensions(&self.program.extensions);
    }

    fn help(&self) -> String {
        let mut text = self.rules.introduction.to_owned();
        for command in COMMANDS {
            text += &format!("  {:15}{}\n", command.usage(), command.purpose);
        }
        text
    }

    fn help_on(&self, topic: &str) -> Result<String, Report> {
        if let Session::Loaded(session) = &self.session
            && let Some(text) = session.describe(&topic.to_lowercase())
        {
            return Ok(text);
        }
        let name = topic.trim_start_matches(':');
        match COMMANDS.iter().find(|command| command.name == name) {
            Some(command) => Ok(format!("{}\n  {}\n", command.usage(), command.purpose)),
            None => Err(error(format!(
                "there is no help on {}; `:help` lists the commands",
                quote(topic)
            ))),
        }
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
