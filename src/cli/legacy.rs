//! TAC 0.11's command line, for when the binary is started under the name `tac`.

use std::ffi::OsString;
use std::path::Path;

use anyhow::Result;
use tacvm::{Language, Options, Settings, TacFlags, status};

use super::console::{self, Stdio};
use super::messages::Messages;
use super::streams::patience;
use super::{Failure, files, interrupt};

const FLAGS: [(char, &str); 5] =
    [('v', "verbose"), ('b', "brief"), ('d', "debug"), ('s', "step"), ('l', "show-labels")];

pub fn is_invoked(program: &OsString) -> bool {
    Path::new(program).file_stem().is_some_and(|stem| stem == "tac")
}

/// Like `getopt_long`: flags and files may mix, and a long flag may be cut short. An unknown flag
/// is only complained of, and files after the first are ignored.
pub fn main(words: &[OsString], messages: Messages) -> Result<u8> {
    let (mut flags, mut file, mut has_flags) = (TacFlags::default(), None, true);
    for word in words {
        let text = word.to_string_lossy();
        match (text.strip_prefix("--"), text.strip_prefix('-')) {
            (Some(""), _) if has_flags => has_flags = false,
            (Some(long), _) if has_flags => {
                let mut matching = FLAGS.iter().filter(|(_, name)| name.starts_with(long));
                match (matching.next(), matching.next()) {
                    (Some(&(letter, _)), None) => set(&mut flags, letter, messages),
                    _ => messages.say(&format!("option '{text}' is invalid: ignored\n")),
                }
            }
            (_, Some(letters)) if has_flags && !letters.is_empty() => {
                letters.chars().for_each(|letter| set(&mut flags, letter, messages))
            }
            _ => file = file.or(Some(Path::new(word))),
        }
    }
    let Some(file) = file else {
        messages.say("usage: tac [-v] [-b] [-d] [-s] [-l] FILE\n");
        return Ok(status::USAGE);
    };
    let mut settings = console::default_settings();
    settings.tac = flags;
    run(file, Options::default(), None, &settings, messages)
}

fn set(flags: &mut TacFlags, letter: char, messages: Messages) {
    match letter {
        'v' | 'b' => flags.verbose = letter == 'v',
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
            return Ok(u8::MAX);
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
