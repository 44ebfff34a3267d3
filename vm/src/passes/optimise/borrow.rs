//! Removes reference counting from registers that only look at what a caller keeps alive.
//!
//! A parameter is borrowed: its caller holds the reference for the whole call. So is a copy of
//! it, and since list cells never change, its tail. A register that can hold anything else must
//! own its reference, and then so must those that it flows into.

use crate::ir::{Function, Module, Numbering, Op, Operand, Type};

pub(super) fn run(module: &mut Module) {
    let numbering = Numbering::of(module);
    let mut owners: Vec<usize> =
        (0..module.globals.len()).map(|index| numbering.global(index)).collect();
    // If the first of a pair owns its reference, the second must too.
    let mut implied = Vec::new();
    let may_allocate: Vec<bool> = module.functions.iter().map(may_allocate).collect();
    for (position, function) in module.functions.iter().enumerate() {
        let holder = |operand: Operand| numbering.holder(position, operand);
        for instr in function.instrs() {
            let dest = instr.dest.and_then(|dest| holder(dest.into()));
            match instr.op {
                Op::Move | Op::Tail => implied.extend(holder(instr.args[0]).zip(dest)),
                _ => owners.extend(dest),
            }
            // A list that is only lent cannot be freed as the callee builds the next one.
            let callee =
                if let Op::Call(callee) = instr.op { module.position(callee) } else { None };
            if callee.is_some_and(|callee| may_allocate[callee]) {
                numbering.flows(position, instr, |from, to| implied.push((from, to)));
            }
            // A text can grow in place only if its one reference is handed over.
            let handed_over =
                instr.args.iter().enumerate().filter(|&(index, _)| {
                    instr.op.consumes(index) || matches!(instr.op, Op::Call(_))
                });
            let texts = handed_over
                .filter_map(|(_, arg)| arg.reg())
                .filter(|reg| function.registers[reg.index()].ty == Type::Text);
            owners.extend(texts.map(|reg| numbering.register(position, reg.index())));
        }
    }

    implied.sort_unstable();
    let mut is_owner = vec![false; numbering.count()];
    while let Some(owner) = owners.pop() {
        if !std::mem::replace(&mut is_owner[owner], true) {
            let pairs = &implied[implied.partition_point(|&(first, _)| first < owner)..];
            owners.extend(
                pairs.iter().take_while(|&&(first, _)| first == owner).map(|&(_, second)| second),
            );
        }
    }
    for (position, function) in module.functions.iter_mut().enumerate() {
        for (index, register) in function.registers.iter_mut().enumerate() {
            register.borrowed = !is_owner[numbering.register(position, index)];
        }
    }
}

/// Whether a call of the function could add to the memory in use.
fn may_allocate(function: &Function) -> bool {
    use Op::{Box, Call, Concat, Cons, NewArray, Reverse, Scan, Substring};
    function.instrs().any(|instr| {
        matches!(instr.op, Cons | Reverse | Box | NewArray | Concat | Substring | Scan(_) | Call(_))
    })
}
