//! Keeps the arrows of jumps apart.
//!
//! Blocks stand in one column. A jump leaves the bottom of a block, runs beside the column in a
//! lane, and arrives at the top of a block. Short jumps get their lanes first, and each later one
//! takes the lane just outside all those that it passes.

/// A jump is compared with others over this many blocks at most, which keeps the time linear.
const REACH: usize = 200;
const MOST_LANES: usize = 200;

pub(super) struct Jump {
    /// The indices of the two blocks.
    pub from: usize,
    pub to: usize,
    pub is_taken_branch: bool,
    /// Counted outwards from 1; 0 until [`assign`] has chosen it.
    pub lane: usize,
}

impl Jump {
    /// Jumps back run on the left of the column, and the others on its right.
    pub fn is_backward(&self) -> bool {
        self.to <= self.from
    }
}

pub(super) fn assign(jumps: &mut [Jump], block_count: usize) {
    // Block `b` has its top at level `2 * b` and its bottom at the next. For each level, these
    // hold the outermost lane that is in use.
    let mut left_side = vec![0; 2 * block_count];
    let mut right_side = vec![0; 2 * block_count];

    let mut shortest_first: Vec<&mut Jump> = jumps.iter_mut().collect();
    shortest_first.sort_by_key(|jump| jump.from.abs_diff(jump.to));
    for jump in shortest_first {
        let leaves = 2 * jump.from + 1;
        let arrives = 2 * jump.to;
        let first_level = leaves.min(arrives);
        let last_level = leaves.max(arrives).min(first_level + 2 * REACH);

        let side = if jump.is_backward() { &mut left_side } else { &mut right_side };
        let passed = &mut side[first_level..=last_level];
        let outermost = passed.iter().copied().max().unwrap_or(0);
        jump.lane = MOST_LANES.min(outermost + 1);
        passed.fill(jump.lane);
    }
}
