//! Text from a program or its input, made short and printable for a message.

/// The most characters of an excerpt.
const LONGEST: usize = 40;
/// The most bytes that an excerpt looks at. A character takes up to four.
pub(crate) const EXCERPT_BYTES: usize = 4 * LONGEST;

/// The beginning of `bytes`, with control characters escaped, and `…` if there is more.
pub(crate) fn excerpt(bytes: &[u8]) -> String {
    let length = bytes.len().min(EXCERPT_BYTES);
    let text = String::from_utf8_lossy(&bytes[..length]);
    let mut shown = String::new();
    for character in text.chars().take(LONGEST) {
        if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    if text.chars().count() > LONGEST {
        shown.push('…');
    }
    shown
}
