//! The values of literals.

/// The bytes between the quotes of a literal.
///
/// `escape` gets the text after a backslash, and returns the byte that it stands for and how much
/// of the text that took; or `None`, to keep the backslash as it is.
pub(crate) fn unescape(literal: &str, escape: impl Fn(&[u8]) -> Option<(u8, usize)>) -> Vec<u8> {
    let mut rest = literal.as_bytes().get(1..literal.len().saturating_sub(1)).unwrap_or_default();
    let mut bytes = Vec::with_capacity(rest.len());
    while let [first, after @ ..] = rest {
        if *first == b'\\'
            && let Some((byte, length)) = escape(after)
        {
            bytes.push(byte);
            rest = &after[length..];
        } else {
            bytes.push(*first);
            rest = after;
        }
    }
    bytes
}

/// The byte that C writes as a backslash and this letter. Any other stands for itself.
pub(crate) fn c_escape(letter: u8) -> u8 {
    match letter {
        b'0' => 0,
        b'a' => b'\x07',
        b'b' => b'\x08',
        b'f' => b'\x0c',
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => b'\x0b',
        other => other,
    }
}

/// A run of digits in an escape.
pub(crate) struct Digits {
    pub value: u32,
    pub count: usize,
}

/// The digits that `text` starts with, up to `most` of them.
pub(crate) fn digits(text: &[u8], radix: u32, most: usize) -> Digits {
    let mut value = 0;
    let mut count = 0;
    for &byte in text.iter().take(most) {
        let Some(digit) = char::from(byte).to_digit(radix) else { break };
        value = value * radix + digit;
        count += 1;
    }
    Digits { value, count }
}

/// The bytes of a literal whose escapes are all one letter long.
pub(crate) fn simple(literal: &str) -> Vec<u8> {
    unescape(literal, |escape| escape.first().map(|&letter| (c_escape(letter), 1)))
}

/// A text up to its first zero byte.
pub(crate) fn before_zero(mut bytes: Vec<u8>) -> Vec<u8> {
    if let Some(zero) = bytes.iter().position(|&byte| byte == 0) {
        bytes.truncate(zero);
    }
    bytes
}
