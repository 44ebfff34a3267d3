//! Which registers hold a value that may still be read.
//!
//! A register is *live* at a point if some path from there reads it before writing it. So the
//! analysis starts at each block that reads a register which it has not written, and walks back
//! along the edges until it meets blocks that do write it.
//!
//! A small function takes the textbook's way instead, with its sets as bit masks.

use smallvec::SmallVec;

use super::{Block, Function, Label, Reg};

/// The registers that are live on entry to each block.
pub(crate) struct Liveness {
    /// Each list is sorted. Most are short, and then need no allocation.
    live_in: Vec<SmallVec<[Reg; 8]>>,
}

/// Live ranges can add up to the square of a function's size. Past this many entries for each
/// instruction the analysis gives up, which keeps compile time linear.
const ENTRIES_PER_INSTRUCTION: usize = 16;
/// A function of up to this many instructions has the budget of one that size.
const SMALL_FUNCTION: usize = 20_000;

const MASK_BITS: usize = u64::BITS as usize;
/// At worst, masks take one round over all blocks for each block.
const MOST_MASKED_BLOCKS: usize = 64;

/// What is known of a block. Each set has a bit for each register.
struct Masks {
    live_in: u64,
    written: u64,
    successors: SmallVec<[Label; 2]>,
}

impl Masks {
    /// At first, only what the block itself reads before writing it is live.
    fn of(block: &Block, is_tracked: impl Fn(Reg) -> bool) -> Self {
        let mut live_in = 0;
        let mut written = 0;
        for instr in block {
            for reg in instr.used() {
                if is_tracked(reg) {
                    live_in |= (1 << reg.0) & !written;
                }
            }
            if let Some(reg) = instr.defined() {
                written |= 1 << reg.0;
            }
        }
        let successors = block.last().map(|exit| exit.op.targets()).unwrap_or_default();
        Self { live_in, written, successors }
    }

    fn live_registers(&self) -> SmallVec<[Reg; 8]> {
        let mut registers = SmallVec::new();
        let mut rest = self.live_in;
        while rest != 0 {
            let lowest = rest.trailing_zeros();
            registers.push(Reg(lowest));
            rest &= !(1 << lowest);
        }
        registers
    }
}

/// A block's read or write of a register. These sort by register.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Access {
    reg: Reg,
    block: Label,
}

/// The accesses of a function, sorted.
struct Accesses {
    /// Only the reads of a value that comes from outside the block.
    reads: Vec<Access>,
    /// Only those of a register that has such a read. That leaves out most temporaries.
    writes: Vec<Access>,
}

impl Accesses {
    fn of(function: &Function, is_tracked: impl Fn(Reg) -> bool) -> Self {
        let mut reads = Vec::with_capacity(2 * function.registers.len());
        let mut writes = Vec::with_capacity(2 * function.registers.len());
        let mut written_in = vec![None; function.registers.len()];
        for (index, instrs) in function.blocks.iter().enumerate() {
            let block = Label(index as u32);
            for instr in instrs {
                for reg in instr.used() {
                    if written_in[reg.index()] != Some(block) && is_tracked(reg) {
                        reads.push(Access { reg, block });
                    }
                }
                if let Some(reg) = instr.defined()
                    && is_tracked(reg)
                {
                    written_in[reg.index()] = Some(block);
                    writes.push(Access { reg, block });
                }
            }
        }
        reads.sort_unstable();
        writes.retain(|write| reads.binary_search_by_key(&write.reg, |read| read.reg).is_ok());
        writes.sort_unstable();
        Self { reads, writes }
    }
}

impl Liveness {
    /// Analyses the registers that `is_tracked` selects. `None` if the function is too big.
    pub fn of(function: &Function, is_tracked: impl Fn(Reg) -> bool) -> Option<Self> {
        if function.registers.len() <= MASK_BITS && function.blocks.len() <= MOST_MASKED_BLOCKS {
            return Some(Self::by_masks(function, is_tracked));
        }
        Self::by_walking_back(function, is_tracked)
    }

