//! Which slots are *live* at each instruction: the program may still read what they hold.
//!
//! Native code keeps slots in the processor's registers. Only the live ones have to be put back in
//! the frame when it hands over to the interpreter.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, successors};
use super::touched::Touched;
use crate::image::Image;
use crate::ir::Reg;

/// How many instructions are searched for a read, past the end of a graph.
const LONGEST_SEARCH: usize = 400;
/// How many instructions and live slots are looked at in all. More would take too long to compile.
const MOST_WORK: usize = 400_000;

pub(super) struct Liveness {
    /// By position, for the graph's instructions and for those that it leaves to.
    live: FxHashMap<usize, BTreeSet<Reg>>,
    work: usize,
}

impl Liveness {
    /// `written` is every slot that the graph writes. Outside it, only those are looked at.
    pub fn of(
        image: &Image,
        graph: &Graph,
        touched: &[Touched],
        written: &BTreeSet<Reg>,
    ) -> Option<Self> {
        let mut liveness = Self { live: FxHashMap::default(), work: 0 };
        for (node, own) in touched.iter().enumerate() {
            let mut needed: Vec<Reg> = own.slots_read().collect();
            if own.goes_anywhere {
                needed.extend(written);
            }
            for next in successors(image, graph.nodes[node].pc) {
                if graph.node_at(next).is_none() {
                    liveness.look_outside(image, next, written);
                    let later = liveness.at(next);
                    needed.extend(later.filter(|&slot| Some(slot) != own.slot_written()));
                }
            }
            for slot in needed {
                liveness.spread_back(graph, touched, node, slot);
            }
            if liveness.work > MOST_WORK {
                return None;
            }
        }
        Some(liveness)
    }

    /// The slots that are live just before the instruction at `pc`.
    pub fn at(&self, pc: usize) -> impl Iterator<Item = Reg> {
        self.live.get(&pc).into_iter().flatten().copied()
    }

    /// A slot that is live at a node is live on every way there, back to where it is written.
    fn spread_back(&mut self, graph: &Graph, touched: &[Touched], node: usize, slot: Reg) {
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            let is_new = self.live.entry(graph.nodes[node].pc).or_default().insert(slot);
            if !is_new {
                continue;
            }
            self.work += 1;
            for &earlier in &graph.nodes[node].predecessors {
                if touched[earlier].slot_written() != Some(slot) {
                    pending.push(earlier);
                }
            }
        }
    }

    fn look_outside(&mut self, image: &Image, pc: usize, written: &BTreeSet<Reg>) {
        if self.live.contains_key(&pc) {
            return;
        }
        let mut live = BTreeSet::new();
        for &slot in written {
            if self.may_be_read(image, pc, slot) {
                live.insert(slot);
            }
        }
        self.live.insert(pc, live);
    }

    /// Searches forwards for a read. The routine may be huge, so a long search just says yes.
    fn may_be_read(&mut self, image: &Image, start: usize, slot: Reg) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![start];
        while let Some(pc) = pending.pop() {
            if !seen.insert(pc) {
                continue;
            }
            if seen.len() > LONGEST_SEARCH || self.work > MOST_WORK / 2 {
                return true;
            }
            self.work += 1;
            let touched = Touched::by(image, pc);
            if touched.goes_anywhere || touched.slots_read().any(|read| read == slot) {
                return true;
            }
            if touched.slot_written() != Some(slot) {
                pending.extend(successors(image, pc));
            }
        }
        false
    }
}
