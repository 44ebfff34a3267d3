//! Draws an outline in each format. None of them recurses, as a tree can be very deep.

use serde_json::json;

use super::outline::Node;
use super::svg::{self, Canvas, Point};
use super::{Format, escape};
use crate::text::SourceText;

pub(super) fn draw(nodes: &[Node], source: &SourceText, format: Format) -> String {
    match format {
        Format::Text => text(nodes),
        Format::Json => json(nodes, source),
        Format::Dot => dot(nodes),
        Format::Svg => picture(nodes),
        Format::Latex => latex(nodes),
    }
}

/// The index of each node's parent. The root is its own.
fn parents(nodes: &[Node]) -> Vec<usize> {
    let mut path = Vec::new();
    let parent = |(index, node): (usize, &Node)| {
        path.truncate(node.depth);
        path.push(index);
        path[node.depth.saturating_sub(1)]
    };
    nodes.iter().enumerate().map(parent).collect()
}

/// Each node, with how many nodes end after it, itself included. None do if it has children.
fn with_endings(nodes: &[Node]) -> impl Iterator<Item = (&Node, usize)> {
    let next_depths = nodes.iter().skip(1).map(|node| node.depth).chain([0]);
    nodes.iter().zip(next_depths).map(|(node, next)| (node, node.depth + 1 - next))
}

/// Beyond this depth, indentation would make the output grow with the square of a long chain.
const DEEPEST_INDENT: usize = 60;

fn indent(node: &Node) -> String {
    "  ".repeat(node.depth.min(DEEPEST_INDENT))
}

fn text(nodes: &[Node]) -> String {
    let line = |node: &Node| {
        let depth = if node.depth > DEEPEST_INDENT {
            format!("(depth {}) ", node.depth)
        } else {
            String::new()
        };
        format!("{}{depth}{}\n", indent(node), escape::one_line(&node.label()))
    };
    nodes.iter().map(line).collect()
}

fn json(nodes: &[Node], source: &SourceText) -> String {
    let mut text = String::new();
    for (index, (node, endings)) in with_endings(nodes).enumerate() {
        let (line, column) = node.position.unzip();
        let extent = node.extent.map(|extent| extent_json(extent, source));
        let fields = json!({ "kind": node.kind, "value": node.detail, "type": node.ty, "line": line, "column": column, "extent": extent }).to_string();
        let comma = if endings > 0 && index + 1 < nodes.len() { "," } else { "" };
        text += &format!(
            "{}{},\"children\":[{}{comma}\n",
            indent(node),
            &fields[..fields.len() - 1],
            "]}".repeat(endings)
        );
    }
    text
}

fn extent_json(extent: tacvm_vm::Span, source: &SourceText) -> serde_json::Value {
    let (line, column) = source.position(extent.start);
    let (end_line, end_column) = source.position(extent.end);
    json!({ "line": line, "column": column, "end_line": end_line, "end_column": end_column })
}

fn dot(nodes: &[Node]) -> String {
    let mut text = String::from(
        "digraph ast {\n  rankdir=LR;\n  ordering=out;\n  node [shape=box, fontname=monospace];\n",
    );
    for (index, (node, parent)) in nodes.iter().zip(parents(nodes)).enumerate() {
        text += &format!("  n{index} [label=\"{}\"];\n", escape::dot(&node.label()));
        if index > 0 {
            text += &format!("  n{parent} -> n{index};\n");
        }
    }
    text + "}\n"
}

fn latex(nodes: &[Node]) -> String {
    let line = |(node, endings)| {
        format!("{}[{{{}}}{}\n", indent(node), escape::latex(&node.label()), "]".repeat(endings))
    };
    let tree: String = with_endings(nodes).map(line).collect();
    format!(
        "\\documentclass[border=5pt]{{standalone}}\n\\usepackage[T1]{{fontenc}}\n\\usepackage{{forest}}\n\\begin{{document}}\n\
         \\begin{{forest}}\nfor tree={{draw, grow'=east, anchor=west, child anchor=west, parent anchor=east}}\n\
         {tree}\\end{{forest}}\n\\end{{document}}\n"
    )
}

/// The root is at the left, and each leaf has a row, so the picture grows as a listing does.
fn picture(nodes: &[Node]) -> String {
    const ROW: f64 = 28.0;
    const GAP: f64 = 24.0;
    const HEIGHT: f64 = 22.0;

    let mut canvas = Canvas::default();
    // The middle of each node's right side.
    let mut exits: Vec<Point> = Vec::new();
    let mut y = svg::MARGIN + HEIGHT / 2.0;
    for (index, ((node, endings), parent)) in with_endings(nodes).zip(parents(nodes)).enumerate() {
        let x = exits.get(parent).map_or(svg::MARGIN, |exit| exit.0 + GAP);
        if index > 0 {
            let (from, bend) = (exits[parent], x - GAP / 2.0);
            canvas.line(&[from, (bend, from.1), (bend, y), (x, y)], "branch");
        }
        let width = svg::width_of(&node.label());
        let class = match node.kind {
            "convert" | "error" => node.kind,
            _ if node.ty.is_some()
                && !matches!(node.kind, "function" | "parameter" | "declare") =>
            {
                "value"
            }
            _ => "plain",
        };
        canvas.rectangle((x, y - HEIGHT / 2.0), (width, HEIGHT), class);
        canvas.text(
            (x, y),
            &node.caption(),
            node.ty.as_ref().map(|ty| format!(" : {ty}")).as_deref(),
            "",
        );
        exits.push((x + width, y));
        y += if endings > 0 { ROW } else { 0.0 };
    }
    canvas.finish()
}
