//! Union-find over the numbers from zero.

/// A partition into groups, each known by its least member.
pub(crate) struct Groups {
    parents: Vec<usize>,
}

impl Groups {
    /// `count` groups of one member each.
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count).collect() }
    }

    pub fn first_of(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    pub fn join(&mut self, one: usize, other: usize) {
        let (one, other) = (self.first_of(one), self.first_of(other));
        self.parents[one.max(other)] = one.min(other);
    }
}
