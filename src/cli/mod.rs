//! The command line: reads arguments and files, calls the library, and prints.

mod arguments;
mod batch;
mod build;
mod check;
mod commands;
mod compat;
mod console;
mod diff;
mod emit;
mod files;
mod generate;
mod grade;
mod interactive;
mod interrupt;
mod messages;
mod stand_in;
mod streams;
mod terminal;
mod test;

use std::ffi::OsString;

use clap::ColorChoice;
use tacvm::{MessageFormat, status};

use arguments::{Arguments, Command, JitChoice};
use messages::Messages;

/// Runs a command, and returns its exit status.
pub fn main(words: Vec<OsString>) -> u8 {
    test::end_with_parent();
    let status = dispatch(words);
    streams::drain_all();
    interrupt::pass_on();
    status
}

fn dispatch(words: Vec<OsString>) -> u8 {
    if words.first().is_some_and(compat::is_invoked) {
        let messages = Messages::new(MessageFormat::Short, ColorChoice::Never);
        return compat::main(&words[1..], messages)
            .unwrap_or_else(|error| messages.failure(&error));
    }
    if let Some(year) = words.first().and_then(stand_in::year_in_name) {
        let messages = Messages::new(MessageFormat::Human, ColorChoice::Auto);
        return stand_in::main(year, &words[1..], messages)
            .unwrap_or_else(|error| messages.failure(&error));
    }
    let arguments = match Arguments::from_words(words) {
        Ok(arguments) => arguments,
        Err(error) => {
            let _ = error.print();
            return if error.use_stderr() { status::USAGE } else { 0 };
        }
    };
    let messages = Messages::new(arguments.message_format, arguments.color);
    if let Err(error) = JitChoice::from_environment() {
        return messages.failure(&error);
    }
    let result = match arguments.command.unwrap_or_else(|| Command::Repl(Default::default())) {
        Command::Run(run) => commands::run(&run, messages),
        Command::Repl(repl) => interactive::repl(&repl, messages),
        Command::Debug(debug) => interactive::debug(&debug, messages),
        Command::Test(arguments) => test::test(&arguments, messages),
        Command::Diff(arguments) => diff::diff(&arguments, messages),
        Command::Grade(arguments) => grade::grade(&arguments, messages),
        Command::Generate(arguments) => generate::generate(&arguments, messages),
        Command::Shrink(arguments) => grade::shrink(&arguments, messages),
        Command::Completions(completions) => commands::completions(completions.shell),
        Command::Check(arguments) => check::check(&arguments, messages),
        Command::Build(arguments) => build::build(&arguments, messages),
        Command::Emit(arguments) => emit::emit(&arguments, messages),
    };
    result.unwrap_or_else(|error| messages.failure(&error))
}

/// An error that ends a command with a status of its own.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
struct Failure {
    status: u8,
    /// The file that it is about.
    file: String,
    message: String,
}

impl Failure {
    fn error(status: u8, file: impl ToString, message: impl ToString) -> anyhow::Error {
        Self { status, file: file.to_string(), message: message.to_string() }.into()
    }

    /// The status that an error would end the command with.
    fn status_of(error: &anyhow::Error) -> u8 {
        error.downcast_ref().map_or(status::FAULT, |failure: &Self| failure.status)
    }
}
