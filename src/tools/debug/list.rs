//! Shows the program's source.

use super::{Debugger, Refusal};

/// How many lines one `list` shows.
const PAGE: usize = 10;
/// How many bytes of one line are shown.
const LONGEST_LINE: usize = 200;

impl Debugger {
    /// The lines around a place. With no place it goes on after the last lines shown, or shows
    /// those around the selected call.
    pub(super) fn list(&mut self, place: &str) -> Result<String, Refusal> {
        let current = self.selected_frame().and_then(|frame| self.line_at(frame.pc));
        let first = if place.is_empty() {
            match self.last_listed {
                Some(last) => last + 1,
                None => start_of_page_around(current),
            }
        } else if let Ok(line) = place.parse() {
            start_of_page_around(Some(line))
        } else {
            let pc = self.position_of_name(place)?;
            start_of_page_around(self.line_at(pc))
        };

        let line_count = self.source().line_count();
        if first > line_count {
            return Err(format!("the file ends at line {line_count}"));
        }
        let last = line_count.min(first + PAGE - 1);
        self.last_listed = Some(last);

        let mut text = String::new();
        for line in first..=last {
            let marker = if Some(line) == current { "=>" } else { "  " };
            text += &format!("{marker} {}", self.numbered_line(line));
        }
        Ok(text)
    }

    /// `12   total = total + n;`
    pub(super) fn numbered_line(&self, line: usize) -> String {
        let source = self.source();
        let text = source.slice(source.line_span(line));
        let shown = &text[..text.floor_char_boundary(LONGEST_LINE)];
        format!("{line:<4} {shown}\n")
    }
}

fn start_of_page_around(line: Option<usize>) -> usize {
    match line {
        Some(line) if line > PAGE / 2 => line - PAGE / 2,
        _ => 1,
    }
}
