//! The loops of a graph, and how they nest.
//!
//! A loop is its header, and all that leads to one of the header's latches without passing the
//! header. Inner loops are found first, so an outer loop takes each of them in one piece.

use super::graph::Graph;

pub(crate) struct Loops {
    /// Each comes before the loops around it.
    pub all: Vec<Loop>,
    /// For each node, the innermost loop that holds it.
    innermost: Vec<Option<usize>>,
}

pub(crate) struct Loop {
    /// The node at which each round begins.
    pub header: usize,
    pub parent: Option<usize>,
    /// How many instructions it has, those of inner loops included.
    pub size: usize,
}

impl Loops {
    pub fn of(graph: &Graph) -> Self {
        let mut loops = Self { all: Vec::new(), innermost: vec![None; graph.nodes.len()] };
        // The search meets an outer header before an inner one.
        for header in (0..graph.nodes.len()).rev() {
            if !graph.nodes[header].latches.is_empty() {
                loops.add(graph, header);
            }
        }
        loops
    }

    /// The loops that hold a node, the innermost first.
    pub fn around(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.innermost[node], |&inner| self.all[inner].parent)
    }

    pub fn holds(&self, id: usize, node: usize) -> bool {
        self.around(node).any(|around| around == id)
    }

    fn add(&mut self, graph: &Graph, header: usize) {
        let id = self.all.len();
        self.all.push(Loop { header, parent: None, size: 1 });
        self.innermost[header] = Some(id);

        let mut pending = graph.nodes[header].latches.to_vec();
        while let Some(node) = pending.pop() {
            // TAC can jump into the middle of a loop. Where it comes from is no part of the loop.
            if !graph.descends_from(node, header) {
                continue;
            }
            let first = match self.around(node).last() {
                Some(outermost) if outermost == id => continue,
                Some(inner) => {
                    self.all[inner].parent = Some(id);
                    self.all[id].size += self.all[inner].size;
                    self.all[inner].header
                }
                None => {
                    self.innermost[node] = Some(id);
                    self.all[id].size += 1;
                    node
                }
            };
            pending.extend_from_slice(&graph.nodes[first].predecessors);
        }
    }
}
