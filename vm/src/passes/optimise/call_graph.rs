//! What the optimiser needs to know of which function calls which.

use crate::ir::{Module, Op};

/// A guess at how often a function runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heat {
    /// Nothing but an entry point calls it, so it most likely runs once.
    Cold,
    Hot,
}

/// The heat of each function.
pub(super) fn heat(module: &Module) -> Vec<Heat> {
    let mut heat = vec![Heat::Cold; module.functions.len()];
    for caller in &module.functions {
        if caller.is_entry_point() {
            continue;
        }
        for instr in caller.instrs() {
            if let Op::Call(callee) = instr.op {
                heat[callee.index()] = Heat::Hot;
            }
        }
    }
    heat
}

/// A step of a depth-first walk. The walk keeps its own stack, as a chain of calls can be long.
enum Step {
    Enter(usize),
    Leave(usize),
}

/// The positions of the functions, each after those that it calls, as far as recursion allows.
pub(super) fn callees_first(module: &Module) -> Vec<usize> {
    let mut order = Vec::new();
    let mut is_seen = vec![false; module.functions.len()];
    let mut pending: Vec<Step> = (0..module.functions.len()).rev().map(Step::Enter).collect();
    while let Some(step) = pending.pop() {
        match step {
            Step::Leave(position) => order.push(position),
            Step::Enter(position) if is_seen[position] => {}
            Step::Enter(position) => {
                is_seen[position] = true;
                pending.push(Step::Leave(position));
                for instr in module.functions[position].instrs() {
                    if let Op::Call(callee) = instr.op
                        && let Some(callee) = module.position(callee)
                    {
                        pending.push(Step::Enter(callee));
                    }
                }
            }
        }
    }
    order
}
