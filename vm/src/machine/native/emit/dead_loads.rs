//! Removes the loads whose values nothing uses. Cranelift keeps every load, but ours cannot fault.

use cranelift_codegen::entity::EntitySet;
use cranelift_codegen::ir::{Function, Inst};

pub(super) fn remove(function: &mut Function) {
    function.dfg.resolve_all_aliases();
    let mut all: Vec<Inst> = Vec::new();
    for block in function.layout.blocks() {
        all.extend(function.layout.block_insts(block));
    }

    // An instruction is needed if it does something, or gives a value to one that is needed.
    let mut needed = EntitySet::new();
    let mut pending: Vec<Inst> = all.clone();
    pending.retain(|&inst| does_something(function, inst));
    while let Some(inst) = pending.pop() {
        if !needed.insert(inst) {
            continue;
        }
        for value in function.dfg.inst_values(inst) {
            if let Some(source) = function.dfg.value_def(value).inst() {
                pending.push(source);
            }
        }
    }
    for inst in all {
        if !needed.contains(inst) {
            function.layout.remove_inst(inst);
        }
    }
}

fn does_something(function: &Function, inst: Inst) -> bool {
    let opcode = function.dfg.insts[inst].opcode();
    opcode.is_terminator() || opcode.is_call() || opcode.can_store()
}
