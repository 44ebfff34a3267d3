//! Explains syntax errors: most come from writing PHP, or a language whose names have no `$`.

use super::Rule;
use crate::syntax::{Grammar, Slip, TokenKind};
use crate::text::diagnostic::{Diagnostic, quote};

pub(super) const OPEN_TAG: &str = "`<?php` and a blank as the very first text";
pub(super) const PROLOG: &str = "`declare(strict_types=1);`";

const BUILTINS: [&str; 11] = [
    "reads",
    "readi",
    "readf",
    "write",
    "floatval",
    "intval",
    "strval",
    "strlen",
    "substring",
    "ord",
    "chr",
];

pub(super) fn explain(slip: &Slip, error: Diagnostic) -> Diagnostic {
    if slip.expected.words() == OPEN_TAG {
        return open_tag(slip, error);
    }
    if slip.expected.words() == PROLOG {
        return prolog(slip, error);
    }
    if let Some(error) = missing_dollar(slip) {
        return error;
    }
    if let Some(error) = foreign_word(slip) {
        return error;
    }
    error.maybe_hint(habit(slip))
}

fn open_tag(slip: &Slip, error: Diagnostic) -> Diagnostic {
    let line = slip.text(0);
    let Some(mut span) = slip.span(0) else { return error };
    match line.find("<?php") {
        Some(0) => {
            span.start += "<?php".len() as u32;
            Diagnostic::error(span, "a blank or a line end must follow `<?php`")
        }
        Some(offset) => {
            span.end = span.start + offset as u32;
            Diagnostic::error(span, "nothing may come before `<?php`, not even a blank")
        }
        None if line.trim().is_empty() => {
            Diagnostic::error(span, "nothing may come before `<?php`, not even an empty line")
        }
        None => error,
    }
}

/// Points at the first piece of the prolog that is wrong.
fn prolog(slip: &Slip, error: Diagnostic) -> Diagnostic {
    let hint = format!("every program has exactly {PROLOG} after `<?php`");
    if slip.text(0) != "declare" {
        return error.hint(hint);
    }
    for (distance, piece) in (1..).zip(["(", "strict_types", "=", "1", ")"]) {
        if slip.text(distance) != piece {
            return slip.mismatch(distance, &quote(piece)).hint(hint);
        }
    }
    error.hint(hint)
}

fn is_bare_name(slip: &Slip, distance: isize) -> bool {
    slip.kind(distance) == Some(TokenKind::Name) && !slip.text(distance).starts_with('$')
}

/// The error for a name that stands where only a variable can.
fn missing_dollar(slip: &Slip) -> Option<Diagnostic> {
    // The parser takes a name that opens a statement or a value for the start of a call.
    let was_taken_for_call = slip.expected.words() == "`(`"
        && is_bare_name(slip, -1)
        && slip.text(-2) != "function"
        && matches!(slip.kind(0), Some(TokenKind::Symbol) | None)
        && slip.text(0) != "{";
    let stands_for_value = matches!(
        slip.expected.words(),
        "an expression" | "a variable or a constant" | "a variable"
    ) && is_bare_name(slip, 0)
        && slip.text(1) != "(";
    if !was_taken_for_call && !stands_for_value {
        return None;
    }
    let distance = if was_taken_for_call { -1 } else { 0 };
    let name = slip.text(distance);
    let is_variable = slip.text(distance + 1) == "="
        || slip.expected.words() == "a variable"
        || slip.occurs(&[&format!("${name}")]);
    let span = slip.span(distance)?;
    if !is_variable {
        if Rule::foreign_name(name).is_some() || Rule::foreign_function(name).is_some() {
            return None;
        }
        if BUILTINS.contains(&name) || slip.occurs(&["function", name]) {
            let error = Diagnostic::error(span, format!("{} is a function", quote(name)));
            return Some(error.hint("a call always has brackets"));
        }
    }
    let error = Diagnostic::error(span, format!("{} has no `$`", quote(name)));
    Some(error.hint(format!("variables start with `$`: write {}", quote(&format!("${name}")))))
}

