//! Hints for the slips that are common in Porygon. Most come from writing it as if it were C.
//!
//! A hint is a guess from the tokens around a syntax error. It never decides what is an error.

use super::grammar::{CONSTANT, IN, OPEN_BRACE};
use crate::syntax::{Expected, Slip};

type Hint = Option<&'static str>;

/// The first of these guesses that fits gives the hint.
pub(super) fn for_slip(slip: &Slip) -> Hint {
    let guesses = [
        increment,
        foreign_construct,
        misused_keyword,
        compound_assignment,
        missing_part,
        misshapen_array,
    ];
    guesses.iter().find_map(|guess| guess(slip))
}

pub(super) fn for_stray_character(character: &str) -> Hint {
    match character {
        "&" => Some("the logical operator is `&&`"),
        "." => Some("a float starts with a digit, as in `0.5`"),
        "#" => Some("Porygon has no preprocessor; `read` and `write` are built in"),
        _ => None,
    }
}

fn increment(slip: &Slip) -> Hint {
    let previous = slip.text(-1);
    let found = slip.text(0);
    if previous == "+" && found == "+" {
        return Some("Porygon has no `++`; write `i = i + 1`");
    }
    // `i--` reads as `i - (-…)`, so the error comes only after both signs.
    if slip.text(-2) == "-" && previous == "-" && matches!(found, ";" | ")") {
        return Some("Porygon has no `--`; write `i = i - 1`");
    }
    None
}

fn foreign_construct(slip: &Slip) -> Hint {
    let previous = slip.text(-1);
    let found = slip.text(0);
    if previous == "else" && found == "if" {
        return Some("Porygon has no `else if`; write `else { if (…) { … } }`");
    }
    if found != "{" {
        return None;
    }
    match previous {
        "=" => Some("the values of an array are in square brackets: `[1, 2, 3]`"),
        "do" => Some("Porygon has no `do` loop; use `while (…) { … }`"),
        ")" if slip.bracket_owner(-1) == "switch" => {
            Some("Porygon has no `switch`; use `if` and `else`")
        }
        _ => None,
    }
}

/// A slip in the brackets after `read`, `write` or `for`.
fn misused_keyword(slip: &Slip) -> Hint {
    let keyword = slip.bracket_owner(0);
    let has_second_argument = slip.text(0) == "," && slip.expected == Expected::CloseParen;
    if matches!(keyword, "read" | "write") && has_second_argument {
        return Some("`read` and `write` take one thing each");
    }
    if keyword == "for" || slip.expected == IN {
        return Some("a `for` walks an array: `for (int x) in a { … }`; to count, use `while`");
    }
    None
}

fn compound_assignment(slip: &Slip) -> Hint {
    if matches!(slip.text(-1), "+" | "-" | "*" | "/" | "%") && slip.text(0) == "=" {
        return Some("Porygon has no compound assignment; write `x = x + …`");
    }
    None
}

/// A guess from what the grammar expected.
fn missing_part(slip: &Slip) -> Hint {
    let found = slip.text(0);
    let hint = match slip.expected {
        OPEN_BRACE if found == ";" => "Porygon has no prototypes or empty bodies; a `{` comes here",
        OPEN_BRACE => "a body always has braces",
        Expected::Semicolon if found == "," => "a declaration declares one name: `int a; int b;`",
        Expected::Semicolon if found == "=" => {
            "only a variable, an element, a slice or a column can be assigned, \
             and only one at a time"
        }
        Expected::CloseParen if found == "[" => "a parameter cannot be an array; use a global",
        _ => return None,
    };
    Some(hint)
}

/// A slip in the declaration of an array, in a slice, or among constants.
fn misshapen_array(slip: &Slip) -> Hint {
    let previous = slip.text(-1);
    if previous == "[" && slip.expected == Expected::CloseBracket {
        return Some("an array takes its length from its value: `int a[] = [1, 2, 3];`");
    }
    if matches!(previous, "[" | ":") && matches!(slip.text(0), ":" | "]") {
        return Some("a slice gives both its bounds: `a[0:3]`");
    }
    if slip.expected == CONSTANT {
        return Some("a list or a column holds one or more constants, and no other expressions");
    }
    None
}
