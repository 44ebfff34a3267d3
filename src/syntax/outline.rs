//! A program's syntax tree without its grammar's rules, for a tool that edits any language.
//!
//! A language says which of its rules are functions, blocks and so on, in [`Grammar::shape`].
//! Statements and values mostly need no mention, since their place tells what they are.

use tacvm_vm::Span;

use super::{Grammar, Node, Role, build};
use crate::text::SourceText;

/// What a part of a program is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Function,
    /// It declares variables or parameters, or holds parts that do.
    Declaration,
    /// A row of statements, with its braces if it has any.
    Block,
    /// Whatever else stands in a block is one too.
    Statement,
    /// The keyword, which has its branch as the next part.
    Else,
    /// A row of values, such as the arguments of a call.
    List,
    Call,
    /// Every expression, operand and item of a list is one too, unless it is a call.
    Value,
    Other,
}

/// The index of a part in its outline.
pub(crate) type PartId = usize;

#[derive(Debug)]
pub(crate) struct Part {
    pub shape: Shape,
    /// Its text from its first token to its last.
    pub extent: Span,
    pub parent: Option<PartId>,
    /// In the order of the text.
    pub children: Vec<PartId>,
}

#[derive(Debug, Default)]
pub(crate) struct Outline {
    /// In the order of the text, each before its children.
    pub parts: Vec<Part>,
    pub has_syntax_errors: bool,
    /// See [`Grammar::SEMICOLON_SEPARATES`].
    pub semicolon_separates: bool,
    /// What [`Grammar::liberty`] found, once for each place.
    pub liberties: Vec<&'static str>,
}

/// A node that has yet to become a part.
struct Pending<'t, G> {
    node: Node<'t, G>,
    parent: Option<PartId>,
    /// Whether it stands where only a value can.
    is_operand: bool,
}

/// Parses a text, and outlines all that can be made out. It reports nothing.
pub(crate) fn outline<G: Grammar>(source: &SourceText, rule: G) -> Outline {
    let mut outline = Outline { semicolon_separates: G::SEMICOLON_SEPARATES, ..Outline::default() };
    let Ok(parsed) = build::tree(source, rule, Vec::new()) else {
        outline.has_syntax_errors = true;
        return outline;
    };
    outline.has_syntax_errors = !parsed.markers.is_empty();

    let mut pending = vec![Pending { node: parsed.tree.root(), parent: None, is_operand: false }];
    while let Some(Pending { node, parent, is_operand }) = pending.pop() {
        let role = node.rule().role(node.text());
        // An expression only wraps its outermost operator, or its one operand.
        if role == Role::Expression && node.children().count() == 1 {
            pending.push(Pending { node: node.inner(), parent, is_operand: true });
            continue;
        }
        outline.liberties.extend(G::liberty(node));

        let mut shape = node.rule().shape();
        if shape == Shape::Other && (is_operand || role == Role::Expression) {
            shape = Shape::Value;
        }
        let part = outline.place(shape, node.extent(), parent);

        let is_operator = matches!(role, Role::Prefix(_) | Role::Left(_) | Role::Right(_));
        let has_operands = is_operator || shape == Shape::List;
        let mut children: Vec<Node<G>> = node.children().collect();
        children.sort_by_key(|child| child.span().start);
        for &child in children.iter().rev() {
            pending.push(Pending { node: child, parent: Some(part), is_operand: has_operands });
        }
    }
    outline
}

impl Outline {
    /// Adds a part. In a block, it becomes a statement or is put inside one.
    fn place(&mut self, shape: Shape, extent: Span, parent: Option<PartId>) -> PartId {
        let is_in_block = parent.is_some_and(|parent| self.parts[parent].shape == Shape::Block);
        match shape {
            Shape::Other if is_in_block => self.add(Shape::Statement, extent, parent),
            Shape::Block | Shape::Call if is_in_block => {
                let statement = self.add(Shape::Statement, extent, parent);
                self.add(shape, extent, Some(statement))
            }
            _ => self.add(shape, extent, parent),
        }
    }

    fn add(&mut self, shape: Shape, extent: Span, parent: Option<PartId>) -> PartId {
        let id = self.parts.len();
        self.parts.push(Part { shape, extent, parent, children: Vec::new() });
        if let Some(parent) = parent {
            self.parts[parent].children.push(id);
        }
        id
    }
}
