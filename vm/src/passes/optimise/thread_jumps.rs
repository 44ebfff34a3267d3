//! Jump threading: control goes straight to where it would end up.
//!
//! A jump to a jump goes to the final target. So does a jump to a test whose outcome the jumping
//! block has just decided. Then unreachable blocks go, and a block with one way in joins the
//! block before it.
//!
//! ```text
//!     t = 1                           t = 1
//!     jump L1              =>         jump L2
//! L1: if t != 0 jump L2
//! ```

use crate::ir::{Block, Cell, Function, Label, Op, Operand, Type, eval};

/// How many empty blocks in a row are followed at once. An endless loop can be all empty blocks.
const MOST_HOPS: usize = 8;

pub(super) fn run(function: &mut Function) {
    // Jumps mostly go forwards, so going backwards shortens a long chain in one pass.
    for index in (0..function.blocks.len()).rev() {
        let mut op = function.exit(index).op;
        op.retarget(|target| final_target(function, &function.blocks[index], target));
        let exit = function.exit_mut(index);
        exit.op = op;
        if let Op::Branch { then, otherwise, .. } = op
            && then == otherwise
        {
            exit.op = Op::Jump(then);
            exit.args.clear();
        }
    }
    join_blocks(function);
}

/// Where control ends up when it goes from the block `from` to `target`.
fn final_target(function: &Function, from: &Block, mut target: Label) -> Label {
    for _ in 0..MOST_HOPS {
        let Some(next) = onward(from, &function.blocks[target.index()]) else { break };
        target = next;
    }
    target
}

/// Where `target` passes control on to, if it does nothing else when reached from `from`.
fn onward(from: &Block, target: &Block) -> Option<Label> {
    let [only] = &target[..] else { return None };
    match only.op {
        Op::Jump(next) => Some(next),
        Op::Branch { relation, then, otherwise } if only.ty != Type::Text => {
            let left = constant_on_leaving(from, only.args[0])?;
            let right = constant_on_leaving(from, only.args[1])?;
            let holds = eval::compare(relation, only.ty, left, right);
            Some(if holds { then } else { otherwise })
        }
        _ => None,
    }
}

/// The value of an operand, if it is a constant or the block sets it to one just before its exit.
fn constant_on_leaving(block: &Block, operand: Operand) -> Option<Cell> {
    if let [.., last, _exit] = &block[..]
        && last.op == Op::Move
        && last.writes(operand)
    {
        return last.args[0].constant();
    }
    operand.constant()
}

/// Joins each block to the one that holds the only jump to it, and drops unreachable blocks.
fn join_blocks(function: &mut Function) {
    let mut ways_in = count_ways_in(function);
    for index in 0..function.blocks.len() {
        while ways_in[index] > 0
            && let Op::Jump(next) = function.exit(index).op
            && ways_in[next.index()] == 1
            && next.index() != index
        {
            let mut tail = std::mem::take(&mut function.blocks[next.index()]);
            function.blocks[index].pop();
            function.blocks[index].append(&mut tail);
            ways_in[next.index()] = 0;
        }
    }
    if ways_in.contains(&0) {
        let mut layout: Vec<Label> = (0..ways_in.len() as u32).map(Label).collect();
        layout.retain(|label| ways_in[label.index()] > 0);
        function.reorder_blocks(&layout);
    }
}

/// For each block, how many edges lead to it from reachable blocks. The call counts as one.
fn count_ways_in(function: &Function) -> Vec<usize> {
    let mut ways_in = vec![0; function.blocks.len()];
    let mut pending = Vec::with_capacity(function.blocks.len());
    pending.push(Label(0));
    while let Some(label) = pending.pop() {
        ways_in[label.index()] += 1;
        if ways_in[label.index()] == 1 {
            pending.extend(function.successors(label.index()));
        }
    }
    ways_in
}