    /// Goes over the blocks until no set grows. On small functions it takes half the time.
    fn by_masks(function: &Function, is_tracked: impl Fn(Reg) -> bool) -> Self {
        let mut masks = Vec::with_capacity(function.blocks.len());
        for block in &function.blocks {
            masks.push(Masks::of(block, &is_tracked));
        }

        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for index in (0..masks.len()).rev() {
                let mut live_out = 0;
                for successor in &masks[index].successors {
                    live_out |= masks[successor.index()].live_in;
                }
                let block = &mut masks[index];
                let gained = live_out & !block.written & !block.live_in;
                block.live_in |= gained;
                has_grown |= gained != 0;
            }
        }
        Self { live_in: masks.iter().map(Masks::live_registers).collect() }
    }

    fn by_walking_back(function: &Function, is_tracked: impl Fn(Reg) -> bool) -> Option<Self> {
        let Accesses { reads, writes } = Accesses::of(function, is_tracked);
        let predecessors = function.predecessors();
        let mut budget = ENTRIES_PER_INSTRUCTION * function.instr_count().max(SMALL_FUNCTION);
        let mut live_in = Vec::new();
        live_in.resize_with(function.blocks.len(), SmallVec::new);

        // Registers are taken in order, so each block need remember only the latest one that it
        // writes, and the latest one that is live into it.
        let mut last_written = vec![None; function.blocks.len()];
        let mut last_live = vec![None; function.blocks.len()];
        let mut writes = writes.into_iter().peekable();
        let mut pending = Vec::new();
        for Access { reg, block } in reads {
            while let Some(write) = writes.next_if(|write| write.reg <= reg) {
                last_written[write.block.index()] = Some(write.reg);
            }
            pending.push(block);
            while let Some(block) = pending.pop() {
                if last_live[block.index()] == Some(reg) {
                    continue;
                }
                last_live[block.index()] = Some(reg);
                live_in[block.index()].push(reg);
                budget = budget.checked_sub(1)?;
                for &from in &predecessors[block.index()] {
                    if last_written[from.index()] != Some(reg) {
                        pending.push(from);
                    }
                }
            }
        }
        Some(Self { live_in })
    }

    pub fn live_in(&self, block: Label) -> &[Reg] {
        &self.live_in[block.index()]
    }

    pub fn is_live_in(&self, block: Label, reg: Reg) -> bool {
        self.live_in(block).binary_search(&reg).is_ok()
    }
}

/// For each register, whether its value can pass from one block to another. Parameters do.
pub(crate) fn crosses_blocks(function: &Function) -> Vec<bool> {
    let mut crosses = vec![false; function.registers.len()];
    crosses[..function.parameters].fill(true);
    let mut written_in = vec![None; function.registers.len()];
    for (index, block) in function.blocks.iter().enumerate() {
        for instr in block {
            for reg in instr.used() {
                if written_in[reg.index()] != Some(index) {
                    crosses[reg.index()] = true;
                }
            }
            if let Some(reg) = instr.defined() {
                written_in[reg.index()] = Some(index);
            }
        }
    }
    crosses
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{Builder, Op, Operand, Relation, Type};

    #[test]
    fn both_ways_keep_a_register_live_round_a_loop() {
        let mut code = Builder::without_source("f", Some(Type::Int));
        let limit = code.parameter("limit", Type::Int);
        let counter = code.variable("counter", Type::Int);
        let [test, body, end] = [code.label(), code.label(), code.label()];
        code.copy(Type::Int, counter, Operand::ZERO);
        code.place(test);
        code.branch(Relation::Lt, Type::Int, [counter.into(), limit.into()], body, end);
        code.place(body);
        code.copy(Type::Int, counter, Operand::int(1));
        code.jump(test);
        code.place(end);
        code.perform(Op::Return, Type::Int, &[counter.into()]);
        let function = code.finish();

        let walked = Liveness::by_walking_back(&function, |_| true).unwrap();
        for liveness in [Liveness::by_masks(&function, |_| true), walked] {
            assert_eq!(liveness.live_in(Label(0)), [limit]);
            assert_eq!(liveness.live_in(test), [limit, counter]);
            assert_eq!(liveness.live_in(body), [limit]);
            assert_eq!(liveness.live_in(end), [counter]);
        }
    }
}
