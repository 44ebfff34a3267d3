//! Draws control-flow graphs. The machine's crate finds their blocks and edges.
//!
//! Graphviz lays out DOT by itself. For SVG there is no such help, and `picture` places each box.

mod json;
mod lanes;
mod picture;

use tacvm_vm::graph::{BasicBlock, Edge, Graph, graphs};
use tacvm_vm::ir::FunctionId;
use tacvm_vm::listing;

use super::origins::Origins;
use super::{Format, escape};
use crate::compile::Program;

/// A longer source line is cut, since it would widen its whole function.
const LONGEST_SOURCE: usize = 60;

/// A line of a block's text.
struct Row {
    text: String,
    is_instruction: bool,
}

/// JSON needs `origins`, and no other format does.
pub(super) fn draw(
    program: &Program,
    only: Option<FunctionId>,
    format: Format,
    origins: Option<&Origins>,
) -> String {
    let mut graphs = graphs(&program.image);
    if let Some(only) = only {
        let is_its_block = |block: &BasicBlock| program.image.routine_at(block.code.start) == only;
        graphs.retain(|graph| graph.blocks.first().is_some_and(is_its_block));
    }
    match origins {
        Some(origins) => json::write(&program.image, &graphs, origins),
        None if format == Format::Svg => picture::draw(program, &graphs),
        None => dot(program, &graphs),
    }
}

fn dot(program: &Program, graphs: &[Graph]) -> String {
    let mut text = String::from("digraph cfg {\n");
    text += "  fontname=monospace;\n";
    text += "  node [shape=box, fontname=monospace];\n";
    for (number, graph) in graphs.iter().enumerate() {
        text += &format!("  subgraph cluster{number} {{\n");
        text += &format!("    label=\"{}\";\n", escape::dot(&graph.title));
        for block in &graph.blocks {
            text += &dot_block(program, graph, block);
        }
        text += "  }\n";
    }
    text + "}\n"
}

/// A block and the edges that leave it. Blocks are named by position, which no two share.
fn dot_block(program: &Program, graph: &Graph, block: &BasicBlock) -> String {
    let mut label = String::new();
    for row in rows_of(program, block) {
        label += &escape::dot(&row.text);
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

/// A block's label, and then its instructions under the source lines that they come from.
fn rows_of(program: &Program, block: &BasicBlock) -> Vec<Row> {
    let image = &program.image;
    let mut rows = vec![Row { text: format!("{}:", block.label), is_instruction: false }];
    let mut shown_line = None;
    for pc in block.code.clone() {
        // A statement of loaded code is its own source line.
        if let Some(span) = image.span(pc)
            && !image.is_loaded()
        {
            let (number, source) = program.sources.numbered_line(span);
            if shown_line != Some(number) {
                let text = format!("; {number}: {}", shortened(source));
                rows.push(Row { text, is_instruction: false });
                shown_line = Some(number);
            }
        }
        let text = format!("  {}", listing::instruction(image, pc));
        rows.push(Row { text, is_instruction: true });
    }
    rows
}

fn shortened(line: &str) -> String {
    let mut characters = line.trim().chars();
    let mut shown: String = characters.by_ref().take(LONGEST_SOURCE).collect();
    if characters.next().is_some() {
        shown.push('…');
    }
    shown.replace(char::is_control, " ")
}

/// Whether this is the way that a branch goes when its condition holds.
fn is_taken_branch(edge: &Edge) -> bool {
    edge.is_taken == Some(true)
}
