//! Lays the blocks of a function end to end.
//!
//! A jump to the next block goes. A branch must fall into the next instruction on one of its arms,
//! so one that does not gains a jump. The arguments of a call become moves into the slots where
//! the callee's frame will begin, which listings show as `param`.

use crate::image::Routine;
use crate::ir::{Block, Instr, Label, Op, Operand, Reg};

/// Stands for the instruction after a branch, which starts no block and so has no label.
const NEXT_INSTRUCTION: Label = Label(u32::MAX);

/// Appends the blocks to `code`. `window` is the slot of a call's first argument.
pub(super) fn append(blocks: Vec<Block>, window: u32, routines: &[Routine], code: &mut Vec<Instr>) {
    let start = code.len();
    // For each block, the position of its first instruction.
    let mut positions = Vec::with_capacity(blocks.len());
    for (index, block) in blocks.into_iter().enumerate() {
        positions.push(Label(code.len() as u32));
        let next = Label(index as u32 + 1);
        for mut instr in block {
            match instr.op {
                Op::Jump(target) if target == next => {}
                Op::Branch { relation, then, otherwise } if then != next && otherwise != next => {
                    let jump = Instr::jump(otherwise, instr.site);
                    instr.op = Op::Branch { relation, then, otherwise: NEXT_INSTRUCTION };
                    code.push(instr);
                    code.push(jump);
                }
                Op::Call(callee) => append_call(instr, &routines[callee.index()], window, code),
                _ => code.push(instr),
            }
        }
    }

    for (pc, instr) in code.iter_mut().enumerate().skip(start) {
        instr.op.retarget(|label| match label {
            NEXT_INSTRUCTION => Label(pc as u32 + 1),
            _ => positions[label.index()],
        });
    }
}

fn append_call(mut call: Instr, callee: &Routine, window: u32, code: &mut Vec<Instr>) {
    for (index, argument) in call.args.drain(..).enumerate() {
        let slot = Reg(window + index as u32);
        // An argument may have been computed straight into its slot.
        if argument != Operand::Reg(slot) {
            code.push(Instr::copy(callee.parameters[index], slot, argument, call.site));
        }
    }
    code.push(call);
}
