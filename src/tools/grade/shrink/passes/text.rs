//! Passes that need no tree: for layout, for low-level code, and for programs that do not parse.

use tacvm_vm::Span;

use super::{Draft, Edit};

const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub(super) fn comments(draft: &Draft) -> Vec<Edit> {
    let mut edits = Vec::new();
    for gap in gaps(draft) {
        let text = draft.slice(gap);
        if text.trim_ascii().is_empty() {
            continue;
        }
        let Some((_, last_line)) = text.rsplit_once(LINE_ENDS) else {
            edits.push(Edit::replacing(gap, " "));
            continue;
        };
        let indentation = &last_line[..last_line.len() - last_line.trim_ascii_start().len()];
        edits.push(Edit::replacing(gap, &format!("\n{indentation}")));
    }
    edits
}

/// Drops blank lines, blanks that end a line or repeat, and those inside `{ }`.
pub(super) fn blanks(draft: &Draft) -> Vec<Edit> {
    let text = draft.source.text();
    let mut edits = Vec::new();
    for gap in gaps(draft) {
        let blank = draft.slice(gap);
        if !blank.trim_ascii().is_empty() {
            continue;
        }
        let before = &text[..gap.start as usize];
        let after = &text[gap.end as usize..];
        let tidy = if before.is_empty() || (before.ends_with('{') && after.starts_with('}')) {
            String::new()
        } else if let Some(last_end) = blank.rfind(LINE_ENDS) {
            let indentation = if after.is_empty() { "" } else { &blank[last_end + 1..] };
            format!("\n{indentation}")
        } else if after.starts_with(LINE_ENDS) {
            String::new()
        } else if before.ends_with(LINE_ENDS) {
            continue;
        } else {
            " ".to_owned()
        };
        if tidy != blank {
            edits.push(Edit::replacing(gap, &tidy));
        }
    }
    // Where a line's end is a token, a blank line lies in no gap.
    for token in &draft.tokens {
        let before = text[..token.span.start as usize].trim_end_matches([' ', '\t']);
        let is_line_end = draft.slice(token.span).starts_with(LINE_ENDS);
        if is_line_end && (before.is_empty() || before.ends_with(LINE_ENDS)) {
            edits.push(Edit::replacing(token.span, ""));
        }
    }
    edits
}

/// The stretches of blanks and comments around the tokens.
fn gaps(draft: &Draft) -> Vec<Span> {
    let mut gaps = Vec::new();
    let mut start = 0;
    for token in &draft.tokens {
        gaps.push(Span { start, end: token.span.start });
        start = token.span.end;
    }
    gaps.push(Span::new(start as usize, draft.bytes().len()));
    gaps.retain(|gap| gap.start < gap.end);
    gaps
}

/// The outline of a correct program leads to all that can go, and keeps to the grammar.
pub(super) fn lines(draft: &Draft) -> Vec<Edit> {
    if !draft.outline.parts.is_empty() && !draft.facts.is_rejected {
        return Vec::new();
    }
    draft.lines().into_iter().map(|line| Edit::replacing(line, "")).collect()
}

/// Removes the lines from one that opens a brace to the one that closes it.
pub(super) fn braced_lines(draft: &Draft) -> Vec<Edit> {
    if !draft.outline.has_syntax_errors {
        return Vec::new();
    }
    let mut edits = Vec::new();
    let mut open_lines = Vec::new();
    for line in draft.lines() {
        let text = draft.slice(line);
        let opened = text.matches('{').count();
        let closed = text.matches('}').count();
        if opened > closed {
            open_lines.push(line);
        } else if closed > opened
            && let Some(first) = open_lines.pop()
        {
            edits.push(Edit::replacing(first.to(line), ""));
        }
    }
    edits
}

pub(super) fn tokens(draft: &Draft) -> Vec<Edit> {
    if !draft.outline.has_syntax_errors {
        return Vec::new();
    }
    draft.tokens.iter().map(|token| Edit::replacing(token.span, "")).collect()
}
