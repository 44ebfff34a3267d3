//! The values of literals.

/// The bytes between the quotes of a literal.
///
/// `escape` gets the text after a backslash, and returns the byte that it stands for and how much
/// of the text that took; or `None`, to keep the backslash as it is.
pub(crate) fn unescape(literal: &str, escape: impl Fn(&[u8]) -> Option<(u8, usize)>) -> Vec<u8> {
    let mut rest = literal.as_bytes().get(1..literal.len().saturating_sub(1)).unwrap_or_default();
    let mut bytes = Vec::with_capacity(rest.len());
    while let [first, after @ ..] = rest {
        let (byte, length) =
            if *first == b'\\' { escape(after) } else { None }.unwrap_or((*first, 0));
        bytes.push(byte);
        rest = &after[length..];
    }
    bytes
}

/// The byte that C writes as a backslash and this letter. Any other stands for itself.
pub(crate) fn c_escape(letter: u8) -> u8 {
    match letter {
        b'0' => 0,
        b'a' => 7,
        b'b' => 8,
        b'f' => 12,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        b'v' => 11,
        other => other,
    }
}

/// The value and number of the digits that `text` starts with, up to `most` of them.
pub(crate) fn digits(text: &[u8], radix: u32, most: usize) -> (u32, usize) {
    let values = text.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
    values.fold((0, 0), |(value, count), digit| (value * radix + digit, count + 1))
}

/// The bytes of a literal whose escapes are all one letter long.
pub(crate) fn simple(literal: &str) -> Vec<u8> {
    unescape(literal, |escape| escape.first().map(|&letter| (c_escape(letter), 1)))
}

/// A text up to its first zero byte.
pub(crate) fn before_zero(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.truncate(bytes.iter().position(|&byte| byte == 0).unwrap_or(bytes.len()));
    bytes
}
