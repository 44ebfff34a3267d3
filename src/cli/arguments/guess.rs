//! A command line may leave out its command. Then it means `run`, or with no file, `repl`.

use std::ffi::{OsStr, OsString};

use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, Parser};

use super::{Arguments, Command};

impl Arguments {
    /// Parses a command line, whose first word is the name of the binary.
    pub fn from_words(words: Vec<OsString>) -> Result<Self, clap::Error> {
        // This is the commonest use, and one parse starts it sooner than three.
        if words.len() == 2 && looks_like_a_file(&words[1]) {
            return parse_as("run", &words);
        }

        let error = match Self::try_parse_from(&words) {
            Ok(arguments) => return Ok(arguments),
            Err(error) => error,
        };
        let has_unknown_word =
            matches!(error.kind(), ErrorKind::InvalidSubcommand | ErrorKind::UnknownArgument);
        if !has_unknown_word || names_a_command(&words) {
            return Err(error);
        }

        if let Ok(arguments) = parse_as("repl", &words)
            && let Some(Command::Repl(repl)) = &arguments.command
            && repl.file.is_none()
        {
            return Ok(arguments);
        }
        let as_run = parse_as("run", &words);
        // A mistyped command reads as a file and one word too many. Say what it probably was.
        let is_typo = error.get(ContextKind::SuggestedSubcommand).is_some();
        if as_run.is_err() && is_typo { Err(error) } else { as_run }
    }
}

fn parse_as(command: &str, words: &[OsString]) -> Result<Arguments, clap::Error> {
    let mut words = words.to_vec();
    words.insert(1, command.into());
    Arguments::try_parse_from(words)
}

/// No command has an extension, and every flag starts with a dash.
fn looks_like_a_file(word: &OsStr) -> bool {
    match word.as_encoded_bytes() {
        [first, rest @ ..] => *first != b'-' && rest.contains(&b'.'),
        [] => false,
    }
}

fn names_a_command(words: &[OsString]) -> bool {
    let tacvm = Arguments::command();
    words.iter().skip(1).any(|word| tacvm.find_subcommand(word).is_some())
}
