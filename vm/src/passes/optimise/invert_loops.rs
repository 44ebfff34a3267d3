//! Loop inversion: a jump to a short block that ends in a test becomes a copy of that block.
//!
//! A loop then tests at its bottom, and takes one jump each time round instead of two. The same
//! rule gives each arm of an `if` at the end of a loop its own copy of the loop's step and test.
//!
//! ```text
//! L1: if i >= n jump L3           L1: if i >= n jump L3
//! L2: i = add.int i, 1     =>     L2: i = add.int i, 1
//!     jump L1                         if i < n jump L2
//! L3:                             L3:
//! ```

use crate::ir::{Block, Function, Instr, Op};

const LONGEST_COPY: usize = 6;

pub(super) fn run(function: &mut Function) {
    // Going backwards, a loop's last block has its test before the arms copy it.
    for index in (0..function.blocks.len()).rev() {
        let Op::Jump(target) = function.exit(index).op else { continue };
        // A jump to the next block costs nothing.
        if target.index() != index + 1 && is_worth_copying(&function.blocks[target.index()]) {
            let copy = function.blocks[target.index()].clone();
            function.blocks[index].pop();
            function.blocks[index].extend(copy);
        }
    }
}

/// Whether the block is short, and a copy of it would need no jump at its end.
fn is_worth_copying(block: &Block) -> bool {
    let Some(exit) = block.last() else { return false };
    block.len() <= LONGEST_COPY
        && matches!(exit.op, Op::Branch { .. } | Op::Return)
        && !block.iter().any(Instr::is_call)
}
