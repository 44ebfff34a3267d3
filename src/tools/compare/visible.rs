//! Turns any bytes into text in which everything can be seen, and which is safe on a terminal.

/// How many bytes of a long line are shown on each side of a difference.
const REACH: usize = 40;
/// A line of up to this many bytes is shown whole.
const LONGEST_WHOLE: usize = 100;
/// The most bytes that UTF-8 takes for one character.
pub(super) const LONGEST_CHARACTER: usize = 4;

/// A line, or if it is long, the part of it around the offset `focus`.
pub(super) fn window(line: &[u8], focus: usize) -> String {
    excerpt(line, focus, escaped)
}

/// [`window`], as a string literal.
pub(super) fn quoted_window(line: &[u8], focus: usize) -> String {
    excerpt(line, focus, quoted)
}

fn excerpt(line: &[u8], focus: usize, show: fn(&[u8]) -> String) -> String {
    if line.len() <= LONGEST_WHOLE {
        return show(line);
    }
    let start = start_of_character(line, focus.saturating_sub(REACH));
    let end = start_of_character(line, line.len().min(start + 2 * REACH));
    let opening = if start > 0 { "..." } else { "" };
    let closing = if end < line.len() { "..." } else { "" };
    format!("{opening}{}{closing}", show(&line[start..end]))
}

fn quoted(bytes: &[u8]) -> String {
    let mut literal = Vec::new();
    for &byte in bytes {
        if byte == b'"' || byte == b'\\' {
            literal.push(b'\\');
        }
        literal.push(byte);
    }
    format!("\"{}\"", escaped(&literal))
}

fn escaped(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character == '\0' {
                text += "\\0";
            } else if invisible_kind(character).is_some() {
                text.extend(character.escape_default());
            } else {
                text.push(character);
            }
        }
        for byte in chunk.invalid() {
            text += &format!("\\x{byte:02x}");
        }
    }
    text
}

/// Words for the character that these bytes start with. There must be at least one.
pub(super) fn name_of_first(bytes: &[u8]) -> String {
    let Some(character) = first_character(bytes) else {
        return format!("a byte that is not valid UTF-8 ({:#04x})", bytes[0]);
    };
    let code = format!("U+{:04X}", u32::from(character));
    match character {
        ' ' => "a space".to_owned(),
        '\t' => "a tab".to_owned(),
        '\r' => "a carriage return (CR)".to_owned(),
        '\0' => "a NUL byte".to_owned(),
        '!'..='~' => format!("`{character}`"),
        _ => match invisible_kind(character) {
            Some(kind) => format!("{kind} ({code})"),
            // The code tells apart letters that look alike.
            None => format!("`{character}` ({code})"),
        },
    }
}

/// What a character is, if it shows as nothing or could be taken for a space.
fn invisible_kind(character: char) -> Option<&'static str> {
    match character {
        ' ' => None,
        '\u{a0}' | '\u{2007}' | '\u{202f}' => Some("a no-break space"),
        '\u{feff}' => Some("a byte-order mark"),
        '\u{ad}' => Some("a soft hyphen"),
        '\u{200b}' => Some("a zero-width space"),
        '\u{200c}'..='\u{200f}'
        | '\u{202a}'..='\u{202e}'
        | '\u{2060}'..='\u{206f}'
        | '\u{fe00}'..='\u{fe0f}'
        | '\u{34f}'
        | '\u{61c}'
        | '\u{180e}'
        | '\u{e0000}'..='\u{e0fff}' => Some("a zero-width character"),
        _ if character.is_control() => Some("a control character"),
        _ if character.is_whitespace() => Some("an unusual space"),
        _ => None,
    }
}

/// A byte that is not UTF-8 counts as one character.
pub(super) fn count_characters(bytes: &[u8]) -> usize {
    let mut count = 0;
    for chunk in bytes.utf8_chunks() {
        count += chunk.valid().chars().count() + chunk.invalid().len();
    }
    count
}

/// The start of the character that holds the byte at `offset`, or `offset` itself if none does.
pub(super) fn start_of_character(bytes: &[u8], offset: usize) -> usize {
    for start in offset.saturating_sub(LONGEST_CHARACTER - 1)..offset {
        if let Some(character) = first_character(&bytes[start..])
            && start + character.len_utf8() > offset
        {
            return start;
        }
    }
    offset
}

fn first_character(bytes: &[u8]) -> Option<char> {
    let opening = &bytes[..bytes.len().min(LONGEST_CHARACTER)];
    opening.utf8_chunks().next()?.valid().chars().next()
}
