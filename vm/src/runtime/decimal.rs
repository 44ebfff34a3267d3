//! The decimal literal that a text starts with, for [`Op::Parse`](crate::ir::Op::Parse) on texts.

use super::input::is_space;
use super::scanf::Cursor;

/// A literal: digits, and perhaps a fraction and an exponent.
pub(crate) struct Literal {
    /// As [`scanf`](super::scanf) reads it to the same value, and as an int just if it is one.
    pub numeral: String,
    /// Whether the text has nothing else but white space.
    pub is_whole_text: bool,
}

/// `None` unless a digit follows the white space and the sign. A literal that breaks off, such as
/// `7.` or `7e+`, is the int 0. An int that does not fit in 64 bits is a float.
pub(crate) fn leading_literal(text: &[u8]) -> Option<Literal> {
    let broken = || Some(Literal { numeral: "0".to_owned(), is_whole_text: false });
    let mut cursor = Cursor::at_number(text);
    if cursor.take_digits(10) == 0 {
        return None;
    }
    let whole_part = cursor.taken()?;
    if cursor.take_word(".") && cursor.take_digits(10) == 0 {
        return broken();
    }
    if cursor.take_word("e") {
        cursor.take_sign();
        if cursor.take_digits(10) == 0 {
            return broken();
        }
    }

    let written = cursor.taken()?;
    let numeral = if written != whole_part {
        written.to_owned()
    } else if let Ok(int) = written.parse::<i64>() {
        // This drops leading zeros, which would make it octal.
        int.to_string()
    } else {
        format!("{written}.0")
    };
    let is_whole_text = !text.contains(&0) && cursor.rest().iter().all(|&byte| is_space(byte));
    Some(Literal { numeral, is_whole_text })
}
