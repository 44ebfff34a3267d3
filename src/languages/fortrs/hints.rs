//! Hints for the slips that are common in Fortr-S.
//!
//! A hint is a guess from the tokens around a syntax error. It never decides what is an error.

use super::grammar::{BECOMES, LINE_END, OPEN_PAREN, PROGRAM_NAME};
use crate::syntax::{Slip, TokenKind};

type Hint = Option<&'static str>;

pub(super) const LETTER_CASE: &str =
    "keywords are in capitals, variables in lower case, and a program's name is like `Euclid`";

/// The first of these guesses that fits gives the hint.
pub(super) fn for_slip(slip: &Slip) -> Hint {
    let guesses = [misspelt_token, misshapen_instruction, wrong_letter_case, shared_line];
    guesses.iter().find_map(|guess| guess(slip))
}

pub(super) fn for_stray_character(character: &str) -> Hint {
    if character.starts_with(['"', '.']) {
        return Some("Fortr-S has only integers");
    }
    match character {
        ";" => Some("an instruction ends with its line"),
        "%" => Some("Fortr-S has no remainder operator; write `a - a / b * b`"),
        "_" => Some("a name has only letters and digits"),
        _ => None,
    }
}

fn misspelt_token(slip: &Slip) -> Hint {
    let previous = slip.text(-1);
    let found = slip.text(0);
    // `007` reads as three numbers.
    if previous == "0" && slip.kind(0) == Some(TokenKind::Int) {
        return Some("a number has no leading zero");
    }
    if found == "=" && slip.expected == BECOMES {
        return Some("an assignment is written `x := …`");
    }
    if previous == "=" && found == "=" {
        return Some("equality is written `=`");
    }
    None
}

fn misshapen_instruction(slip: &Slip) -> Hint {
    let previous = slip.text(-1);
    let found = slip.text(0);
    if matches!(previous, "IF" | "WHILE") && slip.expected == OPEN_PAREN {
        return Some("a condition is in brackets: `WHILE (n > 0) DO`");
    }
    if previous == "ELSE" && found == "IF" {
        return Some("put the `IF` on the next line, and give it its own `ENDIF`");
    }
    let is_at_line_end = found.trim().is_empty();
    if slip.bracket_owner(0) == "PRINT" && !is_at_line_end {
        return Some("`PRINT` takes one variable: `PRINT(x)`");
    }
    None
}

fn wrong_letter_case(slip: &Slip) -> Hint {
    let is_name = slip.kind(0) == Some(TokenKind::Name);
    let is_capitalised_name = is_name && slip.text(0).starts_with(char::is_uppercase);
    if is_capitalised_name || slip.expected == PROGRAM_NAME {
        return Some(LETTER_CASE);
    }
    None
}

fn shared_line(slip: &Slip) -> Hint {
    let starts_instruction = slip.kind(0) == Some(TokenKind::Keyword) || slip.text(1) == ":=";
    if starts_instruction && slip.expected == LINE_END {
        return Some("each instruction has a line of its own");
    }
    None
}
