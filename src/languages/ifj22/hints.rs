//! Explains syntax errors: most come from writing PHP, or a language whose names have no `$`.
//!
//! An explanation looks only at what was expected and at the tokens around the error. In
//! `slip.text(n)`, 0 is the offending token, -1 the one before it and 1 the one after it. Those
//! here may reword the error; those in [`super::habits`] only add a hint.

use super::extensions::Extension;
use super::{Rule, builtins, expected, habits};
use crate::syntax::{Grammar, Slip, TokenKind};
use crate::text::diagnostic::{Diagnostic, quote};

pub(super) fn explain(slip: &Slip, error: Diagnostic) -> Diagnostic {
    if slip.expected == expected::OPEN_TAG {
        return open_tag(slip, error);
    }
    if slip.expected == expected::PROLOG {
        return prolog(slip, error);
    }
    if let Some(error) = missing_dollar(slip) {
        return error;
    }
    if let Some(error) = foreign_word(slip) {
        return error;
    }
    error.maybe_hint(habits::hint(slip))
}

/// Without a proper opening tag, the whole first line is one token.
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
    let hint = format!("every program has exactly {} after `<?php`", expected::PROLOG.words());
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

/// The error for a name that stands where only a variable can.
fn missing_dollar(slip: &Slip) -> Option<Diagnostic> {
    let distance = misplaced_name(slip)?;
    let name = slip.text(distance);
    let span = slip.span(distance)?;
    let variable = format!("${name}");
    let is_variable = slip.text(distance + 1) == "="
        || slip.expected == expected::VARIABLE
        || slip.occurs(&[&variable]);
    if !is_variable {
        if hint_for_foreign(name).is_some() {
            return None;
        }
        if builtins::is_builtin(name) || slip.occurs(&["function", name]) {
            let error = Diagnostic::error(span, format!("{} is a function", quote(name)));
            return Some(error.hint("a call always has brackets"));
        }
    }
    let error = Diagnostic::error(span, format!("{} has no `$`", quote(name)));
    Some(error.hint(format!("variables start with `$`: write {}", quote(&variable))))
}

/// How far from the offending token the name is that should have been a variable, if there is one.
fn misplaced_name(slip: &Slip) -> Option<isize> {
    // The parser takes a name that opens a statement or a value for the start of a call.
    let was_taken_for_call = slip.expected == expected::OPEN_PAREN
        && habits::is_bare_name(slip, -1)
        && slip.text(-2) != "function"
        && matches!(slip.kind(0), Some(TokenKind::Symbol) | None)
        && slip.text(0) != "{";
    if was_taken_for_call {
        return Some(-1);
    }
    let wants_variable = expected::is_value(slip.expected) || slip.expected == expected::VARIABLE;
    if wants_variable && habits::is_bare_name(slip, 0) && slip.text(1) != "(" {
        return Some(0);
    }
    None
}

/// The error for a word of PHP that stands without brackets, such as `echo` or `true`.
fn foreign_word(slip: &Slip) -> Option<Diagnostic> {
    let distance = match slip.expected {
        expected::OPEN_PAREN => -1,
        expected::EXPRESSION | expected::TERM if slip.text(1) != "(" => 0,
        _ => return None,
    };
    let word = slip.text(distance);
    // An extension may have made it a keyword.
    if slip.kind(distance) == Some(TokenKind::Keyword) {
        return None;
    }
    let mut hint = hint_for_foreign(word)?;
    if matches!(word, "TRUE" | "FALSE") && Extension::Boolthen.is_on(slip.source) {
        hint = "`true` and `false` are in lower case";
    }
    let message = format!("unknown word {}", quote(word));
    Some(Diagnostic::error(slip.span(distance)?, message).hint(hint))
}

fn hint_for_foreign(word: &str) -> Option<&'static str> {
    Rule::foreign_name(word).or(Rule::foreign_function(word))
}
