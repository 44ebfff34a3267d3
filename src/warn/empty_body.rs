//! `if (…);` or `for (…);` before what looks like its body: a block, or an indented line.
//!
//! `{}` silences it, and so does a `;` on a line of its own.

use tacvm_vm::Span;

use super::Checked;
use super::text::{self, Rest};
use crate::text::SourceText;
use crate::text::diagnostic::{Diagnostic, Diagnostics};
use crate::tree::{Expr, Stmt, StmtKind};

/// A `;` that is a whole body.
struct Semicolon {
    offset: u32,
    /// The keyword whose body it is.
    keyword: &'static str,
}

pub(super) fn check(checked: &Checked, statement: &Stmt, diagnostics: &mut Diagnostics) {
    let source = checked.source;
    let Some(extent) = statement.extent else { return };
    let Some(Semicolon { offset, keyword }) = final_semicolon(source, &statement.kind, extent)
    else {
        return;
    };
    let next = Rest::at(source, offset + 1);
    let is_on_own_line = text::line_before(source, offset).trim_end().is_empty();
    if is_on_own_line || !looks_like_body(source, next, extent) {
        return;
    }
    let semicolon = Span { start: offset, end: offset + 1 };
    let message = format!("this `;` is the whole body of the `{keyword}`");
    let first_character = next.text.chars().next().map_or(0, char::len_utf8) as u32;
    let follower = Span { start: next.offset, end: next.offset + first_character };
    let warning = Diagnostic::warning(semicolon, message)
        .related(follower, format!("this is not part of the `{keyword}`"))
        .hint("remove the `;`, or write `{}` if the body is meant to be empty");
    diagnostics.push(warning);
}

/// The `;` that ends a statement, if it is its last body. One before an `else` misleads nobody.
fn final_semicolon(source: &SourceText, kind: &StmtKind, extent: Span) -> Option<Semicolon> {
    match kind {
        StmtKind::Loop { body, .. } if body.is_empty() => {
            let text = source.slice(extent);
            let keyword = if text.starts_with("for") { "for" } else { "while" };
            let offset = extent.end - 1;
            if text.ends_with(';') { Some(Semicolon { offset, keyword }) } else { None }
        }
        StmtKind::If { arms, otherwise } if otherwise.is_empty() => {
            let last = arms.last()?;
            let before = source.slice(extent).strip_suffix(';')?.trim_end();
            let offset = extent.end - 1;
            if last.body.is_empty() && after_condition(source, &last.condition).offset == offset {
                return Some(Semicolon { offset, keyword: "if" });
            }
            // The `else` of an inner `if` is reported with that one.
            let is_own = last
                .body
                .last()
                .and_then(|inner| inner.extent)
                .is_none_or(|inner| inner.end <= offset);
            let is_else = is_own && before.ends_with("else");
            if is_else { Some(Semicolon { offset, keyword: "else" }) } else { None }
        }
        _ => None,
    }
}

fn after_condition<'a>(source: &'a SourceText, condition: &Expr) -> Rest<'a> {
    let mut rest = Rest::at(source, condition.extent.end);
    while let Some(after_bracket) = rest.after(")") {
        rest = after_bracket;
    }
    rest
}

fn looks_like_body(source: &SourceText, next: Rest, statement: Span) -> bool {
    if next.text.starts_with('{') {
        return true;
    }
    let is_statement = !next.text.is_empty() && !next.text.starts_with(['}', ';']);
    if !is_statement || next.starts_with_word("else") {
        return false;
    }
    if source.line(next.offset) == source.line(statement.end - 1) {
        return false;
    }
    let margin = text::line_before(source, statement.start);
    let next_line = text::line_before(source, next.offset);
    let indentation = &next_line[..next_line.len() - next_line.trim_start().len()];
    // Files mix tabs and spaces, so it must look indented at either usual width of a tab.
    width(indentation, 4) > width(margin, 4) && width(indentation, 8) > width(margin, 8)
}

fn width(text: &str, tab_width: usize) -> usize {
    let mut columns = 0;
    for character in text.chars() {
        columns += if character == '\t' { tab_width - columns % tab_width } else { 1 };
    }
    columns
}
