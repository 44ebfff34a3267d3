//! Hints for syntax errors that come from the habits of PHP or C.
//!
//! Each function recognises one family of habits. The first hint that fits is given. A hint
//! that something is missing from the language is given only while its extension is off.

use super::extensions::Extension;
use super::grammar::{LOGICAL_OPERATORS, NO_LOGIC};
use super::{Rule, expected};
use crate::syntax::{Expected, Grammar, Slip, TokenKind};

pub(super) fn hint(slip: &Slip) -> Option<&'static str> {
    let families = [
        about_else,
        about_foreign_construct,
        about_operators,
        about_declarations,
        about_assignments,
        about_calls,
    ];
    families.iter().find_map(|family| family(slip))
}

/// Whether a token is a name without a `$`.
pub(super) fn is_bare_name(slip: &Slip, distance: isize) -> bool {
    slip.kind(distance) == Some(TokenKind::Name) && !slip.text(distance).starts_with('$')
}

fn about_else(slip: &Slip) -> Option<&'static str> {
    if Extension::Boolthen.is_on(slip.source) {
        return None;
    }
    let found = slip.text(0);
    if found == "elseif" || (slip.text(-1) == "else" && found == "if") {
        return Some("IFJ22 has no `else if`; write `else { if (…) { … } else { … } }`");
    }
    if slip.expected == expected::ELSE {
        return Some("every `if` has an `else`; add `else {}`");
    }
    None
}

/// The hint for a statement or an operator of PHP that the error lies in.
fn about_foreign_construct(slip: &Slip) -> Option<&'static str> {
    if slip.bracket_owner(0) == "for" && Extension::Cycles.is_on(slip.source) {
        let is_list = slip.text(0) == ",";
        return is_list.then_some("each part of a `for` holds one assignment or expression");
    }
    // The parser takes `switch (…) {` for a call that lacks its `;`.
    if slip.text(-1) == ")" && slip.text(0) == "{" {
        return Rule::foreign_function(slip.bracket_owner(-1));
    }
    if let owner @ ("for" | "foreach") = slip.bracket_owner(0) {
        return Rule::foreign_function(owner);
    }
    if matches!(slip.text(0), "and" | "or" | "xor") {
        let has_logic = Extension::Boolthen.is_on(slip.source);
        return Some(if has_logic { LOGICAL_OPERATORS } else { NO_LOGIC });
    }
    None
}

fn about_operators(slip: &Slip) -> Option<&'static str> {
    let last = slip.text(-1);
    let found = slip.text(0);
    if Extension::Operators.is_on(slip.source) {
        return about_targets(slip);
    }
    let is_doubled = last == found || slip.text(1) == found;
    if matches!(found, "+" | "-") && is_doubled {
        return Some("IFJ22 has no `++` or `--`; write `$i = $i + 1`");
    }
    if found == "=" && matches!(last, "+" | "-" | "*" | "/" | ".") {
        return Some("IFJ22 has no compound assignment; write `$x = $x + …`");
    }
    if found == "-" && slip.expected == expected::EXPRESSION {
        return Some("IFJ22 has no unary minus; write `0 - $x`");
    }
    if found == "-" && slip.expected == expected::TERM {
        return Some("IFJ22 has no unary minus; assign `0 - $x` to a variable, and pass that");
    }
    None
}

/// The hint for an operator of OPERATORS that has no variable to change.
fn about_targets(slip: &Slip) -> Option<&'static str> {
    let changes = |token| matches!(token, "++" | "--" | "+=" | "-=" | "*=" | "/=" | ".=");
    let lacks_left = changes(slip.text(0)) && !slip.text(-1).starts_with('$');
    let lacks_right = changes(slip.text(-1)) && slip.expected == expected::VARIABLE;
    if (lacks_left && slip.expected != expected::TERM) || lacks_right {
        return Some("only a variable can be changed");
    }
    None
}

fn about_declarations(slip: &Slip) -> Option<&'static str> {
    let is_lone_parameter = slip.text(-1) != ":" && matches!(slip.text(1), "," | ")");
    Some(match slip.expected {
        Expected::CloseBrace if slip.text(0) == "function" => {
            "a function cannot be inside a block; is a `}` missing above?"
        }
        expected::OPEN_BRACE => "a body always has braces",
        expected::TYPE if is_lone_parameter => {
            "a parameter has a type, and a name that starts with `$`: `int $x`"
        }
        expected::TYPE if Extension::Boolthen.is_on(slip.source) => {
            "the types are `int`, `float`, `string`, `boolean`, their nullable forms, and `void` for a result"
        }
        expected::TYPE => {
            "the types are `int`, `float`, `string`, their nullable forms, and `void` for a result"
        }
        _ => return None,
    })
}

fn about_assignments(slip: &Slip) -> Option<&'static str> {
    if slip.text(0) != "=" {
        return None;
    }
    if is_in_condition(slip) {
        return Some("to compare, write `===`");
    }
    let follows_variable = slip.expected == Expected::Semicolon && slip.text(-1).starts_with('$');
    if follows_variable && !Extension::Operators.is_on(slip.source) {
        return Some("an assignment is a statement of its own");
    }
    None
}

fn about_calls(slip: &Slip) -> Option<&'static str> {
    if Extension::Funexp.is_on(slip.source) {
        return None;
    }
    let found = slip.text(0);
    if expected::is_value(slip.expected) && is_bare_name(slip, 0) && slip.text(1) == "(" {
        return Some("a call cannot be inside an expression or a call; assign its result first");
    }
    let follows_call = slip.text(-1) == ")" && slip.bracket_owner(-1) != "declare";
    let should_end = matches!(slip.expected, Expected::Semicolon | expected::CALL_END);
    if should_end && follows_call && is_operator(found) {
        return Some("a call cannot be inside an expression; assign its result first");
    }
    let is_at_argument =
        matches!(slip.expected, Expected::CloseParen | expected::TERM) && is_in_call(slip);
    if is_at_argument && (is_operator(found) || found == "(") {
        return Some(
            "an argument is one variable or constant; assign the expression to a variable first",
        );
    }
    None
}

fn is_in_condition(slip: &Slip) -> bool {
    matches!(slip.bracket_owner(0), "if" | "elseif" | "while")
}

fn is_in_call(slip: &Slip) -> bool {
    !is_in_condition(slip) && slip.bracket_owner(0).starts_with(char::is_alphabetic)
}

fn is_operator(token: &str) -> bool {
    matches!(token, "+" | "-" | "*" | "/" | "." | "===" | "!==" | "<" | ">" | "<=" | ">=")
        || matches!(token, "++" | "--" | "??" | "&&" | "||" | "!")
}
