//! Numbers at the start of a text, as glibc's `scanf` reads them with `%ji` and `%lg`.
//!
//! `scanf` cannot put back more than one byte. So it takes all that might still become a number,
//! and then makes the best of it: `0x` is the int 0, and `1e+` is the float 1.

use super::input::is_space;
use super::numerals;

/// A number, and the text after it.
pub(crate) struct Scanned<'a, T> {
    pub value: T,
    pub rest: &'a [u8],
}

impl<T> Scanned<'_, T> {
    /// Whether only white space follows.
    pub fn is_last(&self) -> bool {
        self.rest.iter().all(|&byte| is_space(byte))
    }
}

/// A decimal, octal or hexadecimal integer, clamped to 64 bits.
pub(crate) fn integer(text: &[u8]) -> Option<Scanned<'_, i64>> {
    let mut cursor = Cursor::at_number(text);
    let value = if cursor.take_word("0x") {
        if cursor.take_digits(16) == 0 { 0 } else { numerals::integer(cursor.taken()?)? }
    } else {
        let radix = if cursor.rest().starts_with(b"0") { 8 } else { 10 };
        cursor.take_digits(radix);
        numerals::integer(cursor.taken()?)?
    };
    Some(Scanned { value, rest: cursor.rest() })
}

/// A decimal or hexadecimal float, `inf`, `infinity` or `nan`.
pub(crate) fn real(text: &[u8]) -> Option<Scanned<'_, f64>> {
    let mut cursor = Cursor::at_number(text);
    if cursor.take_word("infinity") || cursor.take_word("inf") || cursor.take_word("nan") {
        return Some(Scanned { value: numerals::real(cursor.taken()?)?, rest: cursor.rest() });
    }
    let is_hexadecimal = cursor.take_word("0x");
    let radix = if is_hexadecimal { 16 } else { 10 };
    let mut digits = cursor.take_digits(radix);
    let has_point = cursor.take_word(".");
    digits += cursor.take_digits(radix);
    if digits == 0 {
        // In `0x.` the zero is a number by itself.
        let zero = if cursor.text.starts_with(b"-") { -0.0 } else { 0.0 };
        let is_zero = is_hexadecimal && has_point;
        return if is_zero { Some(Scanned { value: zero, rest: cursor.rest() }) } else { None };
    }

    let mut numeral = cursor.taken()?;
    if cursor.take_word(if is_hexadecimal { "p" } else { "e" }) {
        cursor.take_sign();
        if cursor.take_digits(10) > 0 {
            numeral = cursor.taken()?;
        }
    }
    Some(Scanned { value: numerals::real(numeral)?, rest: cursor.rest() })
}

/// A text, and how much of it has been taken.
pub(super) struct Cursor<'a> {
    text: &'a [u8],
    length: usize,
}

impl<'a> Cursor<'a> {
    /// Skips white space, and takes a sign. As in C, a NUL ends the text.
    pub fn at_number(text: &'a [u8]) -> Self {
        let text = text.split(|&byte| byte == 0).next().unwrap_or(text);
        let blanks = text.iter().take_while(|&&byte| is_space(byte)).count();
        let mut cursor = Self { text: &text[blanks..], length: 0 };
        cursor.take_sign();
        cursor
    }

    pub fn taken(&self) -> Option<&'a str> {
        str::from_utf8(&self.text[..self.length]).ok()
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.length..]
    }

    /// Takes a word in any letter case, and says whether it was there.
    pub fn take_word(&mut self, word: &str) -> bool {
        let start = self.rest().get(..word.len());
        let is_there = start.is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()));
        if is_there {
            self.length += word.len();
        }
        is_there
    }

    pub fn take_sign(&mut self) {
        if matches!(self.rest().first(), Some(b'+' | b'-')) {
            self.length += 1;
        }
    }

    /// Returns how many it took.
    pub fn take_digits(&mut self, radix: u32) -> usize {
        let count =
            self.rest().iter().take_while(|&&byte| char::from(byte).is_digit(radix)).count();
        self.length += count;
        count
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn whole<T>(scanned: Option<Scanned<T>>) -> Option<T> {
        scanned.filter(Scanned::is_last).map(|scanned| scanned.value)
    }

    // The expected values are those of `ic22int`.
    #[test]
    fn an_unfinished_number_is_read_as_far_as_it_goes() {
        for text in ["1e", "1e+", "0x1p", "0x1p-", "1.e", " 1 ", "1\0x"] {
            assert_eq!(whole(real(text.as_bytes())), Some(1.0), "{text}");
        }
        assert_eq!(whole(real(b"0x.")), Some(0.0));
        assert_eq!(whole(integer(b"+0x")), Some(0));
    }

    #[test]
    fn anything_else_is_no_number() {
        for text in ["", "0x", "0xp1", "0x.p1", ".e1", "1ee", "infin", "nan(1)", "- 1", "1,5"] {
            assert_eq!(whole(real(text.as_bytes())), None, "{text}");
        }
        for text in ["", "+", "08", "0xg", "1e3", "1 2", "00x1"] {
            assert_eq!(whole(integer(text.as_bytes())), None, "{text}");
        }
    }
}
