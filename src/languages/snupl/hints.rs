//! Hints for the slips that are common in SnuPL. Most are habits from C or Pascal.
//!
//! A hint is a guess from the tokens around a syntax error. It never decides what is an error.

use super::grammar::{BECOMES, BEGIN, END, EXPRESSION, NAME, OPEN_PAREN, TYPE};
use crate::syntax::{Expected, Slip, TokenKind};

type Hint = Option<&'static str>;

const REMAINDER: &str = "SnuPL has no remainder operator; write `a - a / b * b`";
pub(super) const MISSING_END: &str = "is the `end` of an `if` or a `while` missing above?";
const LOGICAL_OPERATORS: &str = "the logical operators are `&&` and `||`";

/// The first of these guesses that fits gives the hint.
pub(super) fn for_slip(slip: &Slip) -> Hint {
    let guesses = [
        missing_body,
        final_semicolon,
        small_long_suffix,
        foreign_statement,
        foreign_word,
        call_without_brackets,
        misused_operator,
        foreign_comment,
        missing_part,
    ];
    guesses.iter().find_map(|guess| guess(slip))
}

pub(super) fn for_stray_character(character: &str) -> Hint {
    match character {
        "%" => Some(REMAINDER),
        "&" | "|" => Some(LOGICAL_OPERATORS),
        "{" | "}" => Some(
            "a body runs from `begin`, `then` or `do` to `end`, and a comment starts with `//`",
        ),
        _ => None,
    }
}

fn missing_body(slip: &Slip) -> Hint {
    if slip.expected == BEGIN && slip.text(0) == "end" {
        return Some("even an empty body starts with `begin`");
    }
    None
}

fn small_long_suffix(slip: &Slip) -> Hint {
    let follows_digits = slip.kind(-1) == Some(TokenKind::Int) && slip.touches_previous();
    if slip.source.variant.is_successor && follows_digits && slip.text(0) == "l" {
        return Some("a `longint` ends in a capital `L`, as in `5L`");
    }
    None
}

fn final_semicolon(slip: &Slip) -> Hint {
    if slip.text(-1) == ";" && matches!(slip.text(0), "end" | "else") {
        return Some("a `;` separates statements; remove the one before this");
    }
    None
}

/// A keyword of another language is a name here, so it reads as the start of an assignment.
fn foreign_statement(slip: &Slip) -> Hint {
    let previous = slip.text(-1);
    let found = slip.text(0);
    if slip.expected == BECOMES && found == "=" {
        return Some("an assignment is written `x := …`");
    }
    if previous == "for" {
        return Some("SnuPL has no `for`; use `while (…) do … end`");
    }
    if slip.expected != BECOMES {
        return None;
    }
    if matches!(previous, "break" | "continue") {
        return Some("SnuPL has no `break` or `continue`; use the loop's condition, or `return`");
    }
    if previous == "repeat" {
        return Some("SnuPL has no `repeat`; use `while (…) do … end`");
    }
    if matches!(found, "+" | "-" | "*" | "/") && matches!(slip.text(1), "=" | "+" | "-") {
        return Some("SnuPL has no `++` or `+=`; write `i := i + 1`");
    }
    None
}

fn foreign_word(slip: &Slip) -> Hint {
    match slip.text(0) {
        "and" | "or" => Some(LOGICAL_OPERATORS),
        "mod" => Some(REMAINDER),
        "div" => Some("`/` divides integers"),
        "elsif" | "elseif" | "elif" => {
            Some("write `else if (…) then … end`; each `if` has its own `end`")
        }
        _ => None,
    }
}

/// A name that is a statement all by itself.
fn call_without_brackets(slip: &Slip) -> Hint {
    let ends_statement = matches!(slip.text(0), ";" | "end" | "else");
    if slip.expected == BECOMES && ends_statement && slip.text(-1) != "]" {
        return Some("a call always has brackets, as in `WriteLn()`");
    }
    None
}

fn misused_operator(slip: &Slip) -> Hint {
    let previous = slip.text(-1);
    let found = slip.text(0);
    let next = slip.text(1);
    if previous == "=" && found == "=" {
        return Some("equality is written `=`");
    }
    if (found == "!" && next == "=") || (previous == "<" && found == ">") {
        return Some("inequality is written `#`");
    }
    if matches!(found, "+" | "-") && slip.expected == EXPRESSION {
        return Some("a sign may only open an expression; use brackets: `2 * (-3)`");
    }
    if is_comparison(found) && matches!(slip.expected, Expected::CloseParen | END) {
        return second_comparison(slip);
    }
    None
}

/// Tells `a < b && c < d` from `1 < i < 3`, by what stands between the two comparisons.
fn second_comparison(slip: &Slip) -> Hint {
    const REACH: isize = 64;
    let mut depth = 0;
    for distance in (-REACH..0).rev() {
        match slip.text(distance) {
            ")" | "]" => depth += 1,
            "(" | "[" if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            "&&" | "||" => {
                return Some(
                    "`&&` and `||` bind tighter than comparisons; write `(a < b) && (c < d)`",
                );
            }
            text if is_comparison(text) => {
                return Some("comparisons do not chain; write two, as in `(1 < i) && (i < 3)`");
            }
            "(" | "[" | ";" | ":=" => break,
            _ => {}
        }
    }
    None
}

fn is_comparison(text: &str) -> bool {
    matches!(text, "=" | "#" | "<" | "<=" | ">" | ">=")
}

/// The error may be at either character of `/*` or `(*`.
fn foreign_comment(slip: &Slip) -> Hint {
    let is_at_first = matches!(slip.text(0), "/" | "(") && slip.text(1) == "*";
    let is_at_second = matches!(slip.text(-1), "/" | "(") && slip.text(0) == "*";
    if is_at_first || is_at_second {
        return Some("a comment starts with `//`");
    }
    None
}

/// A guess from what the grammar expected.
fn missing_part(slip: &Slip) -> Hint {
    let follows_end = slip.text(-1) == "end";
    let follows_type = slip.text(-2) == ":" || slip.text(-1) == "]";
    match slip.expected {
        OPEN_PAREN => Some("a condition is in brackets"),
        TYPE if slip.source.variant.is_successor => Some(
            "the types are `integer`, `longint`, `char`, `boolean` and arrays such as `char[3]`",
        ),
        TYPE => Some("the types are `integer`, `char`, `boolean` and arrays such as `integer[3]`"),
        NAME if follows_end => Some("the name of the routine or module follows its `end`"),
        Expected::Semicolon if follows_end => Some(MISSING_END),
        Expected::CloseParen if follows_type && slip.text(0) == "," => {
            Some("groups of parameters are separated by `;`")
        }
        _ => None,
    }
}
