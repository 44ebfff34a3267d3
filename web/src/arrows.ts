// Arrows for the control-flow graph and for the heap. A kind of arrow is a class that colours it.

import { svg } from "./dom";

export interface Point {
  x: number;
  y: number;
}

/** A picture with a head for each kind of arrow. No two pictures may share a kind. */
export function arrowCanvas(kinds: string[]): SVGSVGElement {
  const canvas = svg("svg", { class: "arrows", "aria-hidden": "true" });
  for (const kind of kinds) {
    const head = svg("marker", {
      id: `head-${kind}`,
      class: kind,
      viewBox: "0 0 10 10",
      refX: "9",
      refY: "5",
      markerWidth: "5.5",
      markerHeight: "5.5",
      orient: "auto",
    });
    head.append(svg("path", { d: "M0 0 10 5 0 10z" }));
    canvas.append(head);
  }
  return canvas;
}

export function arrow(path: string, kind: string): SVGPathElement {
  return svg("path", { class: `arrow ${kind}`, d: path, "marker-end": `url(#head-${kind})` });
}

/** A line from the first point to the last, which bends at each of the others. */
export function smoothPath(points: Point[]): string {
  const RADIUS = 14;
  let path = "";
  for (const [index, point] of points.entries()) {
    const previous = points[index - 1];
    const next = points[index + 1];
    if (previous === undefined) {
      path += `M${at(point)}`;
    } else if (next === undefined) {
      path += `L${at(point)}`;
    } else {
      const bendStart = towards(point, previous, RADIUS);
      const bendEnd = towards(point, next, RADIUS);
      path += `L${at(bendStart)}Q${at(point)} ${at(bendEnd)}`;
    }
  }
  return path;
}

/** The point at `distance` on the way to `goal`, but at most halfway. */
function towards(start: Point, goal: Point, distance: number): Point {
  const whole = Math.hypot(goal.x - start.x, goal.y - start.y);
  const share = whole === 0 ? 0 : Math.min(distance / whole, 0.5);
  return { x: start.x + share * (goal.x - start.x), y: start.y + share * (goal.y - start.y) };
}

function at(point: Point): string {
  return `${point.x.toFixed(1)} ${point.y.toFixed(1)}`;
}
