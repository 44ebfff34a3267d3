//! Replaces registers that only ever hold a copy.
//!
//! A register that is written once, with a constant or with another such register, is that value
//! everywhere. Unlike [`propagate`](super::propagate), this reaches into loops.
//!
//! ```text
//!     step = 2                        step = 2
//! L1: i = add.int i, step     =>  L1: i = add.int i, 2
//!     jump L1                         jump L1
//! ```

use crate::ir::{Function, Instr, Op, Operand};

pub(super) fn run(function: &mut Function) {
    let mut writes = vec![0_u32; function.registers.len()];
    // The caller writes the parameters.
    writes[..function.parameters].fill(1);
    for reg in function.instrs().filter_map(Instr::defined) {
        writes[reg.index()] += 1;
    }

    // For each register, what it is a copy of.
    let mut originals: Vec<Option<Operand>> = vec![None; writes.len()];
    for instr in function.blocks.iter_mut().flatten() {
        for arg in &mut instr.args {
            if let Operand::Reg(reg) = *arg
                && let Some(original) = originals[reg.index()]
            {
                *arg = original;
            }
        }
        if instr.op == Op::Move
            && let Some(copy) = instr.defined()
            && writes[copy.index()] == 1
            && never_changes(instr.args[0], &writes)
        {
            originals[copy.index()] = Some(instr.args[0]);
        }
    }
}

fn never_changes(operand: Operand, writes: &[u32]) -> bool {
    match operand {
        Operand::Const(_) => true,
        Operand::Reg(reg) => writes[reg.index()] == 1,
        Operand::Global(_) => false,
    }
}
