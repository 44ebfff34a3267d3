// Places the blocks of a control-flow graph with dagre, and draws its edges. All lengths that leave
// this file are in em, so that zooming is only a change of font size.

import { Graph, layout } from "@dagrejs/dagre";
import type { EdgeLabel, GraphLabel, NodeLabel } from "@dagrejs/dagre";
import { arrow, arrowCanvas, smoothPath, type Point } from "../arrows";
import type { Block } from "./views";

/** dagre works best with lengths of about a pixel. */
const UNITS_PER_EM = 14;

/** Moves `boxes`, which must be in the page, to their places. Returns the picture of the edges. */
export function layOut(blocks: Block[], boxes: HTMLElement[]): SVGSVGElement {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ nodesep: 28, ranksep: 36, edgesep: 16, marginx: 16, marginy: 16 });
  for (const [index, box] of boxes.entries()) {
    const scale = UNITS_PER_EM / parseFloat(getComputedStyle(box).fontSize);
    graph.setNode(String(index), {
      width: box.offsetWidth * scale,
      height: box.offsetHeight * scale,
    });
  }
  for (const [index, block] of blocks.entries()) {
    for (const edge of block.edges) {
      graph.setEdge(String(index), String(edge.to), {}, kindOf(edge.taken));
    }
  }
  layout(graph);

  for (const [index, box] of boxes.entries()) {
    const node = graph.node(String(index));
    box.style.left = inEm((node.x ?? 0) - node.width / 2);
    box.style.top = inEm((node.y ?? 0) - node.height / 2);
  }
  const { width = 0, height = 0 } = graph.graph();
  const edges = arrowCanvas(["always", "taken", "not-taken"]);
  edges.setAttribute("viewBox", `0 0 ${width} ${height}`);
  edges.style.width = inEm(width);
  edges.style.height = inEm(height);
  for (const edge of graph.edges()) {
    const points = edge.v === edge.w ? loopAround(graph.node(edge.v)) : graph.edge(edge).points;
    edges.append(arrow(smoothPath(points ?? []), edge.name ?? "always"));
  }
  return edges;
}

/** dagre leaves room on the right for a block's jump to itself, but draws it badly. */
function loopAround({ x = 0, y = 0, width, height }: NodeLabel): Point[] {
  const INSET = 12;
  const REACH = 24;
  const right = x + width / 2;
  const top = y - height / 2 + INSET;
  const bottom = y + height / 2 - INSET;
  return [
    { x: right, y: bottom },
    { x: right + REACH, y: bottom },
    { x: right + REACH, y: top },
    { x: right, y: top },
  ];
}

function kindOf(taken: boolean | null): string {
  if (taken === null) {
    return "always";
  }
  return taken ? "taken" : "not-taken";
}

function inEm(units: number): string {
  return `${units / UNITS_PER_EM}em`;
}
