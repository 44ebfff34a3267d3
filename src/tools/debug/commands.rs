//! Reads the debugger's commands, which are gdb's, and hands each to the code that carries it out.

use std::sync::atomic::Ordering;

use super::breakpoints::Lifetime;
use super::help::{full_name, help};
use super::journey::{AtFirstLine, Progress};
use super::motion::Motion;
use super::unhurried::Unhurried;
use super::{Debugger, Refusal};
use crate::run::Console;
use crate::text::diagnostic::quote;
use crate::tools::split_command;

/// The commands that move the program, after which the displays are shown.
const MOTIONS: [&str; 11] = [
    "continue",
    "run",
    "step",
    "next",
    "stepi",
    "until",
    "finish",
    "back",
    "reverse-next",
    "reverse-finish",
    "reverse-continue",
];

impl Debugger {
    /// Carries out a command, and returns the text to show; `None` for `quit`. The program's
    /// input and output, and its faults, go through `console`. An error is a message for the user.
    pub fn execute(
        &mut self,
        line: &str,
        console: &mut dyn Console,
    ) -> Result<Option<String>, String> {
        let progress = self.interpret(line, console)?;
        Ok(self.pursue_to_end(progress, console))
    }

    /// Carries out a command, but leaves to the caller any running of the program forwards.
    pub(super) fn interpret(
        &mut self,
        line: &str,
        console: &mut dyn Console,
    ) -> Result<Progress, Refusal> {
        self.abandon_journey();
        let (word, argument) = split_command(line.trim());
        let name = full_name(word)?;
        self.forget_interrupt();
        match name {
            "continue" => self.go(Motion::Continue, 1),
            "run" => Ok(self.restart(AtFirstLine::Continue)),
            "step" => self.go(Motion::Step, count(argument)?),
            "next" => self.go(Motion::Next, count(argument)?),
            "stepi" => self.go(Motion::Instruction, count(argument)?),
            "finish" => self.go(Motion::Finish, 1),
            "until" => self.go(self.until(argument)?, 1),
            "quit" => Ok(Progress::Done(None)),
            _ => self.carry_out_at_once(name, argument, &mut Unhurried(console)),
        }
    }

    fn carry_out_at_once(
        &mut self,
        name: &str,
        argument: &str,
        console: &mut dyn Console,
    ) -> Result<Progress, Refusal> {
        let text = match name {
            "" => String::new(),
            "break" => self.add_breakpoint(argument, Lifetime::UntilDeleted)?,
            "tbreak" => self.add_breakpoint(argument, Lifetime::OneStop)?,
            "condition" => {
                let (breakpoint, condition) = split_command(argument);
                self.set_condition(number(breakpoint)?, condition)?
            }
            "watch" => self.add_watch(argument)?,
            "delete" if argument.is_empty() => self.delete_all(),
            "delete" => self.delete(number(argument)?)?,
            "info" => self.info(argument, console),
            "back" => self.back(count(argument)?, console)?,
            "reverse-next" => self.reverse_next(count(argument)?, console)?,
            "reverse-finish" => self.reverse_finish(console)?,
            "reverse-continue" => self.reverse_continue(console)?,
            "print" => self.print(argument, console)?,
            "display" if argument.is_empty() => self.show_displays(console),
            "display" => self.add_display(argument, console)?,
            "undisplay" if argument.is_empty() => self.undisplay(None)?,
            "undisplay" => self.undisplay(Some(number(argument)?))?,
            "set" => self.set_variable(argument, console)?,
            "disassemble" => self.disassemble(argument)?,
            "locals" => self.locals(),
            "backtrace" => self.backtrace(),
            "frame" if argument.is_empty() => self.select(self.selected_call)?,
            "frame" => self.select(number(argument)?)?,
            "up" => self.select(self.selected_call.saturating_add(count(argument)?))?,
            "down" => self.select(self.selected_call.saturating_sub(count(argument)?))?,
            "list" => self.list(argument)?,
            "stack" => self.stack(),
            "heap" => self.heap(),
            _ => help(argument)?,
        };
        if MOTIONS.contains(&name) {
            return Ok(self.end_motion(text, console));
        }
        Ok(Progress::Done(Some(text)))
    }

    /// Adds the displays to the text of a command that has moved the program.
    pub(super) fn end_motion(&mut self, mut text: String, console: &mut dyn Console) -> Progress {
        self.forget_interrupt();
        text += &self.show_displays(&mut Unhurried(console));
        Progress::Done(Some(text))
    }

    pub(super) fn is_interrupted(&self) -> bool {
        let flag = self.settings.limits.interrupt.as_ref();
        flag.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// A Ctrl-C is meant for what was running when it was typed.
    fn forget_interrupt(&self) {
        if let Some(flag) = &self.settings.limits.interrupt {
            flag.store(false, Ordering::Relaxed);
        }
    }

    /// The start of a subject will do. Any other word gets the breakpoints, as no word does.
    fn info(&self, subject: &str, console: &mut dyn Console) -> String {
        let means = |name: &str| name.starts_with(subject);
        if means("breakpoints") || means("watchpoints") || means("watches") {
            self.describe_breakpoints()
        } else if means("locals") {
            self.locals()
        } else if means("args") {
            self.arguments()
        } else if means("registers") {
            self.registers()
        } else if means("display") {
            self.describe_displays()
        } else {
            let subject = quote(subject);
            console.note(&format!(
                "note: there is no `info` on {subject}; `help info` lists the subjects\n"
            ));
            self.describe_breakpoints()
        }
    }

    /// Whether an empty line should repeat this command, as it does in gdb.
    pub fn repeats(line: &str) -> bool {
        let word = line.split_whitespace().next().unwrap_or_default();
        match full_name(word) {
            Ok("run") | Err(_) => false,
            Ok(name) => MOTIONS.contains(&name) || name == "up" || name == "down",
        }
    }
}

fn number(argument: &str) -> Result<usize, Refusal> {
    argument.parse().map_err(|_| format!("expected a number, found {}", quote(argument)))
}

/// How many times to do something: once, unless the argument says otherwise.
fn count(argument: &str) -> Result<usize, Refusal> {
    if argument.is_empty() { Ok(1) } else { number(argument) }
}
