//! The output since its last line end.
//!
//! The editor redraws the row that it is on, which would erase a question such as `n? `. So the
//! question is given to the editor as its prompt.

use unicode_width::UnicodeWidthStr;

/// More than this does not fit on a row of any terminal.
const MOST_KEPT: usize = 4096;

#[derive(Default)]
pub struct OpenLine(Vec<u8>);

impl OpenLine {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Takes note of more output.
    pub fn record(&mut self, mut bytes: &[u8]) {
        if let Some(line_end) = bytes.iter().rposition(|&byte| byte == b'\n') {
            self.clear();
            bytes = &bytes[line_end + 1..];
        }
        let room = MOST_KEPT - self.0.len();
        self.0.extend_from_slice(&bytes[..bytes.len().min(room)]);
    }

    /// The line as a prompt, if it is plain text on one row. Any other cannot be drawn over itself.
    pub fn as_prompt(&self, columns: usize) -> Option<String> {
        let text = std::str::from_utf8(&self.0).ok()?;
        let is_plain = !text.contains(char::is_control);
        let is_whole = text.len() < MOST_KEPT;
        if is_plain && is_whole && text.width() < columns { Some(text.to_owned()) } else { None }
    }
}
