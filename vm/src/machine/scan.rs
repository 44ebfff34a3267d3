//! Reads values from the input, by the rule that each [`Reader`] names.

use super::fault::excerpt;
use super::input::{Scanner, is_space};
use super::state::State;
use super::{Fault, Host, Stop};
use crate::ir::{Cell, Reader, Type};
use crate::runtime::numerals;

impl State {
    pub(super) fn scan(
        &mut self,
        reader: Reader,
        ty: Type,
        host: &mut dyn Host,
    ) -> Result<Cell, Stop> {
        let room = self.room();
        let mut scanner = self.input.scanner(host, room);
        let (value, length) = match reader {
            Reader::More => (Cell::int(scanner.peek(0)?.is_some().into()), 0),
            Reader::Line => {
                let length = scanner.span(0, |byte| byte != b'\n')?;
                (self.texts.create(&scanner.pending()[..length], room)?, length + 1)
            }
            Reader::Field => {
                let length = scanner.span(0, |byte| !matches!(byte, b' ' | b'\t' | b'\n'))?;
                (Cell::int(leading_int(&scanner.pending()[..length.min(11)])), length + 1)
            }
            Reader::Byte => {
                let byte =
                    scanner.skip_space()?.ok_or(Fault::EndOfInput { expected: "a character" })?;
                (Cell::int(byte.into()), 1)
            }
            Reader::Word if ty == Type::Text => {
                let length = word(&mut scanner, "a word")?;
                (self.texts.create(&scanner.pending()[..length], room)?, length)
            }
            Reader::Truth => {
                let expected = "`true` or `false`";
                let length = word(&mut scanner, expected)?;
                match &scanner.pending()[..length] {
                    b"true" | b"1" => (Cell::int(1), length),
                    b"false" | b"0" => (Cell::int(0), length),
                    found => return Err(Fault::BadInput { expected, found: excerpt(found) }.into()),
                }
            }
            Reader::Prefix | Reader::Word => number(&mut scanner, ty, reader == Reader::Word)?,
        };
        scanner.consume(length);
        Ok(value)
    }
}

/// Skips white space and measures the word after it.
fn word(scanner: &mut Scanner, expected: &'static str) -> Result<usize, Stop> {
    scanner.skip_space()?.ok_or(Fault::EndOfInput { expected })?;
    scanner.span(0, |byte| !is_space(byte))
}

fn number(scanner: &mut Scanner, ty: Type, must_fill_word: bool) -> Result<(Cell, usize), Stop> {
    let expected = if ty == Type::Float { "a number" } else { "an integer" };
    scanner.skip_space()?.ok_or(Fault::EndOfInput { expected })?;
    let length = number_length(scanner, ty)?;
    if length == 0 || (must_fill_word && scanner.peek(length)?.is_some_and(|byte| !is_space(byte)))
    {
        let found = scanner.pending().split(|&byte| is_space(byte)).next().unwrap_or_default();
        return Err(Fault::BadInput { expected, found: excerpt(found) }.into());
    }
    let bytes = &scanner.pending()[..length];
    let text = String::from_utf8_lossy(bytes);
    let value = if ty == Type::Float {
        text.parse().map(Cell::float).ok()
    } else {
        text.parse().map(Cell::int).ok()
    };
    Ok((value.ok_or_else(|| Fault::InputOutOfRange { found: excerpt(bytes) })?, length))
}

/// The length of the longest prefix of the input that is a decimal int or float; 0 if none is.
pub(crate) fn number_length(scanner: &mut Scanner, ty: Type) -> Result<usize, Stop> {
    let signed_digits = |scanner: &mut Scanner, start: usize| -> Result<(usize, usize), Stop> {
        let first = start + usize::from(matches!(scanner.peek(start)?, Some(b'+' | b'-')));
        let end = scanner.span(first, |byte| byte.is_ascii_digit())?;
        Ok((end, end - first))
    };
    let (mut end, mut digits) = signed_digits(scanner, 0)?;
    if ty == Type::Float && scanner.peek(end)? == Some(b'.') {
        let fraction = end + 1;
        end = scanner.span(fraction, |byte| byte.is_ascii_digit())?;
        digits += end - fraction;
    }
    if digits == 0 {
        return Ok(0);
    }
    if ty == Type::Float && matches!(scanner.peek(end)?, Some(b'e' | b'E')) {
        let (exponent_end, exponent_digits) = signed_digits(scanner, end + 1)?;
        if exponent_digits > 0 {
            return Ok(exponent_end);
        }
    }
    Ok(end)
}

/// An optional minus sign and the digits after it, wrapping.
fn leading_int(field: &[u8]) -> i32 {
    let digits = field.strip_prefix(b"-").unwrap_or(field);
    let magnitude = (digits.iter().take_while(|byte| byte.is_ascii_digit()))
        .fold(0_i32, |value, digit| value.wrapping_mul(10).wrapping_add((digit - b'0').into()));
    if digits.len() < field.len() { magnitude.wrapping_neg() } else { magnitude }
}

/// The long or double that a whole text spells, blanks around it aside.
pub(super) fn parse_wide(ty: Type, text: &[u8]) -> Option<Cell> {
    let text =
        std::str::from_utf8(text).ok()?.trim_matches(|c: char| c.is_ascii() && is_space(c as u8));
    if ty == Type::Long {
        numerals::integer(text).map(Cell::long)
    } else {
        numerals::real(text).map(Cell::double)
    }
}
