//! The values of constants, which TAC writes as C does.

use super::Loader;
use super::syntax::{Pair, Rule};
use crate::ir::Cell;
use crate::runtime::numerals;

const LONGEST_OCTAL_ESCAPE: usize = 3;

impl Loader<'_> {
    /// `constant = float | int | character`
    pub(super) fn constant(&mut self, constant: &Pair) -> Cell {
        self.check_sign(constant);
        let text = constant.as_str();
        match constant.as_rule() {
            Rule::int => {
                let digits = text.trim_end_matches(['u', 'U', 'l', 'L']);
                Cell::int(numerals::integer(digits).unwrap_or(0) as i32)
            }
            Rule::float => {
                if !text.contains(['.', 'e', 'E', 'p', 'P']) {
                    self.warn_of_refusal(self.span(constant), "a float with no point or exponent");
                }
                let digits = text.strip_suffix(['f', 'F', 'l', 'L']).unwrap_or(text);
                Cell::float(numerals::real(digits).unwrap_or(0.0) as f32)
            }
            _ => {
                let bytes = self.quoted_bytes(constant);
                Cell::char(bytes.first().copied().unwrap_or(0) as i8)
            }
        }
    }

    /// TAC 0.11 allows a sign only on a decimal number.
    fn check_sign(&mut self, constant: &Pair) {
        let Some(unsigned) = constant.as_str().strip_prefix(['+', '-']) else { return };
        let is_hexadecimal = unsigned.starts_with("0x") || unsigned.starts_with("0X");
        let is_octal = constant.as_rule() == Rule::int && unsigned.starts_with('0');
        if is_hexadecimal || is_octal {
            let what = "a sign on zero, or on an octal or hexadecimal number";
            self.warn_of_refusal(self.span(constant), what);
        }
    }

    /// The bytes between the quotes of a char or a string.
    pub(super) fn quoted_bytes(&mut self, literal: &Pair) -> Vec<u8> {
        let span = literal.as_span();
        let batch = &self.input.bytes[self.batch_start..];
        let mut rest = &batch[span.start() + 1..span.end() - 1];
        let mut bytes = Vec::new();
        let mut differs = false;
        while let [first, after @ ..] = rest {
            if *first != b'\\' {
                bytes.push(*first);
                rest = after;
                continue;
            }
            let escape = read_escape(after);
            if after[0].is_ascii_digit() && read_digits_as_tac_0_11(after) != escape {
                differs = true;
            }
            bytes.push(escape.byte);
            rest = &after[escape.length..];
        }
        if differs {
            let what = "would read this escape otherwise: it is octal there only after a leading 0";
            self.warn_of_difference(self.span(literal), what);
        }
        bytes
    }
}

/// The byte that an escape stands for, and how much of the text after the backslash it takes.
#[derive(PartialEq, Eq)]
struct Escape {
    byte: u8,
    length: usize,
}

/// `text` starts after the backslash.
fn read_escape(text: &[u8]) -> Escape {
    match text[0] {
        b'0'..=b'7' => read_digits(&text[..text.len().min(LONGEST_OCTAL_ESCAPE)], 8),
        b'8' | b'9' => read_digits(text, 10),
        b'x' => {
            let digits = read_digits(&text[1..], 16);
            Escape { byte: digits.byte, length: 1 + digits.length }
        }
        letter => Escape { byte: named_byte(letter), length: 1 },
    }
}

fn named_byte(letter: u8) -> u8 {
    match letter {
        b'a' => b'\x07',
        b'b' => b'\x08',
        b't' => b'\t',
        b'n' => b'\n',
        b'v' => b'\x0b',
        b'f' => b'\x0c',
        b'r' => b'\r',
        other => other,
    }
}

/// TAC 0.11 takes all the digits, and they are decimal unless they are a 0 and then octal ones.
fn read_digits_as_tac_0_11(text: &[u8]) -> Escape {
    let octal = read_digits(text, 8);
    let decimal = read_digits(text, 10);
    if text[0] == b'0' && octal.length == decimal.length { octal } else { decimal }
}

/// The low byte of the number that `text` starts with.
fn read_digits(text: &[u8], radix: u8) -> Escape {
    let mut escape = Escape { byte: 0, length: 0 };
    for &character in text {
        let Some(digit) = char::from(character).to_digit(radix.into()) else { break };
        escape.byte = escape.byte.wrapping_mul(radix).wrapping_add(digit as u8);
        escape.length += 1;
    }
    escape
}
