//! Union-find over the numbers from zero.
//!
//! Each group is a tree in which a member points to its parent. The root points to itself.

/// A partition into groups, each known by its least member.
pub(crate) struct Groups {
    parents: Vec<usize>,
}

impl Groups {
    /// `count` groups of one member each.
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count).collect() }
    }

    /// The least member of the group of `member`.
    pub fn first_of(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            // Skipping the parent halves the path for the next search.
            let grandparent = self.parents[self.parents[member]];
            self.parents[member] = grandparent;
            member = grandparent;
        }
        member
    }

    /// Makes one group of the groups of two members.
    pub fn join(&mut self, one: usize, other: usize) {
        let one = self.first_of(one);
        let other = self.first_of(other);
        self.parents[one.max(other)] = one.min(other);
    }
}
