//! The text of a program, written a line at a time and kept indented.

#[derive(Default)]
pub struct Page {
    text: String,
    depth: usize,
}

impl Page {
    /// Writes one line or several.
    pub fn line(&mut self, text: impl AsRef<str>) {
        for line in text.as_ref().lines() {
            if !line.is_empty() {
                self.text += &"    ".repeat(self.depth);
            }
            self.text += line;
            self.text.push('\n');
        }
    }

    pub fn blank_line(&mut self) {
        self.text.push('\n');
    }

    /// Writes a line, and indents those after it.
    pub fn open(&mut self, line: impl AsRef<str>) {
        self.line(line);
        self.depth += 1;
    }

    pub fn close(&mut self, line: impl AsRef<str>) {
        self.depth -= 1;
        self.line(line);
    }

    /// Writes a line that stands out to the left, such as an `else` or a label.
    pub fn divide(&mut self, line: impl AsRef<str>) {
        self.close(line);
        self.depth += 1;
    }

    /// Takes the `;` off the last line, for a language in which it only separates.
    pub fn drop_semicolon(&mut self) {
        if self.text.ends_with(";\n") {
            self.text.truncate(self.text.len() - 2);
            self.text.push('\n');
        }
    }

    pub fn finish(self) -> String {
        self.text
    }
}
