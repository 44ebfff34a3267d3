// The control-flow graph of one function at a time. Its pieces are the instructions of all the
// functions, so that pointing at the source can bring up another graph.

import { div, element, option, span } from "../dom";
import type { Positions } from "../editor/positions";
import { button } from "../shell/buttons";
import type { Drawing } from "./drawing";
import { layOut } from "./graph-layout";
import type { Links } from "./links";
import { PieceList } from "./piece-list";
import type { FlowGraph } from "./views";

/** Laying out more would hold up the page, and nobody could read the picture. */
const MOST_BLOCKS = 150;
const MOST_INSTRUCTIONS = 3000;
/** The time that dagre takes grows with how many blocks the edges pass on their way. */
const MOST_BLOCKS_PASSED = 1000;
const ZOOM_STEP = 1.2;
const LEAST_ZOOM = 0.3;
const MOST_ZOOM = 2;
/** A graph is shrunk to fit its pane, but only as far as its text stays readable. */
const LEAST_FITTING_ZOOM = 0.75;

interface NumberedGraph {
  graph: FlowGraph;
  /** The index of its first instruction among all pieces. */
  firstPiece: number;
  pieceCount: number;
}

export class GraphDrawing implements Drawing {
  readonly element: HTMLElement;
  readonly controls: HTMLElement[];

  private readonly list: PieceList;
  private readonly canvas = div("graph");
  private readonly choice = element("select", { className: "wide", ariaLabel: "Function" });
  private graphs: NumberedGraph[] = [];
  private zoom = 1;

  constructor(readonly links: Links) {
    this.list = new PieceList("Control-flow graph", links, (index) => {
      this.reveal(index);
    });
    this.list.element.append(this.canvas);
    const legend = div("legend", [span("taken", "jump taken"), span("not-taken", "not taken")]);
    this.element = div("column", [this.list.element, legend]);
    const zoomOut = button({ label: "Zoom out", icon: "minus", look: "icon" }, () => {
      this.setZoom(this.zoom / ZOOM_STEP);
    });
    const zoomIn = button({ label: "Zoom in", icon: "plus", look: "icon" }, () => {
      this.setZoom(this.zoom * ZOOM_STEP);
    });
    this.controls = [this.choice, zoomOut, zoomIn];
    this.choice.onchange = () => {
      this.show(this.choice.selectedIndex);
    };
  }

  draw(json: unknown, positions: Positions): string | null {
    const chosenTitle = this.choice.value;
    const pieces = [];
    this.graphs = [];
    this.choice.replaceChildren();
    for (const graph of json as FlowGraph[]) {
      const instructions = graph.blocks.flatMap((block) => block.instructions);
      this.graphs.push({ graph, firstPiece: pieces.length, pieceCount: instructions.length });
      this.choice.append(option(graph.function, graph.function));
      for (const instruction of instructions) {
        pieces.push(positions.rangesOf([instruction.extent]));
      }
    }
    this.links.setPieces(pieces);
    this.list.reset(pieces.length);
    this.show(this.indexToShow(chosenTitle));
    return this.graphs.length === 0 ? "This program has no code." : null;
  }

  /** The function that was shown before the edit, or else the one with the most blocks. */
  private indexToShow(earlierTitle: string): number {
    let largest = 0;
    let mostBlocks = 0;
    for (const [index, { graph }] of this.graphs.entries()) {
      if (graph.function === earlierTitle) {
        return index;
      }
      if (graph.blocks.length > mostBlocks) {
        largest = index;
        mostBlocks = graph.blocks.length;
      }
    }
    return largest;
  }

  private reveal(piece: number): void {
    const owner = this.graphs.findLastIndex((each) => each.firstPiece <= piece);
    if (owner !== this.choice.selectedIndex) {
      this.show(owner);
    }
    this.list.itemOf(piece)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  private show(index: number): void {
    const chosen = this.graphs[index];
    if (chosen === undefined) {
      return;
    }
    this.choice.selectedIndex = index;
    this.setZoom(1);
    const blocks = chosen.graph.blocks;
    if (isTooLarge(chosen)) {
      const words = "This graph is too large to draw here. You can still save it as a picture.";
      this.canvas.replaceChildren(element("p", { className: "too-large" }, [words]));
      return;
    }
    const boxes = this.boxesOf(chosen);
    this.canvas.replaceChildren(...boxes);
    const edges = layOut(blocks, boxes);
    this.canvas.prepend(edges);

    const view = this.list.element;
    const fittingZoom = view.clientWidth / (edges.getBoundingClientRect().width + 1);
    this.setZoom(Math.max(LEAST_FITTING_ZOOM, Math.min(fittingZoom, 1)));
    const entry = boxes[0];
    if (entry !== undefined) {
      view.scrollLeft = entry.offsetLeft + (entry.offsetWidth - view.clientWidth) / 2;
    }
  }

  private boxesOf({ graph, firstPiece }: NumberedGraph): HTMLElement[] {
    const boxes = [];
    let piece = firstPiece;
    for (const block of graph.blocks) {
      const box = div("block", [div("block-label", [block.label])]);
      for (const instruction of block.instructions) {
        const line = div("instruction", [instruction.text]);
        this.list.adopt(line, piece);
        box.append(line);
        piece += 1;
      }
      boxes.push(box);
    }
    return boxes;
  }

  private setZoom(zoom: number): void {
    this.zoom = Math.max(LEAST_ZOOM, Math.min(zoom, MOST_ZOOM));
    this.canvas.style.fontSize = `${this.zoom}em`;
  }
}

function isTooLarge({ graph, pieceCount }: NumberedGraph): boolean {
  let blocksPassed = 0;
  for (const [index, block] of graph.blocks.entries()) {
    for (const edge of block.edges) {
      blocksPassed += Math.abs(edge.to - index);
    }
  }
  const hasTooMuch = graph.blocks.length > MOST_BLOCKS || pieceCount > MOST_INSTRUCTIONS;
  return hasTooMuch || blocksPassed > MOST_BLOCKS_PASSED;
}