fn habit(slip: &Slip) -> Option<&'static str> {
    let last = slip.text(-1);
    let found = slip.text(0);
    if found == "elseif" || (last == "else" && found == "if") {
        return Some("IFJ22 has no `else if`; write `else { if (…) { … } else { … } }`");
    }
    if slip.expected.words() == "`else`" {
        return Some("every `if` has an `else`; add `else {}`");
    }
    if let Some(hint) = foreign_construct(slip) {
        return Some(hint);
    }
    let owner = slip.bracket_owner(0);
    let is_condition = matches!(owner, "if" | "while");
    let is_argument = !is_condition && owner.starts_with(|letter: char| letter.is_alphabetic());
    let wants_value = matches!(slip.expected.words(), "an expression" | "a variable or a constant");
    let is_operator =
        matches!(found, "+" | "-" | "*" | "/" | "." | "===" | "!==" | "<" | ">" | "<=" | ">=");
    Some(match (last, found, slip.expected.words()) {
        ("+", "+", _) | ("-", "-", _) => "IFJ22 has no `++` or `--`; write `$i = $i + 1`",
        (_, "+" | "-", _) if slip.text(1) == found => {
            "IFJ22 has no `++` or `--`; write `$i = $i + 1`"
        }
        ("+" | "-" | "*" | "/" | ".", "=", _) => {
            "IFJ22 has no compound assignment; write `$x = $x + …`"
        }
        (_, "-", "an expression") => "IFJ22 has no unary minus; write `0 - $x`",
        (_, "-", "a variable or a constant") => {
            "IFJ22 has no unary minus; assign `0 - $x` to a variable, and pass that"
        }
        (_, "function", "`}`") => "a function cannot be inside a block; is a `}` missing above?",
        (.., "`{`") => "a body always has braces",
        (_, _, "a type") if last != ":" && matches!(slip.text(1), "," | ")") => {
            "a parameter has a type, and a name that starts with `$`: `int $x`"
        }
        (.., "a type") => {
            "the types are `int`, `float`, `string`, their nullable forms, and `void` for a result"
        }
        (_, "=", _) if is_condition => "to compare, write `===`",
        (_, "=", "`;`") if last.starts_with('$') => "an assignment is a statement of its own",
        _ if wants_value && is_bare_name(slip, 0) && slip.text(1) == "(" => {
            "a call cannot be inside an expression or a call; assign its result first"
        }
        (")", _, "`;`") if is_operator && slip.bracket_owner(-1) != "declare" => {
            "a call cannot be inside an expression; assign its result first"
        }
        (.., "`)`" | "a variable or a constant")
            if is_argument && (is_operator || found == "(") =>
        {
            "an argument is one variable or constant; assign the expression to a variable first"
        }
        _ => return None,
    })
}

/// The error for a word of PHP that stands without brackets, such as `echo` or `true`.
fn foreign_word(slip: &Slip) -> Option<Diagnostic> {
    let distance = match slip.expected.words() {
        "`(`" => -1,
        "an expression" | "a variable or a constant" if slip.text(1) != "(" => 0,
        _ => return None,
    };
    let word = slip.text(distance);
    let hint = Rule::foreign_name(word).or(Rule::foreign_function(word))?;
    let message = format!("unknown word {}", quote(word));
    Some(Diagnostic::error(slip.span(distance)?, message).hint(hint))
}

/// The hint for a statement or an operator of PHP that the error lies in.
fn foreign_construct(slip: &Slip) -> Option<&'static str> {
    if slip.text(-1) == ")" && slip.text(0) == "{" {
        return Rule::foreign_function(slip.bracket_owner(-1));
    }
    if matches!(slip.bracket_owner(0), "for" | "foreach") {
        return Rule::foreign_function("for");
    }
    matches!(slip.text(0), "and" | "or" | "xor").then_some(super::grammar::NO_LOGIC)
}
