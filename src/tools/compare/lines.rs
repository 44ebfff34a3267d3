//! The lines of an output, as a comparison sees them.

/// What counts as a difference between two outputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strictness {
    /// Every byte counts.
    #[default]
    Exact,
    /// Spaces, tabs and CRs at the end of a line, blank lines and the final newline do not count.
    IgnoreBlanks,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    /// Counted from 1.
    pub number: usize,
    /// Its offset in the output.
    pub start: usize,
    /// The part of it that counts. In an exact comparison that includes its newline.
    pub text: &'a [u8],
}

/// The lines that count.
#[derive(Clone, Debug)]
pub(super) struct Lines<'a> {
    output: &'a [u8],
    strictness: Strictness,
    position: usize,
    next_number: usize,
}

impl<'a> Lines<'a> {
    pub fn new(output: &'a [u8], strictness: Strictness) -> Self {
        Self { output, strictness, position: 0, next_number: 1 }
    }

    /// An empty line that stands for the end, once all the lines are taken.
    pub fn end(&self) -> Line<'a> {
        Line { number: self.next_number, start: self.output.len(), text: &[] }
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        loop {
            let rest = &self.output[self.position..];
            let text = rest.split_inclusive(|&byte| byte == b'\n').next()?;
            let mut line = Line { number: self.next_number, start: self.position, text };
            self.position += text.len();
            self.next_number += 1;
            if self.strictness == Strictness::IgnoreBlanks {
                line.text = without_trailing_blanks(text);
            }
            if !line.text.is_empty() {
                return Some(line);
            }
        }
    }
}

/// Whether [`Strictness::IgnoreBlanks`] drops this byte from the end of a line.
pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | b'\n')
}

fn without_trailing_blanks(text: &[u8]) -> &[u8] {
    match text.iter().rposition(|&byte| !is_blank(byte)) {
        Some(last) => &text[..=last],
        None => &[],
    }
}
