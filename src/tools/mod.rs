//! The REPL, the debugger, the views, the comparison behind `diff` and the generators of programs.
//! They know no terminal and start no process.

pub(crate) mod compare;
pub(crate) mod debug;
mod entry;
pub(crate) mod generate;
pub(crate) mod grade;
pub(crate) mod highlight;
mod inspect;
mod positions;
pub(crate) mod repl;
pub(crate) mod view;

/// Splits a command of the REPL or the debugger into its first word and its argument.
fn split_command(line: &str) -> (&str, &str) {
    match line.split_once(char::is_whitespace) {
        Some((word, argument)) => (word, argument.trim()),
        None => (line, ""),
    }
}
