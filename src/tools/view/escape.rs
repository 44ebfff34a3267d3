//! Keeps a user's text from being read as markup.

/// Control characters as escapes.
pub(super) fn one_line(text: &str) -> String {
    replace(text, |c| c.is_control().then(|| c.escape_default().to_string()))
}

/// For inside a quoted DOT label, where Graphviz also reads HTML entities.
pub(super) fn dot(text: &str) -> String {
    replace(&one_line(text), |c| match c {
        '"' | '\\' => Some(format!("\\{c}")),
        '&' => Some("&amp;".to_owned()),
        _ => None,
    })
}

pub(super) fn xml(text: &str) -> String {
    let entity = |c| match c {
        '<' => Some("&lt;"),
        '>' => Some("&gt;"),
        '&' => Some("&amp;"),
        '\u{fffe}' | '\u{ffff}' => Some("\u{fffd}"),
        _ => None,
    };
    replace(&one_line(text), |c| entity(c).map(str::to_owned))
}

/// Characters that pdfLaTeX's fonts lack are written as their codes.
pub(super) fn latex(text: &str) -> String {
    replace(&one_line(text), |c| match c {
        '{' | '}' | '$' | '&' | '#' | '%' | '_' | ' ' => Some(format!("\\{c}")),
        '\\' => Some(r"\textbackslash{}".to_owned()),
        '~' => Some(r"\textasciitilde{}".to_owned()),
        '^' => Some(r"\textasciicircum{}".to_owned()),
        // These would join into ligatures.
        '<' | '>' | '-' | ',' | '`' | '\'' => Some(format!("{c}{{}}")),
        '\u{100}'.. if c != '…' => Some(format!("[U+{:04X}]", u32::from(c))),
        _ => None,
    })
}

fn replace(text: &str, substitute: impl Fn(char) -> Option<String>) -> String {
    let mut replaced = String::with_capacity(text.len());
    for character in text.chars() {
        match substitute(character) {
            Some(substitute) => replaced += &substitute,
            None => replaced.push(character),
        }
    }
    replaced
}
