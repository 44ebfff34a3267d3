//! Standing in for TAC 0.11: `--compat`, and its command line for a binary that is named `tac`.

use std::ffi::OsString;
use std::path::Path;

use anyhow::Result;
use tacvm::{Language, Options, Settings, TacFlags, status};

use super::console::{self, Stdio};
use super::messages::Messages;
use super::streams::patience;
use super::{Failure, files, interrupt};

/// TAC 0.11's status for a file that it cannot open.
const CANNOT_OPEN: u8 = 255;

struct Flag {
    letter: char,
    name: &'static str,
}

const FLAGS: [Flag; 5] = [
    Flag { letter: 'v', name: "verbose" },
    Flag { letter: 'b', name: "brief" },
    Flag { letter: 'd', name: "debug" },
    Flag { letter: 's', name: "step" },
    Flag { letter: 'l', name: "show-labels" },
];

/// Whether the binary was started under the name `tac`.
pub fn is_invoked(program: &OsString) -> bool {
    Path::new(program).file_stem().is_some_and(|stem| stem == "tac")
}

/// Reads the words as C's `getopt_long` does: flags and files may mix, and `--` ends the flags.
/// An unknown flag is only complained of, and files after the first are ignored.
pub fn main(words: &[OsString], messages: Messages) -> Result<u8> {
    let mut settings = console::default_settings();
    let mut files = Vec::new();
    let mut have_flags_ended = false;
    for word in words {
        let text = word.to_string_lossy();
        if have_flags_ended || text == "-" || !text.starts_with('-') {
            files.push(Path::new(word));
        } else if text == "--" {
            have_flags_ended = true;
        } else if let Some(name) = text.strip_prefix("--") {
            match letter_for(name) {
                Some(letter) => set(&mut settings.tac, letter, messages),
                None => messages.say(&format!("option '{text}' is invalid: ignored\n")),
            }
        } else {
            for letter in text.chars().skip(1) {
                set(&mut settings.tac, letter, messages);
            }
        }
    }
    let Some(file) = files.first() else {
        messages.say("usage: tac [-v] [-b] [-d] [-s] [-l] FILE\n");
        return Ok(status::USAGE);
    };
    run(file, Options::default(), None, &settings, messages)
}

/// The letter of a long flag, which may be cut short as long as only one flag starts so.
fn letter_for(name: &str) -> Option<char> {
    let matching: Vec<&Flag> = FLAGS.iter().filter(|flag| flag.name.starts_with(name)).collect();
    if matching.len() == 1 { Some(matching[0].letter) } else { None }
}

fn set(flags: &mut TacFlags, letter: char, messages: Messages) {
    match letter {
        'v' => flags.verbose = true,
        'b' => flags.verbose = false,
        'd' => flags.listing = true,
        's' => flags.step = true,
        'l' => flags.labels = true,
        _ => messages.say(&format!("option '{letter}' is invalid: ignored\n")),
    }
}

/// Runs a file as `--compat` does.
pub fn run(
    file: &Path,
    options: Options,
    input: Option<&Path>,
    settings: &Settings,
    messages: Messages,
) -> Result<u8> {
    patience::start_clock(settings.limits.time);
    let source = match files::read_source(file, Some(Language::Tac)) {
        Ok(source) => source,
        Err(error) if Failure::status_of(&error) == status::LIMIT => return Err(error),
        Err(_) => {
            messages.say(&format!("error: {}: couldn't open input file\n", file.display()));
            return Ok(CANNOT_OPEN);
        }
    };
    let mut console = Stdio::open(input, messages)?;
    let mut settings = settings.clone();
    settings.limits.interrupt = interrupt::catch();
    patience::start_clock(settings.limits.time);
    let status = tacvm::run_like_tac_0_11(source, options, &mut console, &settings);
    match console.flush() {
        Err(error) if status == 0 => Err(files::unwritable_stdout(error)),
        _ => Ok(status),
    }
}
