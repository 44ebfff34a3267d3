//! `READ` and `WRITE`, which differ more from year to year than anything else.

use super::Dialect;
use super::dialect::{BoolRule, FloatStyle, NumberRule};
use super::operations::{Calculator, is_whole};
use crate::runtime::dynamic::{Kind, Value};
use crate::runtime::format::{FloatText, general, hexadecimal};
use crate::runtime::input::is_space;
use crate::runtime::scanf::{self, Scanned};
use crate::runtime::{Host, State, Stop};

pub(super) fn write(
    value: Value,
    dialect: Dialect,
    state: &mut State,
    host: &mut dyn Host,
) -> Result<(), Stop> {
    let mut digits = itoa::Buffer::new();
    let number = value.as_float();
    match value.kind {
        Kind::String => state.output_text(value.cell, host),
        Kind::Bool => state.output(dialect.written_bool(value.as_bool()).as_bytes(), host),
        Kind::Nil | Kind::Unset => state.output(dialect.written_nil().as_bytes(), host),
        Kind::Int if dialect.pads_numbers() => {
            state.output(padded(digits.format(value.as_int())).as_bytes(), host)
        }
        Kind::Int => state.output(digits.format(value.as_int()).as_bytes(), host),
        Kind::Float => match dialect.float_style() {
            FloatStyle::Decimal => state.output(padded(&general(number)).as_bytes(), host),
            FloatStyle::WholeAsInt if is_whole(number) => {
                let whole = Calculator { dialect, texts: &state.texts }.truncated(number);
                state.output(digits.format(whole.as_int()).as_bytes(), host)
            }
            FloatStyle::Hexadecimal | FloatStyle::WholeAsInt => {
                state.output(FloatText::default().hexadecimal(number), host)
            }
            FloatStyle::HexadecimalWithoutPlus => {
                state.output(hexadecimal(number).replace('+', "").as_bytes(), host)
            }
        },
    }
}

fn padded(number: &str) -> String {
    if number.starts_with('-') { number.to_owned() } else { format!(" {number}") }
}

/// Takes a whole line, whatever it holds.
pub(super) fn read(
    wanted: Kind,
    dialect: Dialect,
    state: &mut State,
    host: &mut dyn Host,
) -> Result<Value, Stop> {
    let room = state.room();
    let mut scanner = state.input.scanner(host, room);
    let end = scanner.end_of_run(0, |byte| byte != b'\n')?;
    // With its line feed, unless the input ends first. So it is empty only at the end.
    let length = scanner.pending().len().min(end + 1);
    let whole_line = &scanner.pending()[..length];
    let line = &whole_line[..end];

    let value = match wanted {
        Kind::String => match string_in(whole_line, dialect) {
            Some(bytes) => Value::string(state.texts.create(bytes, room)?),
            None => Value::NIL,
        },
        Kind::Bool => bool_in(line, dialect).map_or(Value::NIL, Value::bool),
        _ if dialect.number_rule() == NumberRule::Prefix => {
            let number = scanf::real(line).map_or(0.0, |scanned| scanned.value);
            let whole = Calculator { dialect, texts: &state.texts }.truncated(number);
            if wanted == Kind::Int { whole } else { Value::float(number) }
        }
        Kind::Int => int_in(line, dialect).map_or(Value::NIL, Value::int),
        _ => float_in(line, dialect).map_or(Value::NIL, Value::float),
    };
    scanner.consume(length);
    state.texts.work += length as u64;
    Ok(value)
}

fn string_in(whole_line: &[u8], dialect: Dialect) -> Option<&[u8]> {
    let line = whole_line.strip_suffix(b"\n").unwrap_or(whole_line);
    if dialect.reads_quoted_strings() {
        return Some(unquoted(line));
    }
    if whole_line.is_empty() {
        return None;
    }
    Some(if dialect.reads_line_ends() { whole_line } else { line })
}

fn unquoted(line: &[u8]) -> &[u8] {
    let blanks = line.iter().take_while(|&&byte| is_space(byte)).count();
    let text = &line[blanks..];
    match text.strip_prefix(b"\"") {
        Some(rest) => rest.split(|&byte| byte == b'"').next().unwrap_or(rest),
        None => text,
    }
}

fn bool_in(line: &[u8], dialect: Dialect) -> Option<bool> {
    let starts_with =
        |word: &[u8]| line.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    match dialect.bool_rule() {
        BoolRule::TrueUnlessEmpty if line.is_empty() => None,
        BoolRule::TrueOrElseFalse | BoolRule::TrueUnlessEmpty => Some(starts_with(b"true")),
        BoolRule::EitherWord if starts_with(b"true") => Some(true),
        BoolRule::EitherWord if starts_with(b"false") => Some(false),
        BoolRule::ExactWord if line == b"true" => Some(true),
        BoolRule::ExactWord if line == b"false" => Some(false),
        BoolRule::EitherWord | BoolRule::ExactWord => None,
        BoolRule::NotZero => Some(!line.is_empty() && !starts_with(b"0")),
    }
}

fn int_in(line: &[u8], dialect: Dialect) -> Option<i64> {
    let scanned = scanf::integer(line)?;
    let rule = dialect.number_rule();
    if rule == NumberRule::PaddedOrIntPrefix || fills_line(&scanned, line, rule) {
        return Some(dialect.wrap(scanned.value));
    }
    None
}

fn float_in(line: &[u8], dialect: Dialect) -> Option<f64> {
    let scanned = scanf::real(line)?;
    if fills_line(&scanned, line, dialect.number_rule()) { Some(scanned.value) } else { None }
}

/// Whether the line has nothing around the number that the rule forbids.
fn fills_line<T>(scanned: &Scanned<T>, line: &[u8], rule: NumberRule) -> bool {
    if rule != NumberRule::Strict {
        return scanned.is_last();
    }
    let starts_well = matches!(line.first(), Some(b'0'..=b'9' | b'+' | b'-' | b'.'));
    starts_well && scanned.rest.is_empty()
}
