//! Control-flow graphs as data, for a program that draws them itself.

use serde_json::{Value, json};
use tacvm_vm::graph::{BasicBlock, Graph};
use tacvm_vm::{Image, listing};

use crate::tools::view::origins::Origins;
use crate::tools::view::table;

pub(super) fn write(image: &Image, graphs: &[Graph], origins: &Origins) -> String {
    table::json_array(graphs.iter().map(|graph| describe_graph(image, graph, origins)))
}

// `json!` would copy each array that it is given, so those are moved in afterwards.
fn describe_graph(image: &Image, graph: &Graph, origins: &Origins) -> Value {
    let mut object = json!({ "function": graph.title });
    object["blocks"] =
        graph.blocks.iter().map(|block| describe_block(image, block, origins)).collect();
    object
}

fn describe_block(image: &Image, block: &BasicBlock, origins: &Origins) -> Value {
    let mut instructions = Vec::new();
    for pc in block.code.clone() {
        let text = listing::instruction(image, pc);
        instructions.push(json!({ "text": text, "extent": origins.extent(image.span(pc)) }));
    }
    let mut edges = Vec::new();
    for edge in &block.edges {
        edges.push(json!({ "to": edge.to, "taken": edge.is_taken }));
    }
    let mut object = json!({ "label": block.label });
    object["instructions"] = Value::Array(instructions);
    object["edges"] = Value::Array(edges);
    object
}
