//! Inlining: a call of a small function becomes a copy of its body.
//!
//! Each copied instruction remembers the call, so that a call trace still shows it.

use rustc_hash::FxHashMap;

use crate::ir::{
    Block, Function, FunctionId, InlineId, InlinedCall, Instr, Label, Module, Op, Operand, Place,
    Reg, Site,
};

const LONGEST_CALLEE: usize = 40;
/// How many instructions a function may gain.
const MOST_GROWTH: usize = 2000;
/// Less for one that recurses, whose frame stands on the stack many times over.
const MOST_RECURSIVE_GROWTH: usize = 80;

/// For each function, whether only an entry point calls it.
pub(super) fn run_only_once(module: &Module) -> Vec<bool> {
    let mut is_so = vec![true; module.functions.len()];
    for instr in module
        .functions
        .iter()
        .filter(|function| !function.is_entry_point())
        .flat_map(Function::instrs)
    {
        if let Op::Call(callee) = instr.op {
            is_so[callee.index()] = false;
        }
    }
    is_so
}

/// Says whether it inlined anything. Code that runs only once is left alone.
pub(super) fn run(function: &mut Function, runs_once: bool, module: &mut Module) -> bool {
    let budget = if function.may_recurse { MOST_RECURSIVE_GROWTH } else { MOST_GROWTH };
    let (mut layout, mut growth) = (Vec::new(), 0);
    for (original, is_in_loop) in blocks_in_loops(function).into_iter().enumerate() {
        let mut current = Label(original as u32);
        layout.push(current);
        let has_call =
            function.blocks[original].iter().any(|instr| matches!(instr.op, Op::Call(_)));
        if !has_call || (runs_once && !is_in_loop) {
            continue;
        }
        for instr in std::mem::take(&mut function.blocks[original]) {
            match inlinable(&instr, module).filter(|&(_, size)| growth + size <= budget) {
                Some((callee, size)) => {
                    growth += size;
                    let body = copy_body(function, current, &instr, callee, module);
                    current = Label(body.end - 1);
                    layout.extend(body.map(Label));
                }
                None => function.blocks[current.index()].push(instr),
            }
        }
    }
    if growth > 0 {
        function.reorder_blocks(&layout);
    }
    growth > 0
}

/// The function that an instruction calls, and its size, if it is one to inline.
fn inlinable(instr: &Instr, module: &Module) -> Option<(FunctionId, usize)> {
    let Op::Call(id) = instr.op else { return None };
    let callee = &module.functions[id.index()];
    // The function being optimised is out of the module, and has no blocks there.
    let size = callee.instrs().take(LONGEST_CALLEE + 1).count();
    (!callee.may_recurse
        && (1..=LONGEST_CALLEE).contains(&size)
        && callee.registers.len() <= 8 * LONGEST_CALLEE)
        .then_some((id, size))
}

/// Blocks are in the order of the source, so a loop is what a backward jump spans.
fn blocks_in_loops(function: &Function) -> Vec<bool> {
    let mut earliest_target = usize::MAX;
    let in_loop = (0..function.blocks.len()).rev().map(|block| {
        earliest_target = function
            .successors(block)
            .iter()
            .map(|target| target.index())
            .fold(earliest_target, usize::min);
        earliest_target <= block
    });
    in_loop.collect::<Vec<_>>().into_iter().rev().collect()
}

/// Ends the block `current` with a copy of the callee. Returns the new blocks, of which the last
/// is empty, for what follows the call.
fn copy_body(
    function: &mut Function,
    current: Label,
    call: &Instr,
    id: FunctionId,
    module: &mut Module,
) -> std::ops::Range<u32> {
    let (callee, calls) = (&module.functions[id.index()], &mut module.inlined);
    let (first_register, first_block) =
        (function.registers.len() as u32, function.blocks.len() as u32);
    let after = Label(first_block + callee.blocks.len() as u32);
    callee.registers.iter().for_each(|register| _ = function.add_register(register.ty));

    let parameters = (first_register..).zip(&callee.registers).zip(&call.args);
    let entry = &mut function.blocks[current.index()];
    entry.extend(parameters.map(|((reg, register), &argument)| {
        Instr::copy(register.ty, Reg(reg), argument, call.site)
    }));
    entry.push(Instr::jump(Label(first_block), call.site));

    let mut moved = FxHashMap::from_iter([(None, record(calls, id, call.site))]);
    for block in &callee.blocks {
        let mut copy = Block::new();
        for mut instr in block.iter().cloned() {
            instr.rename(|reg| Reg(reg.0 + first_register));
            instr.op.retarget(|label| Label(label.0 + first_block));
            instr.site.inlined = Some(move_under(instr.site.inlined, &mut moved, calls));
            if instr.op == Op::Return {
                let result =
                    call.dest.zip(instr.args.first()).map(|(dest, &value): (Place, &Operand)| {
                        Instr::copy(instr.ty, dest, value, call.site)
                    });
                copy.extend(result.into_iter().chain([Instr::jump(after, call.site)]));
            } else {
                copy.push(instr);
            }
        }
        function.add_block(copy);
    }
    function.add_block(Block::new());
    first_block..after.0 + 1
}

fn record(calls: &mut Vec<InlinedCall>, callee: FunctionId, site: Site) -> InlineId {
    calls.push(InlinedCall { callee, site });
    InlineId(calls.len() as u32 - 1)
}

/// A call that had been inlined into the callee, now as part of the call being inlined.
fn move_under(
    call: Option<InlineId>,
    moved: &mut FxHashMap<Option<InlineId>, InlineId>,
    calls: &mut Vec<InlinedCall>,
) -> InlineId {
    let unmoved: Vec<InlineId> =
        std::iter::successors(call, |call| calls[call.index()].site.inlined)
            .take_while(|&call| !moved.contains_key(&Some(call)))
            .collect();
    for old in unmoved.into_iter().rev() {
        let InlinedCall { callee, site } = calls[old.index()];
        let new = record(calls, callee, Site { inlined: Some(moved[&site.inlined]), ..site });
        moved.insert(Some(old), new);
    }
    moved[&call]
}
