//! The parts of a node by name, so that no reader has to count children in the grammar.
//!
//! A part that has a rule of its own is reached with [`Node::get`]. These are for the others.
//! Each gives the missing node if a syntax error left the part out.

use super::{Grammar, MISSING, Node};

impl<G: Grammar> Node<'_, G> {
    /// The operand of a prefix operator.
    pub fn operand(self) -> Self {
        self.child(0)
    }

    /// The left operand of a binary operator.
    pub fn left(self) -> Self {
        self.child(0)
    }

    /// The right operand of a binary operator.
    pub fn right(self) -> Self {
        self.child(1)
    }

    /// The part of a rule that has just one, such as the expression in brackets.
    pub fn inner(self) -> Self {
        self.child(0)
    }

    /// The part that it begins with, whichever rule that has.
    pub fn first(self) -> Self {
        self.child(0)
    }

    /// The node that stands for a part that is left out.
    pub fn missing(self) -> Self {
        Self { index: MISSING, ..self }
    }

    /// The part that follows its first child of a rule, such as the block after `else`.
    pub fn after(self, rule: G) -> Self {
        let next = self.get(rule).data().next_sibling;
        Self { index: next, ..self }
    }
}
