//! Keeps a user's text from being read as markup.

/// Control characters as escapes.
pub(super) fn one_line(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() {
            escaped.extend(character.escape_default());
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// For inside a quoted DOT label, where Graphviz also reads HTML entities.
pub(super) fn dot(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in one_line(text).chars() {
        match character {
            '"' => escaped += "\\\"",
            '\\' => escaped += "\\\\",
            '&' => escaped += "&amp;",
            _ => escaped.push(character),
        }
    }
    escaped
}

/// For between two tags.
pub(super) fn xml(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in one_line(text).chars() {
        match character {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            // XML cannot hold these two at all.
            '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Characters that pdfLaTeX's fonts lack are written as their codes.
pub(super) fn latex(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in one_line(text).chars() {
        match character {
            '{' | '}' | '$' | '&' | '#' | '%' | '_' | ' ' => escaped += &format!("\\{character}"),
            '\\' => escaped += r"\textbackslash{}",
            '~' => escaped += r"\textasciitilde{}",
            '^' => escaped += r"\textasciicircum{}",
            // These would join into ligatures.
            '<' | '>' | '-' | ',' | '`' | '\'' => escaped += &format!("{character}{{}}"),
            '\0'..='\u{ff}' | '…' => escaped.push(character),
            _ => escaped += &format!("[U+{:04X}]", u32::from(character)),
        }
    }
    escaped
}
