//! Draws control-flow graphs.

use tacvm_vm::graph::{BasicBlock, Graph, graphs};
use tacvm_vm::{Image, listing};

use super::svg::{self, Canvas, Point};
use super::{Format, escape};

pub(super) fn draw(image: &Image, format: Format) -> String {
    let graphs = graphs(image);
    if format == Format::Svg { picture(image, &graphs) } else { dot(image, &graphs) }
}

fn lines(image: &Image, block: &BasicBlock) -> Vec<String> {
    let instructions =
        block.code.clone().map(|pc| format!("  {}", listing::instruction(image, pc)));
    std::iter::once(format!("{}:", block.label)).chain(instructions).collect()
}

fn dot(image: &Image, graphs: &[Graph]) -> String {
    let mut text = String::from(
        "digraph cfg {\n  fontname=monospace;\n  node [shape=box, fontname=monospace];\n",
    );
    for (number, graph) in graphs.iter().enumerate() {
        text += &format!(
            "  subgraph cluster{number} {{\n    label=\"{}\";\n",
            escape::dot(&graph.title)
        );
        for block in &graph.blocks {
            let label: String =
                lines(image, block).iter().map(|line| escape::dot(line) + "\\l").collect();
            text += &format!("    b{} [label=\"{label}\"];\n", block.code.start);
            for edge in &block.edges {
                let style = if edge.is_taken == Some(true) {
                    " [label=taken, color=darkgreen]"
                } else {
                    ""
                };
                text += &format!(
                    "    b{} -> b{}{style};\n",
                    block.code.start, graph.blocks[edge.to].code.start
                );
            }
        }
        text += "  }\n";
    }
    text + "}\n"
}

const LINE: f64 = 17.0;
const GAP: f64 = 22.0;
const LANE: f64 = 12.0;
const PAGE_WIDTH: f64 = 1300.0;

/// Each function is a column of blocks in the order of its code. Jumps run down lanes on the
/// right, and loops come back up lanes on the left.
fn picture(image: &Image, graphs: &[Graph]) -> String {
    let mut canvas = Canvas::default();
    let (mut corner, mut bottom) = ((svg::MARGIN, svg::MARGIN), svg::MARGIN);
    for graph in graphs {
        let far_corner = column(image, graph, corner, &mut canvas);
        bottom = bottom.max(far_corner.1);
        corner = if far_corner.0 < PAGE_WIDTH {
            (far_corner.0 + GAP, corner.1)
        } else {
            (svg::MARGIN, bottom + GAP)
        };
    }
    canvas.finish()
}

/// Draws one function from its top left corner, and returns the opposite one.
fn column(image: &Image, graph: &Graph, (x, top): Point, canvas: &mut Canvas) -> Point {
    let texts: Vec<Vec<String>> = graph.blocks.iter().map(|block| lines(image, block)).collect();
    let width = texts.iter().flatten().map(|line| svg::width_of(line)).fold(0.0, f64::max);
    let edges = graph
        .blocks
        .iter()
        .enumerate()
        .flat_map(|(from, block)| block.edges.iter().map(move |edge| (from, *edge)));
    let (straight, jumps): (Vec<_>, Vec<_>) =
        edges.partition(|&(from, edge)| edge.to == from + 1 && edge.is_taken != Some(true));
    let lanes = assign_lanes(
        jumps.iter().map(|&(from, edge)| (from, edge.to)).collect(),
        graph.blocks.len(),
    );
    let room = |is_backward| {
        let side =
            jumps.iter().zip(&lanes).filter(|((from, edge), _)| (edge.to <= *from) == is_backward);
        side.map(|(_, &lane)| (lane + 1) as f64 * LANE).fold(0.0, f64::max)
    };
    let (left, right) = (x + room(true), x + room(true) + width);

    canvas.text((left, top + LINE / 2.0), &graph.title, None, "title");
    let mut extents: Vec<(f64, f64)> = Vec::new();
    for lines in &texts {
        let y = extents.last().map_or(top + GAP, |(_, bottom)| bottom + GAP);
        let height = lines.len() as f64 * LINE + 8.0;
        canvas.rectangle((left, y), (width, height), "plain");
        for (row, line) in lines.iter().enumerate() {
            canvas.text(
                (left, y + 4.0 + (row as f64 + 0.5) * LINE),
                line,
                None,
                if row == 0 { "aside" } else { "" },
            );
        }
        extents.push((y, y + height));
    }
    let middle = left + width / 2.0;
    for (from, edge) in straight {
        canvas.line(&[(middle, extents[from].1), (middle, extents[edge.to].0)], "edge");
    }
    for (&(from, edge), &lane) in jumps.iter().zip(&lanes) {
        let (side, outward) = if edge.to <= from { (left, -LANE) } else { (right, LANE) };
        let (lane, leaves, arrives) =
            (side + outward * (lane + 1) as f64, extents[from].1 - 12.0, extents[edge.to].0 + 12.0);
        let class = if edge.is_taken == Some(true) { "taken" } else { "edge" };
        canvas.line(&[(side, leaves), (lane, leaves), (lane, arrives), (side, arrives)], class);
    }
    (
        (right + room(false)).max(left + svg::width_of(&graph.title)),
        extents.last().map_or(top, |extent| extent.1),
    )
}

/// A lane for each jump, from 1, outside those of the shorter jumps that it passes.
fn assign_lanes(jumps: Vec<(usize, usize)>, blocks: usize) -> Vec<usize> {
    /// Longer jumps are compared over only this many blocks, which keeps the time linear.
    const REACH: usize = 200;
    let mut order: Vec<usize> = (0..jumps.len()).collect();
    order.sort_by_key(|&jump| jumps[jump].0.abs_diff(jumps[jump].1));
    // For each side, the outermost lane in use at the top and the bottom of each block.
    let mut taken = [vec![0; 2 * blocks], vec![0; 2 * blocks]];
    let mut lanes = vec![0; jumps.len()];
    for jump in order {
        let (leaves, arrives) = (2 * jumps[jump].0 + 1, 2 * jumps[jump].1);
        let start = leaves.min(arrives);
        let passed = &mut taken[usize::from(arrives < leaves)]
            [start..=leaves.max(arrives).min(start + 2 * REACH)];
        lanes[jump] = passed.iter().max().map_or(1, |outermost| outermost + 1).min(REACH);
        passed.fill(lanes[jump]);
    }
    lanes
}
