//! The optimiser: small passes over a whole program, each in a file of its own.
//!
//! Nothing that a user can see may change, instruction counts aside: not the output, not a
//! fault with its line and call trace, and not the rounding of a float.
//!
//! The passes run before references are counted, so none of them has to think about that. They
//! rely on one rule: on every path, a register is written before it is read.

mod borrow;
mod dead_code;
mod division;
mod fold;
mod inline;
mod invert_loops;
mod propagate;
mod thread_jumps;
mod unbox;

use crate::ir::{Function, Module, Op};

pub(crate) fn optimise(module: &mut Module) {
    unbox::run(module);
    let runs_once = inline::run_only_once(module);
    for position in callees_first(module) {
        let mut function = std::mem::take(&mut module.functions[position]);
        simplify(&mut function);
        if inline::run(&mut function, runs_once[position], module) {
            simplify(&mut function);
        }
        module.functions[position] = function;
    }
    // This makes code longer, so it waits until what is small enough to inline is settled.
    for function in &mut module.functions {
        invert_loops::run(function);
        thread_jumps::run(function);
    }
    borrow::run(module);
}

fn simplify(function: &mut Function) {
    thread_jumps::run(function);
    dead_code::run(function);
    division::run(function);
    propagate::run(function);
    thread_jumps::run(function);
    dead_code::run(function);
    division::run(function);
}

/// The positions of the functions, each after those that it calls, but for recursion.
fn callees_first(module: &Module) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; module.functions.len()]);
    let mut pending: Vec<(usize, bool)> =
        (0..module.functions.len()).rev().map(|position| (position, false)).collect();
    while let Some((position, is_ready)) = pending.pop() {
        if is_ready {
            order.push(position);
        } else if !std::mem::replace(&mut is_seen[position], true) {
            pending.push((position, true));
            for instr in module.functions[position].instrs() {
                if let Op::Call(callee) = instr.op {
                    pending.extend(module.position(callee).map(|callee| (callee, false)));
                }
            }
        }
    }
    order
}
