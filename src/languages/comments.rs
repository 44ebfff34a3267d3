//! Comments, as far as they must be known to find a file's first word before it is parsed.

/// Gives the length of the comment that a text starts with, if it starts with one of its kind.
pub(crate) type Measure = fn(&[u8]) -> Option<usize>;

/// `// …`, to the end of the line.
pub(super) fn to_line_end(text: &[u8]) -> Option<usize> {
    if text.starts_with(b"//") { Some(line_length(text)) } else { None }
}

/// `# …`, to the end of the line.
pub(super) fn hash_to_line_end(text: &[u8]) -> Option<usize> {
    if text.starts_with(b"#") { Some(line_length(text)) } else { None }
}

fn line_length(text: &[u8]) -> usize {
    text.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(text.len())
}

/// `/* … */`, which may hold others. One that is never closed takes the whole text.
pub(super) fn nesting(text: &[u8]) -> Option<usize> {
    if !text.starts_with(b"/*") {
        return None;
    }
    let mut depth = 1;
    let mut length = 2;
    while depth > 0 && length < text.len() {
        if text[length..].starts_with(b"/*") {
            depth += 1;
            length += 2;
        } else if text[length..].starts_with(b"*/") {
            depth -= 1;
            length += 2;
        } else {
            length += 1;
        }
    }
    Some(length)
}
