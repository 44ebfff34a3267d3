//! The control-flow graphs of linked code.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::formats::tac::statement::Opcode;
use crate::image::{Image, listing};
use crate::ir::Op;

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
    let called: BTreeSet<usize> = (image.tac.iter())
        .flat_map(|unit| {
            unit.statements
                .iter()
                .filter(|each| each.opcode == Opcode::Call)
                .filter_map(|call| call.target(unit))
        })
        .collect();
    let mut starts = BTreeSet::from([0, image.code.len()]);
    starts.extend(image.tac.iter().flat_map(|unit| &unit.labels).map(|label| label.pc));
    starts.extend(&called);
    for pc in 0..image.code.len() {
        let (target, falls_through) = exits(image, pc);
        starts.extend(target);
        starts.extend((target.is_some() || !falls_through).then_some(pc + 1));
    }

    let mut code_by_routine = vec![Vec::new(); image.routines.len()];
    for (&start, &end) in starts.iter().zip(starts.iter().skip(1)) {
        code_by_routine[image.owners[start].index()].push(start..end);
    }
    let graphs = image.routines.iter().zip(code_by_routine).map(|(routine, code)| {
        let entries = image
            .tac
            .iter()
            .flat_map(|unit| code.iter().flat_map(|block| unit.labels_at(block.start)));
        let entries: Vec<&str> = entries
            .filter(|label| label.name == "main" || called.contains(&label.pc))
            .map(|label| &*label.name)
            .collect();
        let title = match image.tac {
            None => listing::heading(routine),
            Some(_) if entries.is_empty() => ".code".to_owned(),
            Some(_) => entries.join(", "),
        };
        Graph {
            title,
            blocks: code.iter().map(|block| basic_block(image, block.clone(), &code)).collect(),
        }
    });
    // The end of a TAC file is not code.
    let is_only_the_end =
        |graph: &Graph| graph.blocks[0].code.start + 1 == image.code.len() && image.code.len() > 1;
    graphs.filter(|graph| image.tac.is_none() || !is_only_the_end(graph)).collect()
}

fn basic_block(image: &Image, code: Range<usize>, siblings: &[Range<usize>]) -> BasicBlock {
    let (target, falls_through) = exits(image, code.end - 1);
    let is_conditional = target.is_some() && falls_through;
    let edges = [(falls_through.then_some(code.end), false), (target, true)]
        .into_iter()
        .filter_map(|(start, is_taken)| {
            let to = siblings.binary_search_by_key(&start?, |block| block.start).ok()?;
            Some(Edge { to, is_taken: is_conditional.then_some(is_taken) })
        });
    BasicBlock { label: listing::label(image, code.start), edges: edges.collect(), code }
}

/// Where the instruction at `pc` can jump, and whether it can go on to the next.
fn exits(image: &Image, pc: usize) -> (Option<usize>, bool) {
    match (&image.tac, image.code[pc].op) {
        (Some(unit), _) => {
            let statement = &unit.statements[pc];
            (
                statement.target(unit).filter(|_| statement.opcode != Opcode::Call),
                statement.opcode.falls_through(),
            )
        }
        (None, op) => (
            listing::far_targets(image, pc).next(),
            !op.is_terminator() || matches!(op, Op::Branch { .. }),
        ),
    }
}
