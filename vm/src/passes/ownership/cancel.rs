//! Drops a `retain` and its `release` when nothing between them can free anything.
//!
//! This is the usual fate of a row in `m[i][j]`, and of the cells of a list that is only looked at.
//!
//! ```text
//! row = m[i]
//! retain row               row = m[i]
//! x = row[j]        =>     x = row[j]
//! release row
//! ```

use crate::ir::{Block, Instr, Op, Operand};

/// How far apart the two may be. It keeps the pass linear.
const REACH: usize = 16;

pub(super) fn cancel_pairs(block: &mut Block) {
    let mut kept = Block::with_capacity(block.len());
    for instr in block.drain(..) {
        if instr.op == Op::Release
            && let Some(position) = matching_retain(&kept, instr.args[0])
        {
            kept.remove(position);
        } else {
            kept.push(instr);
        }
    }
    *block = kept;
}

/// The position of a recent `retain` of the reference, if nothing since then has needed it.
fn matching_retain(earlier: &[Instr], reference: Operand) -> Option<usize> {
    for (position, instr) in earlier.iter().enumerate().rev().take(REACH) {
        if instr.effects().frees || instr.writes(reference) {
            return None;
        }
        if instr.op == Op::Retain && instr.args[0] == reference {
            return Some(position);
        }
    }
    None
}
