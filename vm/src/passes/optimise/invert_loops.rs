//! Loop inversion: a jump to a short block that ends in a test becomes a copy of that block.
//!
//! A loop then tests at its bottom, and takes one jump each time round instead of two. The same
//! rule gives each arm of an `if` at the end of a loop its own copy of the loop's step and test.

use crate::ir::{Function, Op};

const LONGEST_COPY: usize = 6;

pub(super) fn run(function: &mut Function) {
    // Going backwards, a loop's last block has its test before the arms copy it.
    for index in (0..function.blocks.len()).rev() {
        let Some(&Op::Jump(target)) = function.blocks[index].last().map(|exit| &exit.op) else {
            continue;
        };
        let copied = &function.blocks[target.index()];
        let decides =
            copied.last().is_some_and(|exit| matches!(exit.op, Op::Branch { .. } | Op::Return));
        let has_call = copied.iter().any(|instr| matches!(instr.op, Op::Call(_)));
        // A jump to the next block costs nothing.
        if decides && !has_call && copied.len() <= LONGEST_COPY && target.index() != index + 1 {
            let copy = copied.clone();
            function.blocks[index].pop();
            function.blocks[index].extend(copy);
        }
    }
}
