//! Drops a `retain` and its `release` when nothing between them can free anything.
//!
//! This is the usual fate of a row in `m[i][j]`, and of the cells of a list that is only looked at.

use crate::ir::{Block, Instr, Op, Operand};

/// How far apart the two may be. It keeps the pass linear.
const REACH: usize = 16;

pub(super) fn cancel_pairs(block: &mut Block) {
    let mut kept: Block = Vec::with_capacity(block.len());
    for instr in block.drain(..) {
        let partner =
            (instr.op == Op::Release).then(|| matching_retain(&kept, instr.args[0])).flatten();
        match partner {
            Some(position) => drop(kept.remove(position)),
            None => kept.push(instr),
        }
    }
    *block = kept;
}

fn matching_retain(earlier: &[Instr], reference: Operand) -> Option<usize> {
    let recent = earlier.iter().enumerate().rev().take(REACH);
    let mut harmless = recent.take_while(|(_, instr)| {
        !may_free(instr) && instr.dest.map(Operand::from) != Some(reference)
    });
    harmless
        .find(|(_, instr)| instr.op == Op::Retain && instr.args[0] == reference)
        .map(|(position, _)| position)
}

/// A text that grows in place counts too: another count on it would have prevented that.
fn may_free(instr: &Instr) -> bool {
    match instr.op {
        Op::SetElement => instr.ty.is_reference(),
        op => matches!(
            op,
            Op::Release | Op::TakeTail | Op::TakeList | Op::SetBox | Op::Concat | Op::Call(_)
        ),
    }
}
