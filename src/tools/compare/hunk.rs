//! Shows a difference as the first hunk of a unified diff.

use std::fmt::{self, Display, Formatter};

use super::difference::{CONTEXT, OutputDifference, Side};
use super::lines::Line;
use super::visible;

/// How many lines ahead we look for the outputs to meet again.
const REACH: usize = 100;
/// How many differing lines of each output are shown.
const MOST_SHOWN: usize = 10;

impl Display for OutputDifference<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let expected = lines_ahead(&self.expected);
        let actual = lines_ahead(&self.actual);
        let change = Change::between(&expected, &actual);

        let after = shared_context(&expected[change.removed..], &actual[change.added..]);

        let before = self.context.len();
        let expected_range = range(&self.expected, before, change.removed + after.len());
        let actual_range = range(&self.actual, before, change.added + after.len());
        writeln!(f, "--- expected\n+++ actual\n@@ -{expected_range} +{actual_range} @@")?;
        write_lines(f, ' ', &self.context, 0)?;
        write_lines(f, '-', &expected[..change.removed], self.expected.shared)?;
        write_lines(f, '+', &actual[..change.added], self.actual.shared)?;
        write_lines(f, ' ', &after, 0)?;
        let expected_rest = texts_after(&self.expected, change.removed);
        let actual_rest = texts_after(&self.actual, change.added);
        if !expected_rest.eq(actual_rest) {
            writeln!(f, "... and they differ again further on")?;
        }

        write!(f, "the first difference is at {}", self.place())?;
        if let Some(words) = self.in_words("the expected output", "the actual output") {
            write!(f, ": {words}")?;
        }
        writeln!(f)
    }
}

/// How many lines of each output lie before the place where they meet again.
struct Change {
    removed: usize,
    added: usize,
}

impl Change {
    /// The smallest change after which the two have a line in common.
    fn between(expected: &[Line], actual: &[Line]) -> Self {
        let mut best = Self { removed: expected.len(), added: actual.len() };
        for (removed, one) in expected.iter().enumerate() {
            for (added, other) in actual.iter().enumerate() {
                if removed + added < best.removed + best.added && one.text == other.text {
                    best = Self { removed, added };
                }
            }
        }
        best
    }
}

/// The first few lines that both start with.
fn shared_context<'a>(expected: &[Line<'a>], actual: &[Line]) -> Vec<Line<'a>> {
    let mut shared = Vec::new();
    for (one, other) in expected.iter().zip(actual) {
        if shared.len() == CONTEXT || one.text != other.text {
            break;
        }
        shared.push(*one);
    }
    shared
}

/// The lines from the difference on. An empty first line only stands for the end of the output.
fn all_lines<'a>(side: &Side<'a>) -> impl Iterator<Item = Line<'a>> {
    let lines = std::iter::once(side.line).chain(side.later_lines.clone());
    lines.filter(|line| !line.text.is_empty())
}

fn lines_ahead<'a>(side: &Side<'a>) -> Vec<Line<'a>> {
    all_lines(side).take(REACH).collect()
}

fn texts_after<'a>(side: &Side<'a>, count: usize) -> impl Iterator<Item = &'a [u8]> {
    all_lines(side).skip(count).map(|line| line.text)
}

/// A hunk's first line and its length. It has `before` lines above the difference, and
/// `from_there` lines from the difference on.
fn range(side: &Side, before: usize, from_there: usize) -> String {
    let first = side.line.number - before;
    match before + from_there {
        0 => format!("{},0", first - 1),
        1 => first.to_string(),
        length => format!("{first},{length}"),
    }
}

/// Writes lines after a sign. If the first is long, the part around the offset `focus` is shown.
fn write_lines(f: &mut Formatter<'_>, sign: char, lines: &[Line], mut focus: usize) -> fmt::Result {
    for line in lines.iter().take(MOST_SHOWN) {
        let text = line.text.strip_suffix(b"\n").unwrap_or(line.text);
        writeln!(f, "{sign}{}", visible::window(text, focus))?;
        focus = 0;
    }
    if lines.len() > MOST_SHOWN {
        writeln!(f, "...")?;
    }
    Ok(())
}
