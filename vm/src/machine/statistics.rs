//! Counts what a program does, one step at a time.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::Machine;
use crate::image::listing;
use crate::image::loaded::Stores;
use crate::ir::Span;
use crate::runtime::memory::{HEAP_BASE, reserve};

/// What a run has done so far.
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    pub calls: u64,
    pub deepest_calls: usize,
    /// The most cells that the stack of loaded code has held.
    pub highest_stack: usize,
    pub peak_heap_cells: usize,
    /// How often each position was executed.
    executed: Vec<u64>,
    /// The depth after the previous step.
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
        if machine.depth() > self.depth {
            self.calls += 1;
        }
        self.depth = machine.depth();
        self.deepest_calls = self.deepest_calls.max(self.depth);
        // A format uses only one of the two stacks.
        let height = machine.stack().len() + machine.state().dynamic.stack.len();
        self.highest_stack = self.highest_stack.max(height);
        self.peak_heap_cells = self.peak_heap_cells.max(machine.heap_cells());
        if machine.image.loaded().is_some_and(|loaded| loaded.stores(pc) == Stores::NewBlock) {
            self.record_block(machine.last_stored().low(), pc);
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
        let mut totals = BTreeMap::new();
        for (pc, &count) in self.executed.iter().enumerate() {
            if count == 0 {
                continue;
            }
            let mnemonic = match machine.image.loaded() {
                Some(loaded) => loaded.mnemonic(pc),
                None => listing::mnemonic(machine.image.code[pc].op),
            };
            *totals.entry(mnemonic).or_default() += count;
        }
        greatest_first(totals)
    }

    /// How many live blocks each `mema` allocated, the most first. Compiled code has no `mema`
    /// of its own to point to.
    pub fn live_blocks(&self, machine: &Machine) -> Vec<(Option<Span>, u64)> {
        let mut totals = BTreeMap::new();
        for (address, _) in machine.heap_blocks() {
            *totals.entry(self.allocation_site(machine, address)).or_default() += 1;
        }
        for _ in machine.heap_texts() {
            *totals.entry(None).or_default() += 1;
        }
        greatest_first(totals)
    }

    fn allocation_site(&self, machine: &Machine, address: u32) -> Option<Span> {
        let pc = *self.allocated_at.get(heap_index(address)?)?;
        machine.image.span(pc as usize)
    }
}

fn heap_index(address: u32) -> Option<usize> {
    address.checked_sub(HEAP_BASE).map(|index| index as usize)
}

/// Equal totals stay in the order of their keys.
fn greatest_first<Key>(totals: BTreeMap<Key, u64>) -> Vec<(Key, u64)> {
    let mut totals = Vec::from_iter(totals);
    totals.sort_by_key(|&(_, total)| Reverse(total));
    totals
}
