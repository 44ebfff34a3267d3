//! Picks from `runtime.ifjcode` the routines that a program needs.

use rustc_hash::FxHashSet;
use tacvm_vm::listing::{LineKind, Listing};

use crate::tree::{Misuse, Rules};

/// Empty lines separate the routines, and each is known by its first label.
const RUNTIME: &str = include_str!("runtime.ifjcode");

/// What `%make_comparable` does with a string and a number depends on the language's rules.
const STRING_AND_NUMBER: &str = "%string_and_number";

/// The routines that `code` mentions, and those that they mention in turn.
pub(super) fn routines_for(code: &str, rules: Rules) -> Listing {
    let status = (rules.describe)(Misuse::OrderingTextAndNumber).status;
    let refusal = format!("LABEL {STRING_AND_NUMBER}\n    EXIT int@{status}");
    let mut wanted: FxHashSet<&str> = mentioned_labels(code).collect();
    let mut listing = Listing::default();
    // A routine mentions only those further down, so one pass finds them all.
    for mut routine in RUNTIME.split("\n\n") {
        let Some(name) = routine.lines().find_map(|line| line.strip_prefix("LABEL ")) else {
            continue;
        };
        if !wanted.contains(name) {
            continue;
        }
        if name == STRING_AND_NUMBER && !rules.converts_texts {
            routine = &refusal;
        }
        wanted.extend(mentioned_labels(routine));
        add_routine(&mut listing, routine);
    }
    listing
}

/// Appends code that no source stands for, after an empty line.
pub(super) fn add_routine(listing: &mut Listing, routine: &str) {
    listing.push_empty_line();
    for line in routine.trim_end().lines() {
        let kind = if line.starts_with("LABEL ") {
            LineKind::Label
        } else if line.trim_start().starts_with('#') {
            LineKind::Comment
        } else {
            LineKind::Instruction
        };
        listing.push(kind, line, None);
    }
}

fn mentioned_labels(code: &str) -> impl Iterator<Item = &str> {
    let instructions = code.lines().filter(|line| !line.trim_start().starts_with('#'));
    instructions.flat_map(str::split_whitespace).filter(|word| word.starts_with('%'))
}
