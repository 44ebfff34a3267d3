//! Reads values from the input, by the rule that each [`Reader`] names.
//!
//! Each rule only looks at the input, and says how many bytes its value took. They are consumed
//! at the end, when nothing can fail any more.

use super::input::{Scanner, is_space};
use super::memory::Texts;
use super::scanf::{self, Scanned};
use super::{Fault, Host, State, Stop, excerpt, numerals};
use crate::ir::{Cell, Reader, Type};

/// A longer field or line goes by its rule, so that a quick scan is always quick.
const LONGEST_QUICK_VALUE: usize = 256;

/// A value at the front of the input.
struct Found {
    value: Cell,
    /// How many bytes to consume for it.
    length: usize,
}

impl State {
    #[inline]
    pub fn scan(&mut self, reader: Reader, ty: Type, host: &mut dyn Host) -> Result<Cell, Stop> {
        match self.scan_if_fetched(reader, ty) {
            Some(value) => Ok(value),
            None => self.scan_by_rule(reader, ty, host),
        }
    }

    /// The usual scans, for a value that lies whole in the buffer, so that no host is needed.
    /// With `None`, nothing has been consumed.
    #[inline(always)]
    pub fn scan_if_fetched(&mut self, reader: Reader, ty: Type) -> Option<Cell> {
        match reader {
            Reader::Prefix | Reader::Word if ty == Type::Int => {
                self.input.take_plain_int().map(Cell::int)
            }
            Reader::More if !self.input.fetched().is_empty() => Some(Cell::int(1)),
            Reader::Field => self.fetched_field(),
            Reader::Line => self.fetched_line(),
            _ => None,
        }
    }

    fn fetched_field(&mut self) -> Option<Cell> {
        let bytes = self.input.fetched();
        let end = bytes.iter().take(LONGEST_QUICK_VALUE).position(|&byte| ends_field(byte))?;
        let value = leading_int(&bytes[..end]);
        self.input.consume(end + 1);
        Some(Cell::int(value))
    }

    fn fetched_line(&mut self) -> Option<Cell> {
        let room = self.room();
        let bytes = self.input.fetched();
        let end = bytes.iter().take(LONGEST_QUICK_VALUE).position(|&byte| byte == b'\n')?;
        let line = self.texts.create(&bytes[..end], room).ok()?;
        self.input.consume(end + 1);
        Some(line)
    }

    fn scan_by_rule(
        &mut self,
        reader: Reader,
        ty: Type,
        host: &mut dyn Host,
    ) -> Result<Cell, Stop> {
        let room = self.room();
        let scanner = &mut self.input.scanner(host, room);
        let found = match reader {
            Reader::More => has_more(scanner)?,
            Reader::Line => line(scanner, &mut self.texts, room)?,
            Reader::Field => field(scanner)?,
            Reader::Byte => byte(scanner)?,
            Reader::Truth => truth(scanner)?,
            Reader::Word if ty == Type::Text => word(scanner, &mut self.texts, room)?,
            Reader::Prefix if ty == Type::Long => long(scanner)?,
            Reader::Prefix | Reader::Word => number(scanner, reader, ty)?,
        };
        scanner.consume(found.length);
        Ok(found.value)
    }
}

fn has_more(scanner: &mut Scanner) -> Result<Found, Stop> {
    let has_more = scanner.peek(0)?.is_some();
    Ok(Found { value: Cell::int(has_more.into()), length: 0 })
}

fn line(scanner: &mut Scanner, texts: &mut Texts, room: usize) -> Result<Found, Stop> {
    let end = scanner.end_of_run(0, |byte| byte != b'\n')?;
    let value = texts.create(&scanner.pending()[..end], room)?;
    // The line feed is consumed too.
    Ok(Found { value, length: end + 1 })
}

fn field(scanner: &mut Scanner) -> Result<Found, Stop> {
    let end = scanner.end_of_run(0, |byte| !ends_field(byte))?;
    let value = leading_int(&scanner.pending()[..end]);
    // The blank that ends the field is consumed too.
    Ok(Found { value: Cell::int(value), length: end + 1 })
}

fn ends_field(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n')
}

fn byte(scanner: &mut Scanner) -> Result<Found, Stop> {
    let byte = first_byte(scanner, "a character")?;
    Ok(Found { value: Cell::int(byte.into()), length: 1 })
}

fn truth(scanner: &mut Scanner) -> Result<Found, Stop> {
    let expected = "`true` or `false`";
    let length = word_length(scanner, expected)?;
    let value = match &scanner.pending()[..length] {
        b"true" | b"1" => Cell::int(1),
        b"false" | b"0" => Cell::int(0),
        found => return Err(Fault::BadInput { expected, found: excerpt(found) }.into()),
    };
    Ok(Found { value, length })
}

