//! The ways that control can take through some instructions of one routine.
//!
//! A depth-first search numbers the instructions as it meets them. An edge to an instruction whose
//! search is still under way goes *back*, and every loop has one.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::image::Image;

pub(crate) struct Graph {
    /// In the order in which the search met them.
    pub nodes: Vec<Node>,
    /// Every node, each after its predecessors, but for those that come back to it.
    pub forward_order: Vec<usize>,
    node_at: FxHashMap<usize, usize>,
}

/// One instruction.
pub(crate) struct Node {
    pub pc: usize,
    pub predecessors: SmallVec<[usize; 2]>,
    /// The predecessors that come back to it. If there are any, it heads a loop.
    pub latches: SmallVec<[usize; 1]>,
    /// The search met the nodes up to this one while it was below here; `None` until it is done.
    last_descendant: Option<usize>,
}

/// A node whose search is under way.
struct Visit {
    node: usize,
    successors_left: SmallVec<[usize; 2]>,
}

/// The positions that can follow the one at `pc`, in the same frame.
pub(crate) fn successors(image: &Image, pc: usize) -> SmallVec<[usize; 2]> {
    let exits = image.exits(pc);
    let mut successors = SmallVec::new();
    if exits.falls_through() {
        successors.push(pc + 1);
    }
    if let Some(target) = exits.jump {
        successors.push(target);
    }
    successors
}

impl Graph {
    /// All that the `roots` lead to without leaving the positions that are `inside`; `None` if that
    /// is more than `most` instructions.
    pub fn explore(
        image: &Image,
        roots: impl Iterator<Item = usize>,
        is_inside: &dyn Fn(usize) -> bool,
        most: usize,
    ) -> Option<Self> {
        let mut graph =
            Self { nodes: Vec::new(), forward_order: Vec::new(), node_at: FxHashMap::default() };
        for root in roots {
            if is_inside(root) && graph.node_at(root).is_none() {
                graph.search(image, root, is_inside, most)?;
            }
        }
        graph.forward_order.reverse();
        Some(graph)
    }

    pub fn node_at(&self, pc: usize) -> Option<usize> {
        self.node_at.get(&pc).copied()
    }

    /// Whether the search met `node` while it was below `ancestor`.
    pub fn descends_from(&self, node: usize, ancestor: usize) -> bool {
        ancestor <= node && Some(node) <= self.nodes[ancestor].last_descendant
    }

    fn search(
        &mut self,
        image: &Image,
        root: usize,
        is_inside: &dyn Fn(usize) -> bool,
        most: usize,
    ) -> Option<()> {
        let mut path = vec![self.begin_visit(image, root)];
        while let Some(visit) = path.last_mut() {
            let from = visit.node;
            let Some(pc) = visit.successors_left.pop() else {
                self.nodes[from].last_descendant = Some(self.nodes.len() - 1);
                self.forward_order.push(from);
                path.pop();
                continue;
            };
            if !is_inside(pc) {
                continue;
            }
            let to = match self.node_at(pc) {
                Some(known) => {
                    if self.nodes[known].last_descendant.is_none() {
                        self.nodes[known].latches.push(from);
                    }
                    known
                }
                None => {
                    if self.nodes.len() >= most {
                        return None;
                    }
                    path.push(self.begin_visit(image, pc));
                    self.nodes.len() - 1
                }
            };
            self.nodes[to].predecessors.push(from);
        }
        Some(())
    }

    fn begin_visit(&mut self, image: &Image, pc: usize) -> Visit {
        let node = self.nodes.len();
        self.nodes.push(Node {
            pc,
            predecessors: SmallVec::new(),
            latches: SmallVec::new(),
            last_descendant: None,
        });
        self.node_at.insert(pc, node);
        Visit { node, successors_left: successors(image, pc) }
    }
}
