//! The names of the debugger's commands, which are gdb's, and what `help` says of them.

use super::Refusal;
use crate::text::diagnostic::{quote, suggest_word};
use crate::tools::split_command;

struct Command {
    name: &'static str,
    short_name: &'static str,
    argument: &'static str,
    purpose: &'static str,
    /// What `help COMMAND` adds.
    details: &'static str,
}

const fn command(
    name: &'static str,
    short_name: &'static str,
    argument: &'static str,
    purpose: &'static str,
) -> Command {
    Command { name, short_name, argument, purpose, details: "" }
}

impl Command {
    const fn details(self, details: &'static str) -> Self {
        Self { details, ..self }
    }
}

/// Any prefix of a name works too, and means the first command that starts with it.
const COMMANDS: &[Command] = &[
    command("break", "b", "[PLACE] [if CONDITION]", "stop at a line, a function or a label").details(
        "With a condition, it stops only when that is true: `break 12 if n > 3`.\n\
         In TAC and IFJcode, a condition compares two operands or constants.",
    ),
    command("tbreak", "tb", "[PLACE] [if CONDITION]", "like `break`, for one stop only"),
    command("watch", "", "NAME", "stop when a variable changes").details(
        "It takes an element such as `a[i]` too. After it, `reverse-continue` finds the last change.",
    ),
    command("delete", "d", "[N]", "remove a breakpoint or a watch, or all of them"),
    command("info", "i", "[SUBJECT]", "list the breakpoints and watches, or show a subject").details(
        "The subjects are `args`, `breakpoints`, `display`, `locals` and `registers`.",
    ),
    command("continue", "c", "", "go on until something stops the program"),
    command("condition", "", "N [CONDITION]", "give breakpoint N a condition, or take it away"),
    command("run", "r", "", "start again, with the same input").details(
        "What `set var` has changed is forgotten.",
    ),
    command("step", "s", "[N]", "go to the next line, into calls"),
    command("next", "n", "[N]", "go to the next line, over calls"),
    command("stepi", "si", "[N]", "execute one instruction"),
    command("until", "u", "[PLACE]", "go on to a place, or to a line further down").details(
        "At the end of a loop, it runs the rounds that are left.\n\
         It also stops when this function returns.",
    ),
    command("finish", "fin", "", "go on until this function returns"),
    command("back", "rs", "[N]", "go back to the previous line, into calls").details(
        "Its other name is `reverse-step`.",
    ),
    command("reverse-next", "rn", "[N]", "go back to the previous line, over calls"),
    command("reverse-finish", "", "", "go back to where this function was called"),
    command("reverse-continue", "rc", "", "go back to a breakpoint, or to a watched change").details(
        "It stops just before the change, so the line that it shows is the one that made it.",
    ),
    command("print", "p", "EXPRESSION", "show a value").details(
        "The expression is in the program's language, and may call its functions. It runs on a copy\n\
         of the data, and so changes nothing. In TAC and IFJcode, it is an operand.",
    ),
    command("display", "disp", "[EXPRESSION]", "show a value at every stop").details(
        "It is shown wherever its names are in scope. With no expression, all are shown now.",
    ),
    command("undisplay", "", "[N]", "remove a display, or all of them"),
    command("set", "", "var NAME = VALUE", "change a variable or an element").details(
        "Going back over the change undoes it, and going forwards makes it again.",
    ),
    command("locals", "", "", "show this function's variables, or IFJcode's frames"),
    command("backtrace", "bt", "", "show the calls in progress"),
    command("frame", "f", "[N]", "look at call N of the backtrace; also `up` and `down`"),
    command("list", "l", "[LINE|NAME]", "show the source"),
    command("disassemble", "disas", "[PLACE]", "show a function's instructions").details(
        "`=>` marks the next one, which `stepi` executes.",
    ),
    command("stack", "", "", "show the machine's stack"),
    command("heap", "", "", "show the live blocks of the heap"),
    command("help", "h", "[COMMAND]", "show this, or more about one command"),
    command("quit", "q", "", "leave; so does Ctrl-D"),
];

pub(super) fn names<'a>() -> impl Iterator<Item = &'a str> {
    COMMANDS.iter().map(|command| command.name)
}

/// The command that a word stands for.
pub(super) fn full_name(word: &str) -> Result<&str, Refusal> {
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

/// A line for each command, or all that there is to say of one.
pub(super) fn help(subject: &str) -> Result<String, Refusal> {
    let (word, _) = split_command(subject);
    let name = match full_name(word)? {
        "up" | "down" => "frame",
        name => name,
    };
    let Some(command) = COMMANDS.iter().find(|command| command.name == name) else {
        return Ok(overview());
    };
    let usage = format!("{name} {}", command.argument);
    let mut text = format!("{}: {}\n", usage.trim_end(), command.purpose);
    if !command.details.is_empty() {
        text += &format!("{}\n", command.details);
    }
    if !command.short_name.is_empty() {
        text += &format!("Its short form is `{}`.\n", command.short_name);
    }
    Ok(text)
}

fn overview() -> String {
    let mut text = String::new();
    for Command { name, short_name, argument, purpose, .. } in COMMANDS {
        let usage = format!("{name} {argument}");
        text += &format!("  {usage:31}{short_name:6}{purpose}\n");
    }
    text
}
