//! The control-flow graphs of linked code.
//!
//! The code is cut before every instruction that control can arrive at from elsewhere, and after
//! every one that can send it elsewhere. The pieces are the basic blocks. The exits of a block's
//! last instruction are its edges.

use std::collections::BTreeSet;
use std::ops::Range;

use super::loaded::LoadedCode;
use super::{Image, listing};

/// The control-flow graph of one function.
#[derive(Clone, Debug)]
pub struct Graph {
    pub title: String,
    /// In the order of the code.
    pub blocks: Vec<BasicBlock>,
}

/// A run of instructions that is entered only at the top and left only at the bottom.
#[derive(Clone, Debug)]
pub struct BasicBlock {
    pub label: String,
    pub code: Range<usize>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// The index of a block of the same graph.
    pub to: usize,
    /// For a conditional jump, whether this is the way taken.
    pub is_taken: Option<bool>,
}

/// A graph for each routine. A jump to a computed address has no edge.
pub fn graphs(image: &Image) -> Vec<Graph> {
    let called = called_positions(image);
    let starts = block_starts(image, &called);
    let mut blocks_by_routine = vec![Vec::new(); image.routines.len()];
    for (&start, &end) in starts.iter().zip(starts.iter().skip(1)) {
        blocks_by_routine[image.owners[start].index()].push(start..end);
    }

    let mut graphs = Vec::new();
    for (routine, blocks) in image.routines.iter().zip(blocks_by_routine) {
        let title = match image.loaded() {
            Some(_) if is_only_the_end(image, &blocks) => continue,
            Some(loaded) => title_from_labels(image, loaded, &blocks, &called),
            None => listing::heading(routine),
        };
        let blocks = blocks.iter().map(|code| basic_block(image, code.clone(), &blocks)).collect();
        graphs.push(Graph { title, blocks });
    }
    graphs
}

fn called_positions(image: &Image) -> BTreeSet<usize> {
    (0..image.code.len()).filter_map(|pc| image.exits(pc).call).collect()
}

/// Where each block starts, and where the last one ends.
fn block_starts(image: &Image, called: &BTreeSet<usize>) -> BTreeSet<usize> {
    let mut starts = called.clone();
    starts.insert(0);
    starts.insert(image.code.len());
    for label in image.labels() {
        starts.insert(label.pc);
    }
    for pc in 0..image.code.len() {
        let exits = image.exits(pc);
        if let Some(target) = exits.jump {
            starts.insert(target);
        }
        if exits.jump.is_some() || !exits.falls_through() {
            starts.insert(pc + 1);
        }
    }
    starts
}

/// Whether a routine of loaded code is no more than the end of a file that has other code.
fn is_only_the_end(image: &Image, blocks: &[Range<usize>]) -> bool {
    image.code.len() > 1 && blocks[0].start + 1 == image.code.len()
}

/// A routine of loaded code has no name, so it is known by the labels at which it is entered.
fn title_from_labels(
    image: &Image,
    loaded: &dyn LoadedCode,
    blocks: &[Range<usize>],
    called: &BTreeSet<usize>,
) -> String {
    let mut names = Vec::new();
    for block in blocks {
        for label in image.labels_at(block.start) {
            if loaded.is_start_label(label) || called.contains(&label.pc) {
                names.push(label.name.as_str());
            }
        }
    }
    if names.is_empty() {
        return loaded.unnamed_code_title().to_owned();
    }
    names.join(", ")
}

fn basic_block(image: &Image, code: Range<usize>, siblings: &[Range<usize>]) -> BasicBlock {
    let exits = image.exits(code.end - 1);
    let is_conditional = exits.jump.is_some() && exits.falls_through();
    let mut edges = Vec::new();
    if exits.falls_through()
        && let Some(to) = block_at(siblings, code.end)
    {
        edges.push(Edge { to, is_taken: is_conditional.then_some(false) });
    }
    if let Some(target) = exits.jump
        && let Some(to) = block_at(siblings, target)
    {
        edges.push(Edge { to, is_taken: is_conditional.then_some(true) });
    }
    BasicBlock { label: listing::label(image, code.start), code, edges }
}

/// The index of the block that starts at `pc`.
fn block_at(blocks: &[Range<usize>], pc: usize) -> Option<usize> {
    blocks.binary_search_by_key(&pc, |block| block.start).ok()
}
