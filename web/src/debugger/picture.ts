// The paused program as boxes and arrows. The browser lays out the boxes, and the arrows are then
// drawn between where they have landed.

import { arrow, arrowCanvas, smoothPath } from "../arrows";
import { div, element } from "../dom";
import { Boxes, type Pointer, type Values } from "./boxes";
import { middleOf, Router, type Box, type Connection, type Seat } from "./routes";
import type { DebuggerState } from "./state";

/** The picture is shrunk to fit its pane, but only as far as its text stays readable. */
const LEAST_FONT_PX = 10;
/** Lists are broken into rows that fit with text of this size. */
const COMFORTABLE_FONT_PX = 13;
const FRAMES_WIDTH_EM = 21;
const CELL_WIDTH_EM = 6.2;
const FEWEST_CELLS_IN_A_ROW = 4;

export class Picture {
  readonly element: HTMLElement;
  private readonly canvas = div("picture-canvas");
  private state: DebuggerState | null = null;
  private values: Values = new Map();
  private earlierValues: Values = new Map();

  constructor() {
    const properties = { className: "picture", role: "group", ariaLabel: "Memory", tabIndex: 0 };
    this.element = element("div", properties, [this.canvas]);
    const observer = new ResizeObserver(() => {
      this.draw();
    });
    observer.observe(this.element, { box: "border-box" });
  }

  clear(): void {
    this.state = null;
    this.canvas.replaceChildren();
    this.values = new Map();
  }

  show(state: DebuggerState): void {
    this.state = state;
    this.earlierValues = this.values;
    this.draw();
  }

  private draw(): void {
    const width = this.element.clientWidth;
    // Out of sight nothing has a size. The picture is then drawn when it comes back.
    if (this.state === null || width === 0) {
      return;
    }
    const roomForCells = width / COMFORTABLE_FONT_PX - FRAMES_WIDTH_EM;
    const longestRow = Math.max(FEWEST_CELLS_IN_A_ROW, Math.floor(roomForCells / CELL_WIDTH_EM));
    const boxes = new Boxes(this.state, this.earlierValues, longestRow);
    this.values = boxes.values;
    this.canvas.replaceChildren(boxes.frames, boxes.heap);

    this.canvas.style.fontSize = "";
    const usualSize = parseFloat(getComputedStyle(this.canvas).fontSize);
    const fittingSize = Math.floor((usualSize * width) / this.canvas.offsetWidth);
    const size = Math.max(LEAST_FONT_PX, Math.min(fittingSize, usualSize));
    this.canvas.style.fontSize = `${size}px`;
    this.canvas.append(this.arrowsOf(boxes, size));
  }

  private arrowsOf(boxes: Boxes, em: number): SVGSVGElement {
    const seats = this.seatsIn(boxes.heap);
    const connections = new Map<Pointer, Connection>();
    for (const pointer of boxes.pointers) {
      const fields = boxes.fields.get(pointer.target.id) ?? [];
      // The last one stands for all the fields that are left out.
      const field = fields[pointer.target.field] ?? fields.at(-1);
      const target = field === undefined ? undefined : seats.get(field);
      if (target !== undefined) {
        const dot = middleOf(this.boxOf(pointer.dot));
        connections.set(pointer, { dot, source: seats.get(pointer.holder) ?? null, target });
      }
    }

    const router = new Router(Array.from(connections.values()), this.boxOf(boxes.heap).left, em);
    const arrows = arrowCanvas(["pointer", "moved-pointer", "callers-pointer"]);
    for (const [pointer, connection] of connections) {
      const line = arrow(smoothPath(router.route(connection)), kindOf(pointer));
      pointer.holder.onmouseenter = () => {
        line.classList.add("followed");
      };
      pointer.holder.onmouseleave = () => {
        line.classList.remove("followed");
      };
      // Where arrows join, the one that comes first in the picture lies on top.
      arrows.prepend(line);
    }
    return arrows;
  }

  private seatsIn(heap: HTMLElement): Map<Element, Seat> {
    const seats = new Map<Element, Seat>();
    for (const [row, rowElement] of heap.querySelectorAll(".heap-row").entries()) {
      for (const [column, field] of rowElement.querySelectorAll(".field").entries()) {
        seats.set(field, { box: this.boxOf(field), row, column });
      }
    }
    return seats;
  }

  /** Where an element is, measured from the corner of the canvas. */
  private boxOf(part: Element): Box {
    const origin = this.canvas.getBoundingClientRect();
    const box = part.getBoundingClientRect();
    return {
      left: box.left - origin.left,
      right: box.right - origin.left,
      top: box.top - origin.top,
      bottom: box.bottom - origin.top,
    };
  }
}

/** The callers' arrows are faint, so that those of the running call stand out. */
function kindOf(pointer: Pointer): string {
  if (pointer.hasChanged) {
    return "moved-pointer";
  }
  return pointer.holder.closest(".caller") === null ? "pointer" : "callers-pointer";
}
