//! Picks out the few lines that matter from all that a process has printed.

use super::process::Run;
use super::product;
use crate::cli::batch;

const MOST_LINES: usize = 4;
const MOST_CHARACTERS: usize = 160;
/// Errors come first or last, and a flood would take long to search.
const BYTES_AT_EACH_END: usize = 256 << 10;

/// The lines that speak of an error, or else the last ones, under a heading. Compilers print their
/// trees and tables too, so there may be thousands.
pub fn of_messages(speaker: &str, run: &Run) -> String {
    // Code has labels and comments that speak of errors too.
    let is_code = product::format_by_opening(&run.stdout).is_some();
    excerpt(speaker, &run.stderr, if is_code { &[] } else { &run.stdout })
}

/// The same, for a process whose stdout is a program's output.
pub fn of_stderr(speaker: &str, run: &Run) -> String {
    excerpt(speaker, &run.stderr, &[])
}

fn excerpt(speaker: &str, stderr: &[u8], stdout: &[u8]) -> String {
    let stderr = plain_text(&both_ends(stderr));
    let stdout = plain_text(&both_ends(stdout));
    let mut lines = Vec::new();
    for line in stderr.lines().chain(stdout.lines()) {
        if lines.len() < MOST_LINES && speaks_of_error(line) {
            lines.push(line);
        }
    }
    if lines.is_empty() {
        lines = last_lines(&stderr);
    }
    if lines.is_empty() {
        lines = last_lines(&stdout);
    }
    if lines.is_empty() {
        return String::new();
    }

    let mut text = format!("among what {speaker} printed:\n");
    for line in lines {
        let start: String = line.trim().chars().take(MOST_CHARACTERS).collect();
        text += &format!("  | {}\n", batch::on_one_line(&start));
    }
    text
}

pub fn speaks_of_error(text: &str) -> bool {
    // This is the whole word in Portuguese.
    text.to_lowercase().contains("erro")
}

/// The text without its colours.
pub fn plain_text(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes);
    if !text.contains('\x1b') {
        return text.into_owned();
    }
    // Stripping drops tabs too.
    strip_ansi_escapes::strip_str(text.replace('\t', " "))
}

fn both_ends(bytes: &[u8]) -> Vec<u8> {
    if bytes.len() <= 2 * BYTES_AT_EACH_END {
        return bytes.to_vec();
    }
    [&bytes[..BYTES_AT_EACH_END], b"\n", &bytes[bytes.len() - BYTES_AT_EACH_END..]].concat()
}

fn last_lines(text: &str) -> Vec<&str> {
    let filled = text.lines().rev().filter(|line| !line.trim().is_empty());
    let mut lines: Vec<&str> = filled.take(MOST_LINES).collect();
    lines.reverse();
    lines
}
