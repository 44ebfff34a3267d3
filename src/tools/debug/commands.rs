//! The debugger's commands, in gdb's words.

use super::motion::Motion;
use super::{Debugger, Refusal};
use crate::run::Console;
use crate::text::diagnostic::{quote, suggest_word};

/// Name, short form, argument and purpose. Any other prefix works too; the first match wins.
const COMMANDS: [(&str, &str, &str, &str); 20] = [
    ("break", "b", "[LINE|NAME]", "stop at a line, a function or a label"),
    ("watch", "", "NAME", "stop when a variable changes"),
    ("delete", "d", "[N]", "remove a breakpoint or a watch, or all of them"),
    ("info", "i", "[locals]", "list the breakpoints and watches"),
    ("continue", "c", "", "go on until something stops the program"),
    ("run", "r", "", "start again, with the same input"),
    ("step", "s", "[N]", "go to the next line, into calls"),
    ("next", "n", "[N]", "go to the next line, over calls"),
    ("stepi", "si", "[N]", "execute one instruction"),
    ("finish", "fin", "", "go on until this function returns"),
    ("back", "rs", "[N]", "go back to the previous line"),
    ("print", "p", "NAME", "show a variable, an element such as a[i], or a TAC operand"),
    ("locals", "", "", "show this function's variables"),
    ("backtrace", "bt", "", "show the calls in progress"),
    ("frame", "f", "[N]", "look at call N of the backtrace; also `up` and `down`"),
    ("list", "l", "[LINE|NAME]", "show the source"),
    ("stack", "", "", "show the machine's stack"),
    ("heap", "", "", "show the live blocks of the heap"),
    ("help", "h", "", "show this"),
    ("quit", "q", "", "leave; so does Ctrl-D"),
];

pub(super) fn names<'a>() -> impl Iterator<Item = &'a str> {
    COMMANDS.iter().map(|command| command.0)
}

impl Debugger {
    /// Carries out a command, and returns the text to show; `None` for `quit`. The program's
    /// input and output, and its faults, go through `console`. An error is a message for the user.
    pub fn execute(
        &mut self,
        line: &str,
        console: &mut dyn Console,
    ) -> Result<Option<String>, String> {
        let line = line.trim();
        let (word, argument) = line
            .split_once(char::is_whitespace)
            .map_or((line, ""), |(word, rest)| (word, rest.trim()));
        let count = || match argument {
            "" => Ok(1),
            _ => argument
                .parse::<usize>()
                .map_err(|_| format!("expected a number, found {}", quote(argument))),
        };
        let text = match full_name(word)? {
            "" => Ok(String::new()),
            "break" => self.add_breakpoint(argument),
            "watch" => self.add_watch(argument),
            "delete" => self.breakpoints.delete((!argument.is_empty()).then(count).transpose()?),
            "info"
                if !argument.is_empty()
                    && ("locals".starts_with(argument) || argument == "args") =>
            {
                Ok(self.locals())
            }
            "info" => Ok(self.breakpoints.describe()),
            "continue" => self.go(Motion::Continue, 1, console),
            "run" => self.restart(console),
            "step" => self.go(Motion::Step, count()?, console),
            "next" => self.go(Motion::Next, count()?, console),
            "stepi" => self.go(Motion::Instruction, count()?, console),
            "finish" => self.go(Motion::Finish, 1, console),
            "back" => self.back(count()?, console),
            "print" => self.print(argument),
            "locals" => Ok(self.locals()),
            "backtrace" => Ok(self.backtrace()),
            "frame" => self.select(if argument.is_empty() { self.selected } else { count()? }),
            "up" => self.select(self.selected.saturating_add(count()?)),
            "down" => self.select(self.selected.saturating_sub(count()?)),
            "list" => self.list(argument),
            "stack" => Ok(self.stack()),
            "heap" => Ok(self.heap()),
            "quit" => return Ok(None),
            _ => Ok(help()),
        };
        text.map(Some)
    }

    /// Whether an empty line should repeat this command, as it does in gdb.
    pub fn repeats(line: &str) -> bool {
        let word = line.split_whitespace().next().unwrap_or_default();
        matches!(
            full_name(word),
            Ok("continue" | "step" | "next" | "stepi" | "finish" | "back" | "up" | "down")
        )
    }
}

fn full_name(word: &str) -> Result<&str, Refusal> {
    match word {
        "" | "up" | "down" => return Ok(word),
        "where" => return Ok("backtrace"),
        "reverse-step" => return Ok("back"),
        _ => {}
    }
    let command = COMMANDS
        .iter()
        .find(|command| command.1 == word)
        .or_else(|| COMMANDS.iter().find(|command| command.0.starts_with(word)));
    match command {
        Some(command) => Ok(command.0),
        None => Err(format!("there is no command {}; {}", quote(word), hint_for(word))),
    }
}

/// What to say of a word that is no command. It may be one of the REPL or of another debugger.
fn hint_for(word: &str) -> String {
    let meant = match word.trim_start_matches(':').trim_end_matches([';', '(', ')']) {
        "exit" | "quit" | "q" | "bye" => "quit",
        "?" | "help" | "h" => "help",
        "vars" => "locals",
        "restart" => "run",
        "go" | "resume" => "continue",
        "breakpoint" => "break",
        _ => return suggest_word(word, names()).unwrap_or("`help` lists them".to_owned()),
    };
    format!("did you mean `{meant}`?")
}

fn help() -> String {
    let line = |(name, short, argument, purpose): &(&str, &str, &str, &str)| {
        format!("  {:19}{short:5}{purpose}\n", format!("{name} {argument}"))
    };
    COMMANDS.iter().map(line).collect()
}
