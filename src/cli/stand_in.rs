//! Standing in for the IFJ course's interpreter, for a binary that is named `ic22int` or the like.

use std::ffi::OsString;
use std::path::Path;

use anyhow::Result;
use tacvm::{Language, Options, status};

use super::messages::Messages;
use super::{Failure, commands, console, files};

const WRONG_USAGE: u8 = 50;
const CANNOT_OPEN: u8 = 60;

/// The year whose interpreter the binary is named after, as in `ic25int-linux-x86_64`.
pub fn year_in_name(program: &OsString) -> Option<u8> {
    let name = Path::new(program).file_name()?.to_string_lossy();
    (17..=29).find(|year| name.starts_with(&format!("ic{year}int")))
}

pub fn main(year: u8, words: &[OsString], messages: Messages) -> Result<u8> {
    let mut settings = console::default_settings();
    let mut files = Vec::new();
    for word in words {
        match word.to_string_lossy().as_ref() {
            "-s" | "--silent" => settings.silent = true,
            "-v" | "--verbose" => settings.verbose = true,
            "-h" | "--help" => return show_usage(year, 0),
            flag if flag.starts_with('-') && flag != "-" => return show_usage(year, WRONG_USAGE),
            _ => files.push(word),
        }
    }
    settings.verbose &= !settings.silent;
    let [file] = files[..] else { return show_usage(year, WRONG_USAGE) };

    // Here `-` is a name like any other.
    let path = if file == "-" { Path::new("./-") } else { Path::new(file) };
    let source = match files::read_source(path, Some(Language::Ifjcode)) {
        Ok(source) => source.only_of_year(year),
        Err(error) if Failure::status_of(&error) == status::UNREADABLE => {
            messages.failure(&error);
            return Ok(CANNOT_OPEN);
        }
        Err(error) => return Err(error),
    };
    commands::run_source(source, Options::default(), None, settings, messages)
}

fn show_usage(year: u8, status: u8) -> Result<u8> {
    let version = env!("CARGO_PKG_VERSION");
    let text = format!(
        "tacvm {version}, as the interpreter of IFJcode{year}\n\n\
         Usage: ic{year}int [FLAGS] FILE\n\n  \
         -s, --silent   DPRINT, BREAK and GROOT show nothing; cancels -v\n  \
         -v, --verbose  show each instruction on stderr before it runs\n  \
         -h, --help     show this\n"
    );
    files::print(text.as_bytes())?;
    Ok(status)
}
