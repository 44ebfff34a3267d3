//! Reads the debugger's commands, which are gdb's, and hands each to the code that carries it out.

use super::motion::Motion;
use super::{Debugger, Refusal};
use crate::run::Console;
use crate::text::diagnostic::{quote, suggest_word};
use crate::tools::split_command;

struct Command {
    name: &'static str,
    short_name: &'static str,
    argument: &'static str,
    purpose: &'static str,
}

const fn command(
    name: &'static str,
    short_name: &'static str,
    argument: &'static str,
    purpose: &'static str,
) -> Command {
    Command { name, short_name, argument, purpose }
}

/// Any prefix of a name works too, and means the first command that starts with it.
const COMMANDS: &[Command] = &[
    command("break", "b", "[LINE|NAME]", "stop at a line, a function or a label"),
    command("watch", "", "NAME", "stop when a variable changes"),
    command("delete", "d", "[N]", "remove a breakpoint or a watch, or all of them"),
    command("info", "i", "[locals]", "list the breakpoints and watches"),
    command("continue", "c", "", "go on until something stops the program"),
    command("run", "r", "", "start again, with the same input"),
    command("step", "s", "[N]", "go to the next line, into calls"),
    command("next", "n", "[N]", "go to the next line, over calls"),
    command("stepi", "si", "[N]", "execute one instruction"),
    command("finish", "fin", "", "go on until this function returns"),
    command("back", "rs", "[N]", "go back to the previous line"),
    command("print", "p", "NAME", "show a variable, an element such as a[i], or an operand"),
    command("locals", "", "", "show this function's variables, or IFJcode's frames"),
    command("backtrace", "bt", "", "show the calls in progress"),
    command("frame", "f", "[N]", "look at call N of the backtrace; also `up` and `down`"),
    command("list", "l", "[LINE|NAME]", "show the source"),
    command("stack", "", "", "show the machine's stack"),
    command("heap", "", "", "show the live blocks of the heap"),
    command("help", "h", "", "show this"),
    command("quit", "q", "", "leave; so does Ctrl-D"),
];

pub(super) fn names<'a>() -> impl Iterator<Item = &'a str> {
    COMMANDS.iter().map(|command| command.name)
}

impl Debugger {
    /// Carries out a command, and returns the text to show; `None` for `quit`. The program's
    /// input and output, and its faults, go through `console`. An error is a message for the user.
    pub fn execute(
        &mut self,
        line: &str,
        console: &mut dyn Console,
    ) -> Result<Option<String>, String> {
        let (word, argument) = split_command(line.trim());
        let text = match full_name(word)? {
            "" => String::new(),
            "break" => self.add_breakpoint(argument)?,
            "watch" => self.add_watch(argument)?,
            "delete" if argument.is_empty() => self.delete_all(),
            "delete" => self.delete(number(argument)?)?,
            "info" if asks_for_locals(argument) => self.locals(),
            "info" => self.describe_breakpoints(),
            "continue" => self.go(Motion::Continue, 1, console)?,
            "run" => self.restart(console)?,
            "step" => self.go(Motion::Step, count(argument)?, console)?,
            "next" => self.go(Motion::Next, count(argument)?, console)?,
            "stepi" => self.go(Motion::Instruction, count(argument)?, console)?,
            "finish" => self.go(Motion::Finish, 1, console)?,
            "back" => self.back(count(argument)?, console)?,
            "print" => self.print(argument)?,
            "locals" => self.locals(),
            "backtrace" => self.backtrace(),
            "frame" if argument.is_empty() => self.select(self.selected_call)?,
            "frame" => self.select(number(argument)?)?,
            "up" => self.select(self.selected_call.saturating_add(count(argument)?))?,
            "down" => self.select(self.selected_call.saturating_sub(count(argument)?))?,
            "list" => self.list(argument)?,
            "stack" => self.stack(),
            "heap" => self.heap(),
            "quit" => return Ok(None),
            _ => help(),
        };
        Ok(Some(text))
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
    if let Some(command) = COMMANDS.iter().find(|command| command.short_name == word) {
        return Ok(command.name);
    }
    if let Some(command) = COMMANDS.iter().find(|command| command.name.starts_with(word)) {
        return Ok(command.name);
    }
    Err(format!("there is no command {}; {}", quote(word), hint_for(word)))
}

fn number(argument: &str) -> Result<usize, Refusal> {
    argument.parse().map_err(|_| format!("expected a number, found {}", quote(argument)))
}

/// How many times to do something: once, unless the argument says otherwise.
fn count(argument: &str) -> Result<usize, Refusal> {
    if argument.is_empty() { Ok(1) } else { number(argument) }
}

/// Whether the argument of `info` is `args`, or `locals` or the start of it.
fn asks_for_locals(argument: &str) -> bool {
    argument == "args" || (!argument.is_empty() && "locals".starts_with(argument))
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
    let mut text = String::new();
    for Command { name, short_name, argument, purpose } in COMMANDS {
        let usage = format!("{name} {argument}");
        text += &format!("  {usage:19}{short_name:5}{purpose}\n");
    }
    text
}
