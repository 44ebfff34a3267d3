//! Counts what a program does, one step at a time.

use rustc_hash::FxHashMap;

use super::Machine;
use crate::formats::tac::statement::Opcode;
use crate::image::listing::mnemonic;
use crate::ir::Span;
use crate::runtime::memory::{HEAP_BASE, reserve};

/// What a run has done so far.
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    pub calls: u64,
    pub deepest_calls: usize,
    /// The most cells that TAC's stack has held.
    pub highest_stack: usize,
    pub peak_heap_cells: usize,
    /// How often each position was executed.
    executed: Vec<u64>,
    depth: usize,
    /// For each cell of the heap, the position of the last `mema` that gave its address.
    allocated_at: Vec<u32>,
    /// Whether the system has refused room for more of those.
    is_full: bool,
}

/// In `allocated_at`, where no `mema` is known.
const UNKNOWN: u32 = u32::MAX;

impl Statistics {
    /// Takes note that `machine` has just stepped over the instruction at `pc`.
    pub fn record(&mut self, machine: &Machine, pc: usize) {
        self.executed.resize(machine.image.code.len(), 0);
        self.executed[pc] += 1;
        self.calls += u64::from(machine.depth() > self.depth);
        self.depth = machine.depth();
        self.deepest_calls = self.deepest_calls.max(self.depth);
        self.highest_stack = self.highest_stack.max(machine.stack().len());
        self.peak_heap_cells = self.peak_heap_cells.max(machine.heap_cells());
        if machine.image.tac.as_ref().is_some_and(|unit| unit.statements[pc].opcode == Opcode::Mema)
        {
            self.record_block(machine.state.last_stored.low(), pc);
        }
    }

    /// A block that there is no room to note is still counted, but without its `mema`.
    fn record_block(&mut self, address: u32, pc: usize) {
        let Some(index) = heap_index(address) else { return };
        if index >= self.allocated_at.len() {
            let missing = index + 1 - self.allocated_at.len();
            if self.is_full || reserve(&mut self.allocated_at, missing, usize::MAX).is_err() {
                self.is_full = true;
                return;
            }
            self.allocated_at.resize(index + 1, UNKNOWN);
        }
        self.allocated_at[index] = pc as u32;
    }

    /// How often each kind of instruction was executed, the commonest first.
    pub fn instructions(&self, machine: &Machine) -> Vec<(&'static str, u64)> {
        let image = &machine.image;
        let name = |pc: usize| {
            image
                .tac
                .as_ref()
                .map_or(mnemonic(image.code[pc].op), |unit| unit.statements[pc].opcode.mnemonic())
        };
        tally(
            self.executed
                .iter()
                .enumerate()
                .filter(|(_, count)| **count > 0)
                .map(|(pc, &count)| (name(pc), count)),
        )
    }

    /// How many live blocks each `mema` allocated, the most first. Compiled code has no `mema`
    /// of its own to point to.
    pub fn live_blocks(&self, machine: &Machine) -> Vec<(Option<Span>, u64)> {
        let site = |address| {
            let pc = *self.allocated_at.get(heap_index(address)?)?;
            machine.image.span(pc as usize)
        };
        let texts = machine.heap_texts().map(|_| (None, 1));
        tally(machine.heap_blocks().map(|(address, _)| (site(address), 1)).chain(texts))
    }
}

fn heap_index(address: u32) -> Option<usize> {
    address.checked_sub(HEAP_BASE).map(|index| index as usize)
}

fn tally<K: Copy + Ord + std::hash::Hash>(counts: impl Iterator<Item = (K, u64)>) -> Vec<(K, u64)> {
    let mut totals = FxHashMap::<K, u64>::default();
    counts.for_each(|(key, count)| *totals.entry(key).or_default() += count);
    let mut totals: Vec<_> = totals.into_iter().collect();
    totals.sort_by_key(|&(key, total)| (std::cmp::Reverse(total), key));
    totals
}
