//! Finds where a node's last token ends.
//!
//! pest skips blanks and comments before it tries an optional part, such as an `else`. If the part
//! is not there, they still count as the rule's text.

use super::Grammar;

/// The length of a node's tail without the blanks and comments that end it. The tail is what
/// follows its last child, so it holds punctuation but no string.
pub(super) fn written_length<G: Grammar>(tail: &str) -> usize {
    let mut written = 0;
    let mut offset = 0;
    while let Some(next) = tail[offset..].chars().next() {
        let rest = &tail[offset..];
        if rest.starts_with("//") {
            offset += rest.find(['\n', '\r']).unwrap_or(rest.len());
        } else if rest.starts_with("/*") {
            offset += block_comment_length::<G>(rest.as_bytes());
        } else {
            offset += next.len_utf8();
            if !next.is_whitespace() {
                written = offset;
            }
        }
    }
    written
}

fn block_comment_length<G: Grammar>(text: &[u8]) -> usize {
    let mut depth = 1;
    let mut length = 2;
    while depth > 0 && length < text.len() {
        if text[length..].starts_with(b"*/") {
            depth -= 1;
            length += 2;
        } else if G::COMMENTS_NEST && text[length..].starts_with(b"/*") {
            depth += 1;
            length += 2;
        } else {
            length += 1;
        }
    }
    length
}
