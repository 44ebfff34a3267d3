//! What is known of one call's part of the stack.
//!
//! A cell of the stack keeps its type until it is popped: a store into it converts the value, be
//! it to `#n` or through a pointer. So it is enough to follow the pushes and the pops.
//!
//! They need not balance. A loop that never pops the result of a call leaves one more cell each
//! time round. So the stack is known from both of its ends, and may have a gap in between:
//!
//! ```text
//! the caller's cells | parameters | a gap of any length | pushed
//!                      #0 #1                               the next to be popped is last
//! ```

use crate::ir::Tag;

/// A cell that is listed here is certain to exist, and is `None` if its type is not certain.
#[derive(Clone, PartialEq)]
pub(super) struct Stack {
    parameters: Vec<Option<Tag>>,
    has_gap: bool,
    pushed: Vec<Option<Tag>>,
    /// Whether the call may have popped cells of its caller, which TAC allows.
    may_have_underflowed: bool,
}

/// Nothing is known.
impl Default for Stack {
    fn default() -> Self {
        Self { has_gap: true, ..Self::with_parameters(Vec::new()) }
    }
}

impl Stack {
    fn with_parameters(parameters: Vec<Option<Tag>>) -> Self {
        Self { parameters, has_gap: false, pushed: Vec::new(), may_have_underflowed: false }
    }

    pub fn known_cells(&self) -> usize {
        self.parameters.len() + self.pushed.len()
    }

    /// The type of `#number`. Past the parameters, that names a cell that the call has pushed.
    pub fn parameter(&self, number: usize) -> Option<Tag> {
        match self.parameters.get(number) {
            Some(&tag) => tag,
            None if self.has_gap => None,
            None => *self.pushed.get(number - self.parameters.len())?,
        }
    }

    pub fn push(&mut self, tag: Option<Tag>) {
        self.pushed.push(tag);
    }

    /// Removes the top cell, and gives its type.
    pub fn pop(&mut self) -> Option<Tag> {
        if let Some(tag) = self.pushed.pop() {
            return tag;
        }
        match self.parameters.pop() {
            // The cell came from the gap, or else it was this parameter.
            Some(_) if self.has_gap => None,
            Some(tag) => tag,
            None => {
                self.underflow();
                None
            }
        }
    }

    /// Removes the arguments of a call, and gives the stack that the callee starts with.
    pub fn take_arguments(&mut self, count: usize) -> Self {
        if count > self.known_cells() {
            self.underflow();
            return Self::default();
        }
        let mut arguments = vec![None; count];
        for argument in arguments.iter_mut().rev() {
            *argument = self.pop();
        }
        Self::with_parameters(arguments)
    }

    /// What is left of this stack after a `return`, before any result is pushed.
    pub fn emptied(&self) -> Self {
        if self.may_have_underflowed {
            return Self { may_have_underflowed: true, ..Self::default() };
        }
        Self::with_parameters(Vec::new())
    }

    /// Goes on after a call, which has left the cells of `left` in place of its arguments.
    pub fn resume(&mut self, left: &Self) {
        if left.may_have_underflowed {
            self.underflow();
        } else if left.has_gap {
            self.has_gap = true;
            self.pushed.clear();
        }
        self.pushed.extend(&left.pushed);
    }

    /// Keeps only what holds of both stacks.
    pub fn meet(&mut self, other: &Self) {
        let is_same_shape = self.parameters.len() == other.parameters.len()
            && self.pushed.len() == other.pushed.len();
        self.has_gap |= other.has_gap || !is_same_shape;
        self.may_have_underflowed |= other.may_have_underflowed;

        // Parameters are counted from the bottom, and pushed cells from the top.
        self.parameters.truncate(other.parameters.len());
        keep_what_agrees(&mut self.parameters, &other.parameters);
        let shared = self.pushed.len().min(other.pushed.len());
        self.pushed.drain(..self.pushed.len() - shared);
        keep_what_agrees(&mut self.pushed, &other.pushed[other.pushed.len() - shared..]);
    }

    /// Forgets every cell, as cells below the frame may have been popped.
    fn underflow(&mut self) {
        *self = Self { may_have_underflowed: true, ..Self::default() };
    }
}

/// Forgets each type that differs from the one in the same position of `other`.
pub(super) fn keep_what_agrees(types: &mut [Option<Tag>], other: &[Option<Tag>]) {
    for (own, other) in types.iter_mut().zip(other) {
        if own != other {
            *own = None;
        }
    }
}
