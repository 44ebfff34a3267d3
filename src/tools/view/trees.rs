//! Draws an outline in each format. None of them recurses, as a tree can be very deep.

use serde_json::{Value, json};

use super::outline::Node;
use super::svg::{self, Canvas, Point, Rectangle, point};
use super::{Format, escape};
use crate::text::SourceText;
use crate::tools::positions::Positions;

/// Beyond this depth, indentation would make the output grow with the square of a long chain.
const DEEPEST_INDENT: usize = 60;

const LATEX_OPENING: &str = r"\documentclass[border=5pt]{standalone}
\usepackage[T1]{fontenc}
\usepackage{forest}
\begin{document}
\begin{forest}
for tree={draw, grow'=east, anchor=west, child anchor=west, parent anchor=east}
";
const LATEX_CLOSING: &str = r"\end{forest}
\end{document}
";

const BOX_HEIGHT: f64 = 22.0;
const ROW_HEIGHT: f64 = 28.0;
/// The space between a box and those of its children.
const GAP: f64 = 24.0;

pub(super) fn draw(nodes: &[Node], source: &SourceText, format: Format) -> String {
    match format {
        Format::Text => indented(nodes),
        Format::Json => json(nodes, &Positions::in_text(source)),
        Format::Dot => dot(nodes),
        Format::Svg => picture(nodes),
        Format::Latex => latex(nodes),
    }
}

fn indented(nodes: &[Node]) -> String {
    let mut text = String::new();
    for node in nodes {
        text += &indent(node);
        if node.depth > DEEPEST_INDENT {
            text += &format!("(depth {}) ", node.depth);
        }
        text += &escape::one_line(&node.label());
        text.push('\n');
    }
    text
}

/// Each node is one line, which leaves its object open for the children on the lines below.
fn json(nodes: &[Node], positions: &Positions) -> String {
    let mut text = String::new();
    for (index, node) in nodes.iter().enumerate() {
        text += &indent(node);
        text += &json_fields(node, positions).to_string();
        // The object's `}` comes after its children.
        text.pop();
        text += ",\"children\":[";

        let endings = endings_after(nodes, index);
        text += &"]}".repeat(endings);
        if endings > 0 && index + 1 < nodes.len() {
            text.push(',');
        }
        text.push('\n');
    }
    text
}

fn json_fields(node: &Node, positions: &Positions) -> Value {
    let position = node.offset.map(|offset| positions.of(offset));
    let (line, column) = position.unzip();
    json!({
        "kind": node.kind,
        "value": node.detail,
        "type": node.ty,
        "line": line,
        "column": column,
        "extent": positions.extent(node.extent),
    })
}

fn dot(nodes: &[Node]) -> String {
    let mut text = String::from("digraph ast {\n");
    text += "  rankdir=LR;\n";
    text += "  ordering=out;\n";
    text += "  node [shape=box, fontname=monospace];\n";
    let parents = parents(nodes);
    for (index, node) in nodes.iter().enumerate() {
        text += &format!("  n{index} [label=\"{}\"];\n", escape::dot(&node.label()));
        if let Some(parent) = parents[index] {
            text += &format!("  n{parent} -> n{index};\n");
        }
    }
    text + "}\n"
}

/// The `forest` package writes a tree as `[{label} children]`.
fn latex(nodes: &[Node]) -> String {
    let mut text = String::from(LATEX_OPENING);
    for (index, node) in nodes.iter().enumerate() {
        let label = escape::latex(&node.label());
        let closers = "]".repeat(endings_after(nodes, index));
        text += &format!("{}[{{{label}}}{closers}\n", indent(node));
    }
    text + LATEX_CLOSING
}

/// The root is at the left, and each leaf has a row, so the picture grows as a listing does.
fn picture(nodes: &[Node]) -> String {
    let mut canvas = Canvas::default();
    let parents = parents(nodes);
    // The middle of each box's right side, where the lines to its children start.
    let mut exits: Vec<Point> = Vec::new();
    let mut y = svg::MARGIN + BOX_HEIGHT / 2.0;
    for (index, node) in nodes.iter().enumerate() {
        let mut x = svg::MARGIN;
        if let Some(parent) = parents[index] {
            let exit = exits[parent];
            x = exit.x + GAP;
            let bend = x - GAP / 2.0;
            canvas.line(&[exit, point(bend, exit.y), point(bend, y), point(x, y)], "branch");
        }

        let width = svg::width_of(&node.label());
        let rectangle = Rectangle { left: x, top: y - BOX_HEIGHT / 2.0, width, height: BOX_HEIGHT };
        canvas.rectangle(rectangle, class_of(node));
        let aside = node.ty.as_ref().map(|ty| format!(" : {ty}"));
        canvas.text(point(x, y), &node.caption(), aside.as_deref(), "");
        exits.push(point(rectangle.right(), y));

        let is_leaf = endings_after(nodes, index) > 0;
        if is_leaf {
            y += ROW_HEIGHT;
        }
    }
    canvas.finish()
}

/// The style that colours a node's box.
fn class_of(node: &Node) -> &'static str {
    let is_declaration = matches!(node.kind, "function" | "parameter" | "declare");
    if matches!(node.kind, "convert" | "error") {
        node.kind
    } else if node.ty.is_some() && !is_declaration {
        "value"
    } else {
        "plain"
    }
}

fn indent(node: &Node) -> String {
    "  ".repeat(node.depth.min(DEEPEST_INDENT))
}

/// The index of each node's parent.
fn parents(nodes: &[Node]) -> Vec<Option<usize>> {
    let mut parents = Vec::new();
    let mut ancestors = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        ancestors.truncate(node.depth);
        parents.push(ancestors.last().copied());
        ancestors.push(index);
    }
    parents
}

/// How many nodes end right after this one, itself included. None do if it has children.
fn endings_after(nodes: &[Node], index: usize) -> usize {
    let next_depth = nodes.get(index + 1).map_or(0, |next| next.depth);
    nodes[index].depth + 1 - next_depth
}
