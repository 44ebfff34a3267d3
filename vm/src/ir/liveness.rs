//! Which registers hold a value that may still be read.

use super::{Function, Label, Reg};

/// The registers that are live on entry to each block.
pub(crate) struct Liveness {
    /// Each list is sorted.
    live_in: Vec<Vec<Reg>>,
}

/// Live ranges can add up to the square of a function's size. Past this many entries for each
/// instruction the analysis gives up, which keeps compile time linear.
const ENTRIES_PER_INSTRUCTION: usize = 16;
/// A function of up to this many instructions has the budget of one that size.
const SMALL_FUNCTION: usize = 20_000;

impl Liveness {
    /// Analyses the registers that `is_tracked` selects, by walking back from each use.
    pub fn of(function: &Function, is_tracked: impl Fn(Reg) -> bool) -> Option<Self> {
        let (mut reads, mut writes) = (Vec::new(), Vec::new());
        let mut written_in = vec![None; function.registers.len()];
        for (index, block) in function.blocks.iter().enumerate() {
            let label = Label(index as u32);
            for instr in block {
                let exposed =
                    |reg: &Reg| written_in[reg.index()] != Some(label) && is_tracked(*reg);
                reads.extend(instr.used().filter(exposed).map(|reg| (reg, label)));
                if let Some(reg) = instr.defined().filter(|&reg| is_tracked(reg)) {
                    written_in[reg.index()] = Some(label);
                    writes.push((reg, label));
                }
            }
        }
        reads.sort_unstable();
        writes.sort_unstable();

        let predecessors = function.predecessors();
        let mut budget = ENTRIES_PER_INSTRUCTION * function.instrs().count().max(SMALL_FUNCTION);
        let mut live_in = vec![Vec::new(); function.blocks.len()];
        // For each block, the latest register found to be written in it, and to be live into it.
        let (mut last_written, mut last_live) =
            (vec![None; live_in.len()], vec![None; live_in.len()]);
        let (mut writes, mut pending) = (writes.into_iter().peekable(), Vec::new());
        for (reg, block) in reads {
            while let Some((written, block)) = writes.next_if(|&(written, _)| written <= reg) {
                last_written[block.index()] = Some(written);
            }
            pending.push(block);
            while let Some(block) = pending.pop() {
                if last_live[block.index()].replace(reg) != Some(reg) {
                    live_in[block.index()].push(reg);
                    budget = budget.checked_sub(1)?;
                    pending.extend(
                        predecessors[block.index()]
                            .iter()
                            .filter(|from| last_written[from.index()] != Some(reg)),
                    );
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
                crosses[reg.index()] |= written_in[reg.index()] != Some(index);
            }
            if let Some(reg) = instr.defined() {
                written_in[reg.index()] = Some(index);
            }
        }
    }
    crosses
}
