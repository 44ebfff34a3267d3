//! Jump threading: control goes straight to where it would end up.
//!
//! A jump to a jump goes to the final target. So does a jump to a test whose outcome the jumping
//! block has just decided. Then unreachable blocks go, and a block with one way in joins the
//! block before it.

use crate::ir::{Block, Function, Label, Op, Operand, Type, eval};

/// How many empty blocks in a row are followed at once. An endless loop can be all empty blocks.
const MOST_HOPS: usize = 8;

pub(super) fn run(function: &mut Function) {
    // Jumps mostly go forwards, so going backwards shortens a long chain in one pass.
    for index in (0..function.blocks.len()).rev() {
        let block = &function.blocks[index];
        let mut exit = block[block.len() - 1].op;
        exit.retarget(|mut target| {
            for _ in 0..MOST_HOPS {
                let Some(next) = onward(block, &function.blocks[target.index()]) else { break };
                target = next;
            }
            target
        });
        let last = function.blocks[index].last_mut().expect("a block has an exit");
        last.op = exit;
        if let Op::Branch { then, otherwise, .. } = exit
            && then == otherwise
        {
            (last.op, last.args) = (Op::Jump(then), Default::default());
        }
    }
    join_blocks(function);
}

/// Where `target` passes control on to, if it does nothing else when reached from `from`.
fn onward(from: &Block, target: &Block) -> Option<Label> {
    let [only] = &target[..] else { return None };
    match only.op {
        Op::Jump(next) => Some(next),
        Op::Branch { relation, then, otherwise } if only.ty != Type::Text => {
            let decided = |operand: Operand| match &from[..] {
                [.., copy, _]
                    if copy.op == Op::Move && copy.dest.map(Operand::from) == Some(operand) =>
                {
                    copy.args[0].constant()
                }
                _ => operand.constant(),
            };
            Some(
                if eval::compare(relation, only.ty, decided(only.args[0])?, decided(only.args[1])?)
                {
                    then
                } else {
                    otherwise
                },
            )
        }
        _ => None,
    }
}

fn join_blocks(function: &mut Function) {
    let mut ways_in = vec![0_usize; function.blocks.len()];
    let mut pending = vec![Label(0)];
    while let Some(label) = pending.pop() {
        ways_in[label.index()] += 1;
        if ways_in[label.index()] == 1 {
            pending.extend(function.successors(label.index()));
        }
    }
    for index in 0..function.blocks.len() {
        while ways_in[index] > 0
            && let Some(&Op::Jump(next)) = function.blocks[index].last().map(|exit| &exit.op)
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
        let layout: Vec<Label> = (0..ways_in.len() as u32)
            .map(Label)
            .filter(|label| ways_in[label.index()] > 0)
            .collect();
        function.reorder_blocks(&layout);
    }
}
