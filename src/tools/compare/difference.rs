//! The first difference between two outputs. It knows nothing of what printed them.

use super::lines::{Line, Lines, Strictness, is_blank};
use super::visible;

/// The first place where two outputs part.
///
/// ```
/// use tacvm::{OutputDifference, Strictness};
///
/// let difference = OutputDifference::find(b"1 2\n", b"1 2 \n", Strictness::Exact).unwrap();
/// assert!(difference.to_string().contains("line 1, column 4"));
/// assert!(OutputDifference::find(b"1 2\n", b"1 2 \n", Strictness::IgnoreBlanks).is_none());
/// ```
///
/// It displays as the first hunk of a unified diff, and then the place in words.
#[derive(Clone, Debug)]
pub struct OutputDifference<'a> {
    /// The last few lines that the outputs share.
    pub(super) context: Vec<Line<'a>>,
    pub(super) expected: Side<'a>,
    pub(super) actual: Side<'a>,
}

/// One output, from the first line that differs.
#[derive(Clone, Debug)]
pub(super) struct Side<'a> {
    /// It is empty if the output has ended.
    pub line: Line<'a>,
    /// How many bytes of that line the outputs share.
    pub shared: usize,
    pub later_lines: Lines<'a>,
}

/// How many shared lines are shown on each side of a difference.
pub(super) const CONTEXT: usize = 2;

impl<'a> OutputDifference<'a> {
    /// `None` if the outputs are the same.
    pub fn find(expected: &'a [u8], actual: &'a [u8], strictness: Strictness) -> Option<Self> {
        if expected == actual {
            return None;
        }
        let mut expected_lines = Lines::new(expected, strictness);
        let mut actual_lines = Lines::new(actual, strictness);
        let mut context = Vec::new();
        loop {
            let expected = expected_lines.next().unwrap_or_else(|| expected_lines.end());
            let actual = actual_lines.next().unwrap_or_else(|| actual_lines.end());
            if expected.text != actual.text {
                let shared = shared_length(expected.text, actual.text);
                return Some(Self {
                    context,
                    expected: Side { line: expected, shared, later_lines: expected_lines },
                    actual: Side { line: actual, shared, later_lines: actual_lines },
                });
            }
            if expected.text.is_empty() {
                return None;
            }
            if context.len() == CONTEXT {
                context.remove(0);
            }
            context.push(expected);
        }
    }

    /// The line and column in the expected output.
    pub(super) fn place(&self) -> String {
        let line = self.expected.line;
        let column = visible::count_characters(&line.text[..self.expected.shared]) + 1;
        format!("line {}, column {column}", line.number)
    }

    /// What differs, if a reader might not see it. The arguments are what to call the two sides.
    pub(super) fn in_words(&self, expected_name: &str, actual_name: &str) -> Option<String> {
        if self.actual.lacks_only_newline_of(&self.expected) {
            return Some(format!("{actual_name} has no final newline"));
        }
        if self.expected.lacks_only_newline_of(&self.actual) {
            return Some(format!("{expected_name} has no final newline"));
        }
        if self.expected.is_plain_to_see() && self.actual.is_plain_to_see() {
            return None;
        }
        let expected = self.expected.what_comes_next();
        let actual = self.actual.what_comes_next();
        Some(format!("{expected_name} has {expected} where {actual_name} has {actual}"))
    }
}

impl Side<'_> {
    /// The offset of the difference in this output.
    pub fn offset(&self) -> usize {
        self.line.start + self.shared
    }

    /// Whether nothing that counts follows what the outputs share.
    pub fn is_at_end(&self) -> bool {
        self.rest().is_empty() && self.is_last_line()
    }

    pub fn quoted_excerpt(&self) -> String {
        visible::quoted_window(self.line.text, self.shared)
    }

    /// The line from the difference on.
    fn rest(&self) -> &[u8] {
        &self.line.text[self.shared..]
    }

    fn is_last_line(&self) -> bool {
        self.later_lines.clone().next().is_none()
    }

    fn lacks_only_newline_of(&self, other: &Side) -> bool {
        self.shared > 0 && self.is_at_end() && other.rest() == b"\n" && other.is_last_line()
    }

    fn is_plain_to_see(&self) -> bool {
        match self.rest().first() {
            None => true,
            Some(b'\n') => self.shared > 0,
            Some(byte) => byte.is_ascii_graphic(),
        }
    }

    fn what_comes_next(&self) -> String {
        let rest = self.rest();
        if self.is_at_end() {
            return "nothing more".to_owned();
        }
        if self.line.text == b"\n" {
            return "a blank line".to_owned();
        }
        if rest.is_empty() || rest == b"\n" {
            return "the end of the line".to_owned();
        }
        if rest[0] == b'\r' || !rest.iter().all(|&byte| is_blank(byte)) {
            return visible::name_of_first(rest);
        }
        match rest.strip_suffix(b"\n").unwrap_or(rest) {
            b" " => "a trailing space".to_owned(),
            b"\t" => "a trailing tab".to_owned(),
            blanks => format!("{} trailing blanks", blanks.len()),
        }
    }
}

/// How many bytes two lines start with in common, leaving out a character that they share in part.
fn shared_length(one: &[u8], other: &[u8]) -> usize {
    let mut length = 0;
    while length < one.len() && one.get(length) == other.get(length) {
        length += 1;
    }
    visible::start_of_character(one, length).min(visible::start_of_character(other, length))
}
