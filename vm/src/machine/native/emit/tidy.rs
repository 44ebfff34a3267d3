//! Removes from a finished function what Cranelift would keep, though it is of no use.
//!
//! Where two ways meet, Cranelift passes each variable to the block as a *parameter*. One that gets
//! the same value on every way in is that value, and one that nothing reads need not be passed.
//! Each would take a register. Cranelift also keeps every load, but ours cannot fault.

use cranelift_codegen::entity::{EntitySet, SecondaryMap};
use cranelift_codegen::ir::{Block, Function, Inst, Value, ValueDef};
use smallvec::SmallVec;

pub(super) fn tidy(function: &mut Function) {
    let mut tidier = Tidier::new(function);
    while tidier.remove_constant_parameters() {}
    tidier.function.dfg.resolve_all_aliases();
    tidier.remove_unused();
}

/// One target of a jump or a branch.
#[derive(Clone, Copy)]
struct Edge {
    branch: Inst,
    target: usize,
}

struct Tidier<'a> {
    function: &'a mut Function,
    /// All but the first, whose parameters are the function's.
    blocks: Vec<Block>,
    instructions: Vec<Inst>,
    edges_into: SecondaryMap<Block, SmallVec<[Edge; 2]>>,
}

impl<'a> Tidier<'a> {
    fn new(function: &'a mut Function) -> Self {
        let mut instructions = Vec::new();
        let mut edges_into: SecondaryMap<Block, SmallVec<[Edge; 2]>> = SecondaryMap::new();
        let dfg = &function.dfg;
        for block in function.layout.blocks() {
            instructions.extend(function.layout.block_insts(block));
            let Some(branch) = function.layout.last_inst(block) else { continue };
            let targets =
                dfg.insts[branch].branch_destination(&dfg.jump_tables, &dfg.exception_tables);
            for (target, call) in targets.iter().enumerate() {
                edges_into[call.block(&dfg.value_lists)].push(Edge { branch, target });
            }
        }
        let blocks = function.layout.blocks().skip(1).collect();
        Self { function, blocks, instructions, edges_into }
    }

    /// Says whether it removed any, which may have made others constant.
    fn remove_constant_parameters(&mut self) -> bool {
        let mut has_removed = false;
        for block in self.blocks.clone() {
            for position in (0..self.function.dfg.num_block_params(block)).rev() {
                let parameter = self.function.dfg.block_params(block)[position];
                let mut others = self.arguments(block, position);
                others.retain(|argument| *argument != parameter);
                if !others.is_empty() && others.iter().all(|&other| other == others[0]) {
                    self.remove_parameter(block, position);
                    self.function.dfg.change_to_alias(parameter, others[0]);
                    has_removed = true;
                }
            }
        }
        has_removed
    }

    fn remove_unused(&mut self) {
        let used = self.used_values();
        for &inst in &self.instructions {
            let has_use =
                self.function.dfg.inst_results(inst).iter().any(|&own| used.contains(own));
            if !has_use && !self.does_something(inst) {
                self.function.layout.remove_inst(inst);
            }
        }
        for block in self.blocks.clone() {
            for position in (0..self.function.dfg.num_block_params(block)).rev() {
                if !used.contains(self.function.dfg.block_params(block)[position]) {
                    self.remove_parameter(block, position);
                }
            }
        }
    }

    /// A value is used by an instruction that does something, or to make a value that is used.
    fn used_values(&self) -> EntitySet<Value> {
        let dfg = &self.function.dfg;
        let mut pending = Vec::new();
        for &inst in &self.instructions {
            if self.does_something(inst) {
                pending.extend_from_slice(dfg.inst_args(inst));
            }
        }
        let mut used = EntitySet::new();
        while let Some(value) = pending.pop() {
            if !used.insert(value) {
                continue;
            }
            match dfg.value_def(value) {
                ValueDef::Result(inst, _) => pending.extend_from_slice(dfg.inst_args(inst)),
                ValueDef::Param(block, position) => pending.extend(self.arguments(block, position)),
                ValueDef::Union(..) => unreachable!("only Cranelift's optimiser makes those"),
            }
        }
        used
    }

    fn does_something(&self, inst: Inst) -> bool {
        let opcode = self.function.dfg.insts[inst].opcode();
        opcode.is_terminator() || opcode.is_call() || opcode.can_store()
    }

    /// What each way into a block passes for one of its parameters.
    fn arguments(&self, block: Block, position: usize) -> SmallVec<[Value; 4]> {
        let dfg = &self.function.dfg;
        let mut arguments = SmallVec::new();
        for edge in &self.edges_into[block] {
            let branch = &dfg.insts[edge.branch];
            let call =
                branch.branch_destination(&dfg.jump_tables, &dfg.exception_tables)[edge.target];
            let argument =
                call.args(&dfg.value_lists).nth(position).and_then(|each| each.as_value());
            arguments
                .push(dfg.resolve_aliases(argument.expect("each edge passes every parameter")));
        }
        arguments
    }

    fn remove_parameter(&mut self, block: Block, position: usize) {
        let dfg = &mut self.function.dfg;
        for edge in &self.edges_into[block] {
            let branch = &mut dfg.insts[edge.branch];
            let calls =
                branch.branch_destination_mut(&mut dfg.jump_tables, &mut dfg.exception_tables);
            calls[edge.target].remove(position, &mut dfg.value_lists);
        }
        dfg.remove_block_param(dfg.block_params(block)[position]);
    }
}
