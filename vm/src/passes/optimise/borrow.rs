//! Spares reference counting for registers that only look at what a caller keeps alive.
//!
//! A parameter is borrowed: its caller holds the reference for the whole call. So is a copy of
//! it, and since list cells never change, its tail. A register that can hold anything else must
//! own its reference, and then so must those that it flows into.
//!
//! The pass only marks registers. The difference shows once references are counted:
//!
//! ```text
//! function first(l: list)         function first(l: list)
//!     x = head l           =>         x = head l
//!     release l                       return x
//!     return x
//! ```

use crate::ir::{Flow, Function, Instr, Module, Numbering, Op, Operand, Type};

pub(super) fn run(module: &mut Module) {
    if !module.functions.iter().any(Function::has_references) {
        return;
    }
    let numbering = Numbering::of(module);
    let is_owner = Demands::of(module, &numbering).settle(numbering.count());
    for (position, function) in module.functions.iter_mut().enumerate() {
        for (index, register) in function.registers.iter_mut().enumerate() {
            register.borrowed = !is_owner[numbering.register(position, index)];
        }
    }
}

/// The reasons why carriers must own their references.
#[derive(Default)]
struct Demands {
    /// Those that must in any case.
    owners: Vec<usize>,
    /// If the start of one of these flows owns its reference, its end must too.
    flows: Vec<Flow>,
}

impl Demands {
    fn of(module: &Module, numbering: &Numbering) -> Self {
        let mut demands = Self::default();
        for index in 0..module.globals.len() {
            demands.owners.push(numbering.global(index));
        }
        let allocates: Vec<bool> = module.functions.iter().map(may_allocate).collect();
        for (position, function) in module.functions.iter().enumerate() {
            for instr in function.instrs() {
                demands.note_result(instr, position, numbering);
                demands.note_texts(instr, function, position, numbering);
                // A callee that builds a new list should free the old one as it goes, and it
                // cannot free what it has only borrowed.
                if let Op::Call(callee) = instr.op
                    && allocates[callee.index()]
                {
                    demands.flows.extend(numbering.flows(position, instr));
                }
            }
        }
        demands
    }

    /// A copy or a tail can be borrowed if its operand is. Any other result is owned.
    fn note_result(&mut self, instr: &Instr, position: usize, numbering: &Numbering) {
        let Some(to) = numbering.dest(position, instr) else { return };
        if !matches!(instr.op, Op::Move | Op::Tail) {
            self.owners.push(to);
        } else if let Some(from) = numbering.operand(position, instr.args[0]) {
            self.flows.push(Flow { from, to });
        }
    }

    /// A text can grow in place only if its one reference is handed over, so a register that
    /// passes a text on must own it.
    fn note_texts(
        &mut self,
        instr: &Instr,
        function: &Function,
        position: usize,
        numbering: &Numbering,
    ) {
        for (index, &arg) in instr.args.iter().enumerate() {
            if let Operand::Reg(reg) = arg
                && function.registers[reg.index()].ty == Type::Text
                && (instr.op.consumes(index) || instr.is_call())
            {
                self.owners.push(numbering.register(position, reg.index()));
            }
        }
    }

    /// Follows the flows from each owner. Says for each of `count` carriers whether it is one.
    fn settle(mut self, count: usize) -> Vec<bool> {
        self.flows.sort_unstable();
        let mut is_owner = vec![false; count];
        while let Some(owner) = self.owners.pop() {
            if is_owner[owner] {
                continue;
            }
            is_owner[owner] = true;
            let first = self.flows.partition_point(|flow| flow.from < owner);
            for flow in self.flows[first..].iter().take_while(|flow| flow.from == owner) {
                self.owners.push(flow.to);
            }
        }
        is_owner
    }
}

/// Whether a call of the function could add to the memory in use.
fn may_allocate(function: &Function) -> bool {
    function.instrs().any(|instr| instr.effects().allocates)
}
