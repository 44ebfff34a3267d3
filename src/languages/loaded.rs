//! What the low-level formats share, between a source and the loaders of the machine's crate.

use tacvm_vm::Span;
use tacvm_vm::tac::Input;

use crate::syntax::{Token, TokenKind, stray_character};
use crate::text::SourceText;
use crate::text::diagnostic::Diagnostic;

pub(crate) fn input(source: &SourceText) -> Input<'_> {
    let base = source.span(0, 0).start as usize;
    Input {
        bytes: source.bytes(),
        text: source.text(),
        base,
        had_byte_order_mark: source.had_byte_order_mark(),
    }
}

/// Places a loader's tokens among the sources, and passes each invalid one to `report`.
pub(super) fn tokens(
    found: impl IntoIterator<Item = (TokenKind, Span)>,
    source: &SourceText,
    mut report: impl FnMut(&str, Span),
) -> Vec<Token> {
    let mut tokens = Vec::new();
    for (kind, span) in found {
        let span = source.span(span.start as usize, span.end as usize);
        if kind == TokenKind::Invalid {
            report(source.slice(span), span);
        }
        tokens.push(Token { kind, span });
    }
    tokens
}

/// Turns an offset among all the sources into one in this source's text.
pub(super) fn offset_in(source: &SourceText, offset: u32) -> usize {
    (offset - source.span(0, 0).start) as usize
}

/// The error for a stray character, or for a byte that is no character at all.
pub(super) fn stray(source: &SourceText, span: Span) -> Diagnostic {
    let byte = source.bytes()[offset_in(source, span.start)];
    if !byte.is_ascii() && span.end == span.start + 1 {
        return Diagnostic::error(span, format!("stray byte {byte:#04x}"));
    }
    stray_character(source.slice(span), span)
}
