//! A program, taken apart for the passes to look at.

use rustc_hash::FxHashMap;
use tacvm_vm::Span;

use super::facts::Facts;
use crate::compile::Source;
use crate::syntax::{Outline, Part, PartId, Shape, Token, TokenKind};
use crate::text::diagnostic::Diagnostics;

pub(super) struct Draft {
    pub source: Source,
    pub size: Size,
    pub tokens: Vec<Token>,
    pub outline: Outline,
    pub facts: Facts,
    /// The outermost part that has each extent.
    by_extent: FxHashMap<Span, PartId>,
}

/// Programs are compared by these fields in turn. Every step of the search makes a program
/// smaller, and only finitely many are smaller than any one, so the search ends.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Size {
    pub tokens: usize,
    /// A constant is simpler than a variable.
    names: usize,
    bytes: usize,
    /// `0` is simpler than `7`.
    text: String,
}

impl Size {
    pub fn of(source: &Source) -> Self {
        let tokens = tokens_of(source);
        let names = tokens.iter().filter(|token| token.kind == TokenKind::Name).count();
        let text = source.text().to_owned();
        Self { tokens: tokens.len(), names, bytes: text.len(), text }
    }
}

fn tokens_of(source: &Source) -> Vec<Token> {
    (source.language().definition().tokenize)(source.decoded(), &mut Diagnostics::default())
}

impl Draft {
    pub fn of(source: Source) -> Self {
        let outline = (source.language().definition().outline)(source.decoded());
        let mut by_extent = FxHashMap::default();
        for (id, part) in outline.parts.iter().enumerate() {
            by_extent.entry(part.extent).or_insert(id);
        }
        Self {
            size: Size::of(&source),
            tokens: tokens_of(&source),
            outline,
            facts: Facts::of(&source),
            by_extent,
            source,
        }
    }

    pub fn bytes(&self) -> &[u8] {
        self.source.decoded().bytes()
    }

    pub fn slice(&self, span: Span) -> &str {
        self.source.text().get(span.range()).unwrap_or_default()
    }

    /// The span of each line, with its end.
    pub fn lines(&self) -> Vec<Span> {
        let text = self.source.decoded();
        let mut lines = Vec::new();
        let mut end = text.text().len() as u32;
        for line in (1..=text.line_count()).rev() {
            let start = text.line_span(line).start;
            lines.push(Span { start, end });
            end = start;
        }
        lines.reverse();
        lines
    }

    pub fn part(&self, id: PartId) -> &Part {
        &self.outline.parts[id]
    }

    pub fn shape(&self, id: PartId) -> Shape {
        self.part(id).shape
    }

    pub fn extent(&self, id: PartId) -> Span {
        self.part(id).extent
    }

    pub fn text(&self, id: PartId) -> &str {
        self.slice(self.extent(id))
    }

    pub fn is_value(&self, id: PartId) -> bool {
        matches!(self.shape(id), Shape::Value | Shape::Call)
    }

    /// The outermost part that has just this text.
    pub fn part_at(&self, extent: Span) -> Option<PartId> {
        self.by_extent.get(&extent).copied()
    }

    /// The parts of one shape, in the order of the text.
    pub fn all(&self, shape: Shape) -> impl Iterator<Item = PartId> {
        (0..self.outline.parts.len()).filter(move |&id| self.shape(id) == shape)
    }

    /// The values and calls, in the order of the text.
    pub fn values(&self) -> impl Iterator<Item = PartId> {
        (0..self.outline.parts.len()).filter(|&id| self.is_value(id))
    }

    /// The children of a part's parent. It is one of them.
    pub fn siblings(&self, id: PartId) -> &[PartId] {
        match self.part(id).parent {
            Some(parent) => &self.part(parent).children,
            None => &[],
        }
    }

    pub fn previous(&self, id: PartId) -> Option<PartId> {
        let siblings = self.siblings(id);
        let position = siblings.binary_search(&id).ok()?;
        siblings[..position].last().copied()
    }

    pub fn next(&self, id: PartId) -> Option<PartId> {
        let siblings = self.siblings(id);
        let position = siblings.binary_search(&id).ok()?;
        siblings.get(position + 1).copied()
    }

    /// The nearest part of a shape around this one.
    pub fn enclosing(&self, id: PartId, shape: Shape) -> Option<PartId> {
        let mut outer = self.part(id).parent?;
        while self.shape(outer) != shape {
            outer = self.part(outer).parent?;
        }
        Some(outer)
    }

    /// The outermost values inside a part, leaving out those in its blocks.
    pub fn operands(&self, id: PartId) -> Vec<PartId> {
        self.outermost(id, |inner| self.is_value(inner))
    }

    /// The outermost blocks inside a part.
    pub fn blocks(&self, id: PartId) -> Vec<PartId> {
        self.outermost(id, |inner| self.shape(inner) == Shape::Block)
    }

    /// The search enters no block, and no part that is wanted.
    fn outermost(&self, id: PartId, is_wanted: impl Fn(PartId) -> bool) -> Vec<PartId> {
        let mut found = Vec::new();
        let mut pending = self.part(id).children.clone();
        while let Some(inner) = pending.pop() {
            if is_wanted(inner) {
                found.push(inner);
            } else if self.shape(inner) != Shape::Block {
                pending.extend(&self.part(inner).children);
            }
        }
        found.reverse();
        found
    }

    /// The text from the first of a row of parts to the last; `None` if the row is empty.
    pub fn extent_of_row(&self, row: &[PartId]) -> Option<Span> {
        let first = self.extent(*row.first()?);
        let last = self.extent(*row.last()?);
        Some(first.to(last))
    }

    pub fn is_return(&self, statement: PartId) -> bool {
        self.facts.returns.contains(&self.extent(statement).start)
    }

    /// What makes a statement of a call.
    pub fn terminator(&self) -> &'static str {
        if self.outline.semicolon_separates { "" } else { ";" }
    }

    /// What stands between two statements.
    pub fn separator(&self) -> &'static str {
        if self.outline.semicolon_separates { ";\n" } else { "\n" }
    }
}
