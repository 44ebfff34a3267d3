//! Draws control-flow graphs. The machine's crate finds their blocks and edges.
//!
//! Graphviz lays out DOT by itself. For SVG there is no such help, and `picture` places each box.

mod lanes;
mod picture;

use tacvm_vm::graph::{BasicBlock, Edge, Graph, graphs};
use tacvm_vm::{Image, listing};

use super::{Format, escape};

pub(super) fn draw(image: &Image, format: Format) -> String {
    let graphs = graphs(image);
    if format == Format::Svg { picture::draw(image, &graphs) } else { dot(image, &graphs) }
}

fn dot(image: &Image, graphs: &[Graph]) -> String {
    let mut text = String::from("digraph cfg {\n");
    text += "  fontname=monospace;\n";
    text += "  node [shape=box, fontname=monospace];\n";
    for (number, graph) in graphs.iter().enumerate() {
        text += &format!("  subgraph cluster{number} {{\n");
        text += &format!("    label=\"{}\";\n", escape::dot(&graph.title));
        for block in &graph.blocks {
            text += &dot_block(image, graph, block);
        }
        text += "  }\n";
    }
    text + "}\n"
}

/// A block and the edges that leave it. Blocks are named by position, which no two share.
fn dot_block(image: &Image, graph: &Graph, block: &BasicBlock) -> String {
    let mut label = String::new();
    for line in lines_of(image, block) {
        label += &escape::dot(&line);
        // `\l` ends a line, and aligns it on the left.
        label += "\\l";
    }
    let from = block.code.start;
    let mut text = format!("    b{from} [label=\"{label}\"];\n");
    for edge in &block.edges {
        let to = graph.blocks[edge.to].code.start;
        let style = if is_taken_branch(edge) { " [label=taken, color=darkgreen]" } else { "" };
        text += &format!("    b{from} -> b{to}{style};\n");
    }
    text
}

/// A block's label, and then its instructions.
fn lines_of(image: &Image, block: &BasicBlock) -> Vec<String> {
    let mut lines = vec![format!("{}:", block.label)];
    for pc in block.code.clone() {
        lines.push(format!("  {}", listing::instruction(image, pc)));
    }
    lines
}

/// Whether this is the way that a branch goes when its condition holds.
fn is_taken_branch(edge: &Edge) -> bool {
    edge.is_taken == Some(true)
}