fn word(scanner: &mut Scanner, texts: &mut Texts, room: usize) -> Result<Found, Stop> {
    let length = word_length(scanner, "a word")?;
    let value = texts.create(&scanner.pending()[..length], room)?;
    Ok(Found { value, length })
}

fn number(scanner: &mut Scanner, reader: Reader, ty: Type) -> Result<Found, Stop> {
    let expected = if ty == Type::Float { "a number" } else { "an integer" };
    first_byte(scanner, expected)?;
    let length = number_length(scanner, ty)?;
    let mut is_valid = length > 0;
    if is_valid && reader == Reader::Word {
        is_valid = scanner.peek(length)?.is_none_or(is_space);
    }
    if !is_valid {
        let word = scanner.pending().split(|&byte| is_space(byte)).next().unwrap_or_default();
        return Err(Fault::BadInput { expected, found: excerpt(word) }.into());
    }

    let bytes = &scanner.pending()[..length];
    let text = str::from_utf8(bytes).unwrap_or_default();
    let parsed = if ty == Type::Float {
        text.parse().map(Cell::float).ok()
    } else {
        text.parse().map(Cell::int).ok()
    };
    match parsed {
        Some(value) => Ok(Found { value, length }),
        None => Err(Fault::InputOutOfRange { found: excerpt(bytes) }.into()),
    }
}

fn long(scanner: &mut Scanner) -> Result<Found, Stop> {
    let is_negative = scanner.skip_space()? == Some(b'-');
    let start = scanner.past_one_of(0, b"+-")?;
    let length = end_of_digits(scanner, start)?;
    let mut value = 0_i64;
    for digit in &scanner.pending()[start..length] {
        let digit = i64::from(digit - b'0');
        value = value.saturating_mul(10).saturating_add(if is_negative { -digit } else { digit });
    }
    Ok(Found { value: Cell::long(value), length })
}

/// Skips white space and looks at the byte after it, which must be there.
fn first_byte(scanner: &mut Scanner, expected: &'static str) -> Result<u8, Stop> {
    match scanner.skip_space()? {
        Some(byte) => Ok(byte),
        None => Err(Fault::EndOfInput { expected }.into()),
    }
}

/// Skips white space and measures the word after it.
fn word_length(scanner: &mut Scanner, expected: &'static str) -> Result<usize, Stop> {
    first_byte(scanner, expected)?;
    scanner.end_of_run(0, |byte| !is_space(byte))
}

/// The length of the longest prefix of the input that is a decimal int or float; 0 if none is.
pub(crate) fn number_length(scanner: &mut Scanner, ty: Type) -> Result<usize, Stop> {
    let start = scanner.past_one_of(0, b"+-")?;
    let mut end = end_of_digits(scanner, start)?;
    let mut digits = end - start;
    if ty == Type::Float && scanner.peek(end)? == Some(b'.') {
        let fraction = end + 1;
        end = end_of_digits(scanner, fraction)?;
        digits += end - fraction;
    }
    if digits == 0 {
        return Ok(0);
    }
    if ty == Type::Float && matches!(scanner.peek(end)?, Some(b'e' | b'E')) {
        let exponent = scanner.past_one_of(end + 1, b"+-")?;
        let exponent_end = end_of_digits(scanner, exponent)?;
        if exponent_end > exponent {
            return Ok(exponent_end);
        }
    }
    Ok(end)
}

fn end_of_digits(scanner: &mut Scanner, start: usize) -> Result<usize, Stop> {
    scanner.end_of_run(start, |byte| byte.is_ascii_digit())
}

/// An optional minus sign and the digits after it, wrapping. Only as many bytes count as the
/// longest int has.
fn leading_int(field: &[u8]) -> i32 {
    const LONGEST_INT: usize = "-2147483648".len();
    let field = &field[..field.len().min(LONGEST_INT)];
    let digits = field.strip_prefix(b"-").unwrap_or(field);
    let mut magnitude = 0_i32;
    for digit in digits {
        if !digit.is_ascii_digit() {
            break;
        }
        magnitude = magnitude.wrapping_mul(10).wrapping_add(i32::from(digit - b'0'));
    }
    if field.starts_with(b"-") { magnitude.wrapping_neg() } else { magnitude }
}

/// The long or double that a whole text spells, blanks around it aside.
pub(crate) fn parse_wide(ty: Type, text: &[u8]) -> Option<Cell> {
    if ty == Type::Long
        && let Some(value) = numerals::plain_integer(text)
    {
        return Some(Cell::long(value));
    }
    if ty == Type::Long {
        let scanned = scanf::integer(text).filter(Scanned::is_last)?;
        Some(Cell::long(scanned.value))
    } else {
        let scanned = scanf::real(text).filter(Scanned::is_last)?;
        Some(Cell::double(scanned.value))
    }
}
