//! The values of constants.

use super::Loader;
use super::syntax::{Pair, Rule};
use crate::ir::Cell;
use crate::runtime::numerals;

impl Loader<'_> {
    /// The value of an int, float or char constant.
    pub(super) fn constant(&mut self, pair: &Pair) -> Cell {
        let text = pair.as_str();
        let unsigned = text.trim_start_matches(['+', '-']);
        let is_hexadecimal = unsigned.starts_with("0x") || unsigned.starts_with("0X");
        let is_decimal =
            !is_hexadecimal && (pair.as_rule() == Rule::float || !unsigned.starts_with('0'));
        if unsigned != text && !is_decimal {
            self.refused_by_legacy(
                self.span(pair),
                "a sign on zero, or on an octal or hexadecimal number",
            );
        }
        match pair.as_rule() {
            Rule::int => Cell::int(
                numerals::integer(text.trim_end_matches(['u', 'U', 'l', 'L'])).unwrap_or(0) as i32,
            ),
            Rule::float => {
                if !text.contains(['.', 'e', 'E', 'p', 'P']) {
                    self.refused_by_legacy(self.span(pair), "a float with no point or exponent");
                }
                Cell::float(
                    numerals::real(text.strip_suffix(['f', 'F', 'l', 'L']).unwrap_or(text))
                        .unwrap_or(0.0) as f32,
                )
            }
            _ => Cell::char(self.quoted_bytes(pair).first().map_or(0, |&byte| byte as i8)),
        }
    }

    /// The bytes of a char or string literal.
    pub(super) fn quoted_bytes(&mut self, pair: &Pair) -> Vec<u8> {
        let mut rest = &self.input.bytes[pair.as_span().start() + 1..pair.as_span().end() - 1];
        let (mut bytes, mut differs) = (Vec::new(), false);
        while let [first, after @ ..] = rest {
            let (byte, length) = if *first == b'\\' { escape(after) } else { (*first, 0) };
            differs |= *first == b'\\'
                && after[0].is_ascii_digit()
                && legacy_numeric_escape(after) != (byte, length);
            bytes.push(byte);
            rest = &after[length..];
        }
        if differs {
            self.differs(
                self.span(pair),
                "would read this escape otherwise: it is octal there only after a leading 0",
            );
        }
        bytes
    }
}

/// The byte for the text after a backslash, and how much of the text that takes.
fn escape(text: &[u8]) -> (u8, usize) {
    let letter = match text[0] {
        b'0'..=b'7' => return digits(&text[..text.len().min(3)], 8),
        b'8' | b'9' => return digits(text, 10),
        b'x' => {
            let (byte, length) = digits(&text[1..], 16);
            return (byte, length + 1);
        }
        letter => letter,
    };
    let named = b"abtnvfr".iter().position(|&known| known == letter);
    (named.map_or(letter, |position| 7 + position as u8), 1)
}

fn legacy_numeric_escape(text: &[u8]) -> (u8, usize) {
    let (octal, decimal) = (digits(text, 8), digits(text, 10));
    if text[0] == b'0' && octal.1 == decimal.1 { octal } else { decimal }
}

/// The low byte of the number that `text` starts with, and its length.
fn digits(text: &[u8], radix: u8) -> (u8, usize) {
    let values = text.iter().map_while(|&byte| char::from(byte).to_digit(radix.into()));
    values.fold((0, 0), |(value, length), digit| {
        (value.wrapping_mul(radix).wrapping_add(digit as u8), length + 1)
    })
}
