//! Lays out control-flow graphs as SVG.
//!
//! Each function is a column of blocks in the order of its code, and the columns fill the page as
//! words fill lines. An edge to the next block is a straight arrow. Any other is a jump, and goes
//! round by a lane.

use tacvm_vm::graph::Graph;

use super::lanes::{self, Jump};
use super::{Row, is_taken_branch, rows_of};
use crate::compile::Program;
use crate::tools::view::svg::{self, Canvas, Point, Rectangle, point};

const LINE_HEIGHT: f64 = 17.0;
/// The space above and below the text of a block.
const PADDING: f64 = 4.0;
/// The space between two blocks, and between two functions.
const GAP: f64 = 22.0;
const LANE_WIDTH: f64 = 12.0;
/// How far from a block's corner a jump touches it.
const JUMP_INSET: f64 = 12.0;
/// A column that reaches past this is the last of its row.
const PAGE_WIDTH: f64 = 1300.0;

pub(super) fn draw(program: &Program, graphs: &[Graph]) -> String {
    let mut canvas = Canvas::default();
    let mut corner = point(svg::MARGIN, svg::MARGIN);
    let mut bottom = svg::MARGIN;
    for graph in graphs {
        let far_corner = draw_function(program, graph, corner, &mut canvas);
        bottom = bottom.max(far_corner.y);
        if far_corner.x < PAGE_WIDTH {
            corner.x = far_corner.x + GAP;
        } else {
            corner = point(svg::MARGIN, bottom + GAP);
        }
    }
    canvas.finish()
}

/// Draws one function from its top left corner, and returns the opposite one.
fn draw_function(program: &Program, graph: &Graph, corner: Point, canvas: &mut Canvas) -> Point {
    let texts: Vec<Vec<Row>> = graph.blocks.iter().map(|block| rows_of(program, block)).collect();
    let width = width_of_widest(&texts);
    let edges = Edges::of(graph);
    let left = corner.x + edges.left_room;

    canvas.text(point(left, corner.y + LINE_HEIGHT / 2.0), &graph.title, None, "title");
    let mut boxes = Vec::new();
    let mut bottom = corner.y;
    for lines in &texts {
        let height = lines.len() as f64 * LINE_HEIGHT + 2.0 * PADDING;
        let rectangle = Rectangle { left, top: bottom + GAP, width, height };
        draw_block(lines, rectangle, canvas);
        bottom = rectangle.bottom();
        boxes.push(rectangle);
    }

    let middle = left + width / 2.0;
    for &from in &edges.straight {
        let start = point(middle, boxes[from].bottom());
        let end = point(middle, boxes[from + 1].top);
        canvas.line(&[start, end], "edge");
    }
    for jump in &edges.jumps {
        draw_jump(jump, &boxes, canvas);
    }

    let lanes_end = left + width + edges.right_room;
    let title_end = left + svg::width_of(&graph.title);
    point(lanes_end.max(title_end), bottom)
}

/// A function's edges, by how they are drawn.
#[derive(Default)]
struct Edges {
    /// The blocks that have a straight arrow to the next.
    straight: Vec<usize>,
    jumps: Vec<Jump>,
    /// How much room the lanes take on each side.
    left_room: f64,
    right_room: f64,
}

impl Edges {
    fn of(graph: &Graph) -> Self {
        let mut edges = Self::default();
        for (from, block) in graph.blocks.iter().enumerate() {
            for edge in &block.edges {
                let is_taken_branch = is_taken_branch(edge);
                if edge.to == from + 1 && !is_taken_branch {
                    edges.straight.push(from);
                } else {
                    edges.jumps.push(Jump { from, to: edge.to, is_taken_branch, lane: 0 });
                }
            }
        }
        lanes::assign(&mut edges.jumps, graph.blocks.len());
        for jump in &edges.jumps {
            if jump.is_backward() {
                edges.left_room = edges.left_room.max(distance_of_lane(jump));
            } else {
                edges.right_room = edges.right_room.max(distance_of_lane(jump));
            }
        }
        edges
    }
}

/// How far from the column a jump runs. Even the innermost lane leaves room for an arrowhead.
fn distance_of_lane(jump: &Jump) -> f64 {
    (jump.lane + 1) as f64 * LANE_WIDTH
}

fn width_of_widest(texts: &[Vec<Row>]) -> f64 {
    let mut widest: f64 = 0.0;
    for line in texts.iter().flatten() {
        widest = widest.max(svg::width_of(&line.text));
    }
    widest
}

fn draw_block(lines: &[Row], rectangle: Rectangle, canvas: &mut Canvas) {
    canvas.rectangle(rectangle, "plain");
    for (row, line) in lines.iter().enumerate() {
        let middle = rectangle.top + PADDING + (row as f64 + 0.5) * LINE_HEIGHT;
        let class = if line.is_instruction { "" } else { "aside" };
        canvas.text(point(rectangle.left, middle), &line.text, None, class);
    }
}

fn draw_jump(jump: &Jump, boxes: &[Rectangle], canvas: &mut Canvas) {
    let from = boxes[jump.from];
    let to = boxes[jump.to];
    let distance = distance_of_lane(jump);
    let side = if jump.is_backward() { from.left } else { from.right() };
    let lane = if jump.is_backward() { side - distance } else { side + distance };
    let leaves = from.bottom() - JUMP_INSET;
    let arrives = to.top + JUMP_INSET;

    let path =
        [point(side, leaves), point(lane, leaves), point(lane, arrives), point(side, arrives)];
    let class = if jump.is_taken_branch { "taken" } else { "edge" };
    canvas.line(&path, class);
}
