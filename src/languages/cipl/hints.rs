//! Explains the syntax errors that come from knowing C.
//!
//! A [`Slip`] names tokens by their distance from the one at which parsing failed: 0 is that
//! token, -1 the one before it, and 1 the one after. The first explanation that fits is used.

use super::Rule;
use crate::syntax::{Expected, Grammar, Slip, TokenKind};
use crate::text::diagnostic::Diagnostic;

pub(super) fn explain(slip: &Slip, error: Diagnostic) -> Diagnostic {
    if let Some(explained) = foreign_operator(slip, &error) {
        return explained;
    }
    if slip.kind(0) == Some(TokenKind::String) && slip.expected == Expected::Expression {
        return misplaced_string(slip, error);
    }
    error.maybe_hint(plain_hint(slip))
}

/// The error for an operator that C-IPL lacks, or has in another place.
fn foreign_operator(slip: &Slip, error: &Diagnostic) -> Option<Diagnostic> {
    let last = slip.text(-1);
    let found = slip.text(0);
    let follows_doubled_sign = matches!(last, "+" | "-") && slip.text(-2) == last;
    if follows_doubled_sign && slip.expected == Expected::Expression {
        let name = name_or(slip, -3, "x");
        let hint = format!("write `{name} = {name} {last} 1`");
        return Some(lacks(error, &format!("`{last}{last}` operator")).hint(hint));
    }
    if matches!(last, "+" | "-" | "*" | "/") && found == "=" {
        let name = name_or(slip, -2, "x");
        let hint = format!("write `{name} = {name} {last} (…)`");
        return Some(lacks(error, &format!("`{last}=` operator")).hint(hint));
    }
    if matches!(found, "?" | "%" | "!") && slip.touches_previous() && ends_operand(slip.text(1)) {
        let name = name_or(slip, -1, "l");
        let hint = format!("`{found}` goes before its operand: `{found}{name}`");
        return Some(error.clone().hint(hint));
    }
    // Only a missing `;` has a label. The operator then starts the next statement.
    if error.label.is_some() {
        return None;
    }
    match found {
        "%" => Some(lacks(error, "binary `%` operator").hint(remainder_hint(slip))),
        "?" => {
            Some(lacks(error, "`? :` operator").hint("write `if (condition) x = a; else x = b;`"))
        }
        _ => None,
    }
}

fn remainder_hint(slip: &Slip) -> String {
    // In `x * y % 3` the left operand is `x * y`, and in `x % f(y)` the right is a call.
    let is_left_whole = is_name_or_int(slip, -1) && !matches!(slip.text(-2), "*" | "/" | "?" | "!");
    let is_right_whole = is_name_or_int(slip, 1) && slip.text(2) != "(";
    let remainder = if is_left_whole && is_right_whole {
        format!("{left} - {left} / {right} * {right}", left = slip.text(-1), right = slip.text(1))
    } else {
        "a - a / b * b".to_owned()
    };
    format!("for a remainder of ints write `{remainder}`; `%l` removes the first element of a list")
}

/// The error for a string outside `write`, as in `print("text")` or `cout << "text"`.
fn misplaced_string(slip: &Slip, error: Diagnostic) -> Diagnostic {
    let function = slip.text(-2);
    if matches!(slip.text(-1), "(" | "<<")
        && let Some(hint) = Rule::foreign_function(function)
    {
        return lacks(&error, &format!("`{function}`")).hint(hint);
    }
    error.hint("a string can only be written, as in `write(\"text\");`")
}

/// The hint for a slip whose message is right as it is.
fn plain_hint(slip: &Slip) -> Option<String> {
    let found = slip.text(0);
    let hint = if slip.text(-1) == "return" && found == ";" {
        "every function returns a value: `return 0;`"
    } else if slip.text(-2) == "writeln" && slip.text(-1) == "(" && found == ")" {
        "for an empty line, write `writeln(\"\");`"
    } else if found == "," && matches!(slip.bracket_owner(0), "write" | "writeln" | "read") {
        "`read`, `write` and `writeln` take one thing each; use one statement for each"
    } else if found == "," && slip.bracket_owner(0) == "for" {
        "each part of a `for` header is one expression"
    } else if continues_c_number(slip) {
        "a number is decimal, and has no suffix"
    } else if matches!(found, "and" | "or") {
        "the logical operators are `&&` and `||`"
    } else if is_keyword_as_name(slip) {
        return Some(format!("`{found}` is a reserved word"));
    } else {
        return None;
    };
    Some(hint.to_owned())
}

/// Whether the slip is in the middle of a number such as `1.5f` or `0xff`.
fn continues_c_number(slip: &Slip) -> bool {
    let found = slip.text(0);
    let follows_number = matches!(slip.kind(-1), Some(TokenKind::Int | TokenKind::Float));
    let is_suffix = matches!(found, "f" | "F" | "u" | "U" | "l" | "L" | "LL" | "UL");
    let is_hexadecimal = slip.text(-1) == "0" && found.starts_with(['x', 'X']);
    follows_number && slip.touches_previous() && (is_suffix || is_hexadecimal)
}

fn is_keyword_as_name(slip: &Slip) -> bool {
    slip.expected == Expected::Name
        && slip.kind(0) == Some(TokenKind::Keyword)
        && slip.kind(1) != Some(TokenKind::Name)
}

/// An error in the same place, which says what C-IPL does not have.
fn lacks(error: &Diagnostic, what: &str) -> Diagnostic {
    Diagnostic { message: format!("C-IPL has no {what}"), related: Vec::new(), ..error.clone() }
}

/// The user's own name at `distance`, or `example` if something else is there.
fn name_or<'a>(slip: &Slip<'a>, distance: isize, example: &'a str) -> &'a str {
    if slip.kind(distance) == Some(TokenKind::Name) { slip.text(distance) } else { example }
}

fn is_name_or_int(slip: &Slip, distance: isize) -> bool {
    matches!(slip.kind(distance), Some(TokenKind::Name | TokenKind::Int))
}

/// Whether a token can follow an operand, and cannot start one.
fn ends_operand(token: &str) -> bool {
    matches!(token, "" | ";" | ")" | "," | "*" | "/" | ":" | "==" | "!=" | "<" | ">" | "&&" | "||")
}
