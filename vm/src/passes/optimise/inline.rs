//! Inlining: a call of a small function becomes a copy of its body.
//!
//! The copy gets fresh registers. Arguments become moves into its parameters, and a return becomes
//! a move and a jump to what followed the call. Other passes then tidy these away.
//!
//! ```text
//!                                 n = x
//! y = call square(x)      =>      t = mul.int n, n
//!                                 y = t
//! ```
//!
//! Each copied instruction remembers the call, so that a call trace still shows it.

use rustc_hash::FxHashMap;

use super::call_graph::Heat;
use crate::ir::{
    Block, Function, FunctionId, InlineId, InlinedCall, Instr, Label, Module, Op, Reg, Site,
};

/// How many instructions and registers a function may have, and still be inlined.
const LONGEST_CALLEE: usize = 40;
const MOST_CALLEE_REGISTERS: usize = 8 * LONGEST_CALLEE;
/// How many instructions a function may gain.
const MOST_GROWTH: usize = 2000;
/// Less for one that recurses, whose frame stands on the stack many times over.
const MOST_RECURSIVE_GROWTH: usize = 80;

/// Inlines calls in the function at `position`, and says whether there were any.
pub(super) fn run(module: &mut Module, position: usize, heat: Heat) -> bool {
    // The caller leaves the module for a while, so that it can change while its callees are read.
    let mut caller = std::mem::take(&mut module.functions[position]);
    let has_inlined = inline_calls(&mut caller, heat, module);
    module.functions[position] = caller;
    has_inlined
}

fn inline_calls(caller: &mut Function, heat: Heat, module: &mut Module) -> bool {
    let budget = if caller.may_recurse { MOST_RECURSIVE_GROWTH } else { MOST_GROWTH };
    let mut growth = 0;
    let mut layout = Vec::new();
    for (original, is_in_loop) in blocks_in_loops(caller).into_iter().enumerate() {
        let mut current = Label(original as u32);
        layout.push(current);
        let runs_often = heat == Heat::Hot || is_in_loop;
        if !runs_often || !caller.blocks[original].iter().any(Instr::is_call) {
            continue;
        }
        for instr in std::mem::take(&mut caller.blocks[original]) {
            if let Op::Call(callee) = instr.op
                && let Some(size) = inlinable_size(&module.functions[callee.index()])
                && growth + size <= budget
            {
                growth += size;
                let first_new = caller.blocks.len() as u32;
                current = copy_body(caller, current, &instr, callee, module);
                layout.extend((first_new..=current.0).map(Label));
            } else {
                caller.blocks[current.index()].push(instr);
            }
        }
    }
    if growth > 0 {
        caller.reorder_blocks(&layout);
    }
    growth > 0
}

/// How many instructions a function has, if it is one to inline.
fn inlinable_size(callee: &Function) -> Option<usize> {
    if callee.may_recurse || callee.registers.len() > MOST_CALLEE_REGISTERS {
        return None;
    }
    // The caller itself is out of the module, and has no instructions there.
    let size = callee.instrs().take(LONGEST_CALLEE + 1).count();
    (1..=LONGEST_CALLEE).contains(&size).then_some(size)
}

/// For each block, whether it is in a loop. Blocks are in the order of the source, so a loop is
/// what a backward jump spans.
fn blocks_in_loops(function: &Function) -> Vec<bool> {
    let mut is_in_loop = vec![false; function.blocks.len()];
    let mut earliest_target = usize::MAX;
    for block in (0..function.blocks.len()).rev() {
        for target in function.successors(block) {
            earliest_target = earliest_target.min(target.index());
        }
        is_in_loop[block] = earliest_target <= block;
    }
    is_in_loop
}

/// Ends the block `current` with a jump into a copy of the callee. Returns the last of the new
/// blocks, which is empty, for what follows the call.
fn copy_body(
    caller: &mut Function,
    current: Label,
    call: &Instr,
    callee_id: FunctionId,
    module: &mut Module,
) -> Label {
    let callee = &module.functions[callee_id.index()];
    let first_register = caller.registers.len() as u32;
    let first_block = caller.blocks.len() as u32;
    let after = Label(first_block + callee.blocks.len() as u32);
    for register in &callee.registers {
        caller.add_register(register.ty);
    }

    let entry = &mut caller.blocks[current.index()];
    for (index, &argument) in call.args.iter().enumerate() {
        let parameter = Reg(first_register + index as u32);
        entry.push(Instr::copy(callee.registers[index].ty, parameter, argument, call.site));
    }
    entry.push(Instr::jump(Label(first_block), call.site));

    let mut trace = Trace::new(&mut module.inlined, callee_id, call.site);
    for block in &callee.blocks {
        let mut copy = Block::new();
        for mut instr in block.iter().cloned() {
            instr.rename(|reg| Reg(first_register + reg.0));
            instr.op.retarget(|label| Label(first_block + label.0));
            instr.site.inlined = Some(trace.copy_of(instr.site.inlined));
            if instr.op != Op::Return {
                copy.push(instr);
                continue;
            }
            if let Some(dest) = call.dest
                && let Some(&result) = instr.args.first()
            {
                copy.push(Instr::copy(instr.ty, dest, result, call.site));
            }
            copy.push(Instr::jump(after, call.site));
        }
        caller.add_block(copy);
    }
    caller.add_block(Block::new())
}

/// Records a call that is being inlined, for call traces.
///
/// The callee may hold inlined calls of its own. Their records are copied too, so that the chain
/// from a copied instruction outwards ends in this call.
struct Trace<'a> {
    records: &'a mut Vec<InlinedCall>,
    this_call: InlineId,
    /// The copy of each of the callee's records that has one so far.
    copies: FxHashMap<InlineId, InlineId>,
}

impl<'a> Trace<'a> {
    fn new(records: &'a mut Vec<InlinedCall>, callee: FunctionId, site: Site) -> Self {
        let this_call = InlineId(records.len() as u32);
        records.push(InlinedCall { callee, site });
        Self { records, this_call, copies: FxHashMap::default() }
    }

    /// The call that the copy of an instruction is inlined from, given that of the original.
    fn copy_of(&mut self, original: Option<InlineId>) -> InlineId {
        // Walk outwards to a record that has a copy, or to the end of the chain.
        let mut uncopied = Vec::new();
        let mut outer = self.this_call;
        let mut next = original;
        while let Some(call) = next {
            if let Some(&copy) = self.copies.get(&call) {
                outer = copy;
                break;
            }
            uncopied.push(call);
            next = self.records[call.index()].site.inlined;
        }
        // Walk back in, and put each copy under the one before it.
        while let Some(call) = uncopied.pop() {
            let mut record = self.records[call.index()];
            record.site.inlined = Some(outer);
            outer = InlineId(self.records.len() as u32);
            self.records.push(record);
            self.copies.insert(call, outer);
        }
        outer
    }
}
