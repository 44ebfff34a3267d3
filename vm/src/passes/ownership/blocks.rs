//! Counting in blocks, and on the edges between them.
//!
//! An owner can be live on one arm of a branch and not on the other. Then it dies on that edge,
//! and its release must run on that edge alone.

use super::Counter;
use crate::ir::liveness::Liveness;
use crate::ir::{Block, Instr, Label, Reg, Type};

/// An edge on which owners die.
struct Edge {
    from: Label,
    to: Label,
    releases: Block,
}

impl Counter<'_> {
    pub(super) fn count_in_blocks(&mut self, liveness: &Liveness) {
        let predecessors = self.function.predecessors();
        let mut edges = Vec::new();
        for block in 0..self.function.blocks.len() {
            let live_out = self.live_out(block, liveness);
            edges.extend(self.edges_with_releases(block, &live_out, liveness));
            self.count_in_block(block, live_out);
        }
        for edge in edges {
            if predecessors[edge.to.index()].len() == 1 {
                self.function.blocks[edge.to.index()].splice(0..0, edge.releases);
            } else {
                self.split_edge(edge);
            }
        }
    }

    /// The owners that must outlive the exit of a block, sorted.
    fn live_out(&self, block: usize, liveness: &Liveness) -> Vec<Reg> {
        let exit = self.function.exit(block);
        let successors = exit.op.targets();
        let mut live_out = Vec::new();
        for &successor in &successors {
            live_out.extend_from_slice(liveness.live_in(successor));
        }
        // A text is compared by its bytes, so it must outlive the branch. Of any other reference
        // only the address matters, and it can go before.
        if !successors.is_empty() && exit.ty == Type::Text {
            live_out.extend(exit.used().filter(|&reg| self.is_owner(reg)));
        }
        live_out.sort_unstable();
        live_out.dedup();
        live_out
    }

    fn edges_with_releases(
        &self,
        block: usize,
        live_out: &[Reg],
        liveness: &Liveness,
    ) -> Vec<Edge> {
        let exit = self.function.exit(block);
        let mut successors = exit.op.targets();
        successors.dedup();
        let mut edges = Vec::new();
        for to in successors {
            let mut releases = Block::new();
            for &reg in live_out {
                if !liveness.is_live_in(to, reg) {
                    releases.push(self.release(reg, exit.site));
                }
            }
            if !releases.is_empty() {
                edges.push(Edge { from: Label(block as u32), to, releases });
            }
        }
        edges
    }

    /// Rewrites a block from its end, so that the first read that is met is the last that runs.
    fn count_in_block(&mut self, index: usize, live_out: Vec<Reg>) {
        self.live = live_out.into_iter().collect();
        let block = std::mem::take(&mut self.function.blocks[index]);
        let mut backwards = Block::with_capacity(block.len());
        for instr in block.into_iter().rev() {
            let start = backwards.len();
            self.count_in_instr(instr, &mut backwards);
            backwards[start..].reverse();
        }
        backwards.reverse();
        self.function.blocks[index] = backwards;
    }

    /// Gives the releases of an edge a block of their own, as its target has other ways in.
    fn split_edge(&mut self, edge: Edge) {
        let mut block = edge.releases;
        block.push(Instr::jump(edge.to, block[0].site));
        let between = self.function.add_block(block);
        let exit = self.function.exit_mut(edge.from.index());
        exit.op.retarget(|target| if target == edge.to { between } else { target });
    }
}
