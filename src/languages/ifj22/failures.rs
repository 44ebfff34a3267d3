//! The messages and exit statuses of IFJ22's run-time errors.
//!
//! The lowerer knows where a program can go wrong, and asks here what this language says then.

use super::status::{BAD_BYTE, BAD_CALL, BAD_OPERAND, DIVISION_BY_ZERO, UNASSIGNED};
use super::types::kinds_name;
use crate::text::diagnostic::quote;
use crate::tree::{Failure, Kind, Kinds, Misuse};

pub(super) fn describe(misuse: Misuse) -> Failure {
    match misuse {
        Misuse::Unassigned { variable } => {
            failure(UNASSIGNED, format!("{} is read before it is assigned", quote(variable)))
        }
        Misuse::WrongArgument { function, position, wanted, found } => {
            let place = format!("argument {} of {}", position + 1, quote(function));
            let failure = wrong_type(&place, wanted, found);
            let is_conversion = matches!(function, "intval" | "floatval" | "strval");
            if is_conversion { unless_converted(failure) } else { failure }
        }
        Misuse::WrongResult { function, wanted, found } => {
            wrong_type(&format!("the result of {}", quote(function)), wanted, found)
        }
        Misuse::NoResult { function } => {
            failure(BAD_CALL, format!("{} ended without returning a value", quote(function)))
        }
        Misuse::ComparisonAsValue => failure(
            BAD_OPERAND,
            "a comparison has no value without `--ext boolthen`; it can only be the whole condition of an `if` or a `while`",
        ),
        Misuse::Concatenating(kind) => {
            let message = format!("`.` joins strings, but an operand is `{}`", kind.name());
            unless_converted(failure(BAD_OPERAND, message))
        }
        Misuse::ArithmeticOnText => {
            let message = "arithmetic takes numbers, but an operand is `string`";
            unless_converted(failure(BAD_OPERAND, message))
        }
        Misuse::OrderingTextAndNumber => {
            unless_converted(failure(BAD_OPERAND, "a string cannot be ordered against a number"))
        }
        Misuse::TextWithoutNumber => {
            failure(BAD_OPERAND, "arithmetic takes a string only if it starts with a number")
        }
        Misuse::OrderingBool => {
            failure(BAD_OPERAND, "booleans have no order; only `===` and `!==` compare them")
        }
        Misuse::DivisionByZero => failure(DIVISION_BY_ZERO, "division by zero"),
        Misuse::ByteOutOfRange => {
            failure(BAD_BYTE, "`chr` takes a number from 0 to 255, but this is {0}")
        }
    }
}

/// Names STRNUM in a failure that cannot happen under it.
fn unless_converted(mut failure: Failure) -> Failure {
    failure.message += "; `--ext strnum` converts between strings and numbers";
    failure
}

fn wrong_type(place: &str, wanted: Kinds, found: Kind) -> Failure {
    let wanted = kinds_name(wanted);
    failure(BAD_CALL, format!("{place} must be `{wanted}`, but this is `{}`", found.name()))
}

fn failure(status: u8, message: impl Into<String>) -> Failure {
    Failure { message: message.into(), status }
}
