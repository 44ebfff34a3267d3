//! Boxes, lines and monospaced text as SVG.

use super::escape;

pub(super) type Point = (f64, f64);

pub(super) const MARGIN: f64 = 16.0;
const PADDING: f64 = 7.0;
/// The advance of a character at the font size below, a little over that of common fonts.
const CHARACTER: f64 = 7.9;

const PREAMBLE: &str = r##"<style>
text { font: 13px "DejaVu Sans Mono", Menlo, Consolas, monospace; fill: #1f2328 }
.aside { fill: #0a58ca } .title { font-weight: bold }
rect { stroke: #57606a } .plain { fill: #f3f4f6 } .value { fill: #e7f3ff } .convert { fill: #fff1c2 } .error { fill: #ffd7d5 }
polyline { fill: none; stroke: #57606a } .edge, .taken { marker-end: url(#arrow) } .taken { stroke: #1a7f37 }
</style>
<marker id="arrow" markerWidth="8" markerHeight="8" refX="8" refY="4" orient="auto"><path d="M0 0 8 4 0 8z" fill="#57606a"/></marker>
<path d="M0 0H1e7V1e7H0z" fill="#fff"/>"##;

/// The width of a box that holds this text.
pub(super) fn width_of(text: &str) -> f64 {
    let columns: usize =
        escape::one_line(text).chars().map(|c| if c < '\u{1100}' { 1 } else { 2 }).sum();
    (columns as f64 * CHARACTER + 2.0 * PADDING).ceil()
}

/// A picture that grows to hold what is drawn on it.
#[derive(Default)]
pub(super) struct Canvas {
    elements: String,
    extent: Point,
}

impl Canvas {
    pub fn rectangle(&mut self, (x, y): Point, (width, height): Point, class: &str) {
        self.cover((x + width, y + height));
        self.elements += &format!(
            "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"4\" class=\"{class}\"/>\n"
        );
    }

    pub fn line(&mut self, points: &[Point], class: &str) {
        points.iter().for_each(|&point| self.cover(point));
        let points: Vec<String> = points.iter().map(|(x, y)| format!("{x},{y}")).collect();
        self.elements +=
            &format!("<polyline points=\"{}\" class=\"{class}\"/>\n", points.join(" "));
    }

    /// A line of text in a box whose left side is at `x`, centred on `y`. The aside is coloured.
    pub fn text(&mut self, (x, y): Point, text: &str, aside: Option<&str>, class: &str) {
        self.cover((x + width_of(text), y));
        let aside = aside
            .map(|aside| format!("<tspan class=\"aside\">{}</tspan>", escape::xml(aside)))
            .unwrap_or_default();
        let (x, y, text) = (x + PADDING, y + 4.5, escape::xml(text));
        self.elements +=
            &format!("<text x=\"{x}\" y=\"{y}\" class=\"{class}\">{text}{aside}</text>\n");
    }

    pub fn finish(self) -> String {
        let (width, height) = (self.extent.0 + MARGIN, self.extent.1 + MARGIN);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xml:space=\"preserve\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
             {PREAMBLE}\n{}</svg>\n",
            self.elements
        )
    }

    fn cover(&mut self, (x, y): Point) {
        self.extent = (self.extent.0.max(x), self.extent.1.max(y));
    }
}
