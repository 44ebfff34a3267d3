//! Boxes, lines and monospaced text as SVG. It knows nothing of what they stand for.

use super::escape;

/// The space around a picture.
pub(super) const MARGIN: f64 = 16.0;
/// The space between a box's side and its text.
const PADDING: f64 = 7.0;
/// The advance of a character at the font size below, a little over that of common fonts.
const CHARACTER_WIDTH: f64 = 7.9;
/// How far the baseline of a text lies below its middle.
const BASELINE_DROP: f64 = 4.5;
/// Characters from this one on are taken to be twice as wide, as those of East Asia are.
const FIRST_WIDE: char = '\u{1100}';

const PREAMBLE: &str = r##"<style>
text { font: 13px "DejaVu Sans Mono", Menlo, Consolas, monospace; fill: #1f2328 }
.aside { fill: #0a58ca } .title { font-weight: bold }
rect { stroke: #57606a } .plain { fill: #f3f4f6 } .value { fill: #e7f3ff } .convert { fill: #fff1c2 } .error { fill: #ffd7d5 }
polyline { fill: none; stroke: #57606a } .edge, .taken { marker-end: url(#arrow) } .taken { stroke: #1a7f37 }
</style>
<marker id="arrow" markerWidth="8" markerHeight="8" refX="8" refY="4" orient="auto"><path d="M0 0 8 4 0 8z" fill="#57606a"/></marker>
<path d="M0 0H1e7V1e7H0z" fill="#fff"/>"##;

/// The origin is at the top left, and `y` grows downwards.
#[derive(Clone, Copy, Default)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

pub(super) fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

#[derive(Clone, Copy)]
pub(super) struct Rectangle {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rectangle {
    pub fn right(self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(self) -> f64 {
        self.top + self.height
    }
}

/// The width of a box that holds this text.
pub(super) fn width_of(text: &str) -> f64 {
    let mut columns = 0.0;
    for character in escape::one_line(text).chars() {
        columns += if character < FIRST_WIDE { 1.0 } else { 2.0 };
    }
    (columns * CHARACTER_WIDTH + 2.0 * PADDING).ceil()
}

/// A picture that grows to hold what is drawn on it. A `class` is one of the preamble's styles.
#[derive(Default)]
pub(super) struct Canvas {
    elements: String,
    /// The bottom right corner of what has been drawn.
    extent: Point,
}

impl Canvas {
    pub fn rectangle(&mut self, rectangle: Rectangle, class: &str) {
        self.cover(point(rectangle.right(), rectangle.bottom()));
        let Rectangle { left, top, width, height } = rectangle;
        self.elements += &format!(
            "<rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" rx=\"4\" \
             class=\"{class}\"/>\n"
        );
    }

    pub fn line(&mut self, points: &[Point], class: &str) {
        let mut pairs = Vec::new();
        for &point in points {
            self.cover(point);
            pairs.push(format!("{},{}", point.x, point.y));
        }
        let pairs = pairs.join(" ");
        self.elements += &format!("<polyline points=\"{pairs}\" class=\"{class}\"/>\n");
    }

    /// A line of text in a box, the middle of whose left side is `start`. The aside follows the
    /// text, in another colour.
    pub fn text(&mut self, start: Point, text: &str, aside: Option<&str>, class: &str) {
        self.cover(point(start.x + width_of(text), start.y));
        let mut content = escape::xml(text);
        if let Some(aside) = aside {
            content += &format!("<tspan class=\"aside\">{}</tspan>", escape::xml(aside));
        }
        let x = start.x + PADDING;
        let y = start.y + BASELINE_DROP;
        self.elements += &format!("<text x=\"{x}\" y=\"{y}\" class=\"{class}\">{content}</text>\n");
    }

    /// The whole SVG file.
    pub fn finish(self) -> String {
        let width = self.extent.x + MARGIN;
        let height = self.extent.y + MARGIN;
        let elements = self.elements;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xml:space=\"preserve\" \
             width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
             {PREAMBLE}\n{elements}</svg>\n"
        )
    }

    fn cover(&mut self, point: Point) {
        self.extent.x = self.extent.x.max(point.x);
        self.extent.y = self.extent.y.max(point.y);
    }
}
