//! What there is to know about a piece of code before compiling it. Nothing here knows Cranelift.

mod graph;
mod invariants;
mod liveness;
mod loops;
mod touched;

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::image::Image;
use crate::ir::{Arithmetic, GlobalId, Op, Place, Reg, Type};
use liveness::Liveness;

pub(super) use graph::Graph;
pub(super) use invariants::Invariant;
pub(super) use loops::Loops;
pub(super) use touched::Touched;

/// The instructions that one piece of native code covers.
pub(super) struct Plan {
    pub entry: usize,
    graph: Graph,
    loops: Loops,
    /// For each node.
    touched: Vec<Touched>,
    liveness: Liveness,
    written: BTreeSet<Reg>,
    /// For each loop, what changes in it.
    changing: Vec<FxHashSet<Place>>,
}

impl Plan {
    /// Plans all that `entry` leads to `inside`; `None` if that is more than `most` instructions.
    pub fn new(
        image: &Image,
        entry: usize,
        is_inside: &dyn Fn(usize) -> bool,
        most: usize,
    ) -> Option<Self> {
        let graph = Graph::explore(image, std::iter::once(entry), is_inside, most)?;
        let loops = Loops::of(&graph);
        let touched: Vec<Touched> =
            graph.nodes.iter().map(|node| Touched::by(image, node.pc)).collect();
        let written = touched.iter().filter_map(Touched::slot_written).collect();
        let liveness = Liveness::of(image, &graph, &touched, &written)?;

        let mut changing = vec![FxHashSet::default(); loops.all.len()];
        for (node, own) in touched.iter().enumerate() {
            let Some(place) = own.writes else { continue };
            for id in loops.around(node) {
                changing[id].insert(place);
            }
        }
        Some(Self { entry, graph, loops, touched, liveness, written, changing })
    }

    /// Plans a function, from the position at which it is called.
    pub fn of_function(image: &Image, entry: usize, most: usize) -> Option<Self> {
        Self::new(image, entry, &|_| true, most)
    }

    /// Plans the ways through a function that return after a few tests, and do nothing else.
    pub fn of_base_cases(image: &Image, entry: usize) -> Option<Self> {
        const MOST: usize = 24;
        let is_quiet = |pc: usize| {
            let instr = &image.code[pc];
            let is_simple = matches!(
                instr.op,
                Op::Move
                    | Op::Arithmetic(_)
                    | Op::Compare(_)
                    | Op::Jump(_)
                    | Op::Branch { .. }
                    | Op::Return
            );
            let is_local = !matches!(instr.dest, Some(Place::Global(_)));
            let is_division = matches!(instr.op, Op::Arithmetic(Arithmetic::Div | Arithmetic::Rem));
            is_simple && is_local && !is_division && instr.ty != Type::Text
        };
        if image.is_loaded() || !is_quiet(entry) {
            return None;
        }
        let plan = Self::new(image, entry, &is_quiet, MOST)?;
        let returns = plan.positions().any(|pc| image.code[pc].op == Op::Return);
        if returns && plan.loops.all.is_empty() { Some(plan) } else { None }
    }

    pub fn size(&self) -> usize {
        self.graph.nodes.len()
    }

    pub fn covers(&self, pc: usize) -> bool {
        self.graph.node_at(pc).is_some()
    }

    /// Its positions, each after all that lead to it other than by going round a loop.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        self.graph.forward_order.iter().map(|&node| self.graph.nodes[node].pc)
    }

    /// Whether control can reach a covered position other than by going straight on.
    pub fn starts_block(&self, image: &Image, pc: usize) -> bool {
        let node = &self.graph.nodes[self.node(pc)];
        let [only] = node.predecessors[..] else {
            return true;
        };
        let previous = self.graph.nodes[only].pc;
        // A branch has no jump among its exits if both its ways lead to the next instruction.
        let is_branch = matches!(image.code[previous].op, Op::Branch { .. });
        pc == self.entry || is_branch || image.exits(previous).jump.is_some()
    }

    /// If a loop begins at this covered position, how many instructions it has.
    pub fn size_of_loop_at(&self, pc: usize) -> Option<usize> {
        let node = self.node(pc);
        let innermost = &self.loops.all[self.loops.around(node).next()?];
        if innermost.header == node { Some(innermost.size) } else { None }
    }

    /// The slots whose values may still be read, just before the instruction at `pc`.
    pub fn live_at(&self, pc: usize) -> impl Iterator<Item = Reg> {
        self.liveness.at(pc)
    }

    pub fn writes(&self, slot: Reg) -> bool {
        self.written.contains(&slot)
    }

    /// Where the innermost loop around a covered position begins.
    pub fn innermost_header(&self, pc: usize) -> Option<usize> {
        let innermost = self.loops.around(self.node(pc)).next()?;
        Some(self.graph.nodes[self.loops.all[innermost].header].pc)
    }

    /// The positions of the loop that begins at `header`, unless it can be entered anywhere else.
    pub fn simple_loop_at(&self, header: usize) -> Option<Vec<usize>> {
        let header = self.node(header);
        let id = self.loops.around(header).next()?;
        let mut positions = Vec::new();
        for (node, own) in self.graph.nodes.iter().enumerate() {
            if !self.loops.holds(id, node) {
                continue;
            }
            let is_entered = own.predecessors.iter().any(|&from| !self.loops.holds(id, from));
            if is_entered && node != header {
                return None;
            }
            positions.push(own.pc);
        }
        Some(positions)
    }

    /// The slots that the loop which begins at `header` reads, and never writes.
    pub fn steady_slots(&self, header: usize) -> BTreeSet<Reg> {
        let mut slots = BTreeSet::new();
        let Some(id) = self.loops.around(self.node(header)).next() else {
            return slots;
        };
        for (node, own) in self.touched.iter().enumerate() {
            if self.loops.holds(id, node) {
                slots.extend(own.slots_read());
            }
        }
        slots.retain(|&slot| !self.changing[id].contains(&Place::Reg(slot)));
        slots
    }

    /// The globals that its loops read, the most often read first.
    pub fn busiest_globals(&self) -> Vec<GlobalId> {
        /// A guess at how often a loop goes round.
        const ROUNDS: u64 = 8;
        let mut reads: FxHashMap<GlobalId, u64> = FxHashMap::default();
        for (node, own) in self.touched.iter().enumerate() {
            let depth = self.loops.around(node).take(8).count() as u32;
            for place in &own.reads {
                if let Place::Global(global) = *place
                    && depth > 0
                {
                    *reads.entry(global).or_default() += ROUNDS.pow(depth);
                }
            }
        }
        let mut globals: Vec<GlobalId> = reads.keys().copied().collect();
        globals.sort_by_key(|global| (std::cmp::Reverse(reads[global]), *global));
        globals
    }

    fn node(&self, pc: usize) -> usize {
        self.graph.node_at(pc).expect("the position is covered")
    }
}
