// The paused program as boxes and arrows: variables on the left, and the heap on the right.
// The browser lays out the boxes, and the arrows are then drawn between where they have landed.

import { arrow, arrowCanvas, smoothPath } from "../arrows";
import { div, element, span } from "../dom";
import { counted } from "../words";
import { heapRows } from "./heap-rows";
import { fromField, fromVariable, middleOf, type Box } from "./routes";
import type { Area, DebuggerState, HeapObject, Slot, Target } from "./state";

interface Pointer {
  dot: HTMLElement;
  target: Target;
  owner: "variable" | "field";
  hasChanged: boolean;
}

export class Picture {
  readonly element: HTMLElement;
  private readonly frames = div("frames");
  private readonly heap = div("heap");
  private readonly canvas = div("picture-canvas", [this.frames, this.heap]);
  private arrows: SVGSVGElement | null = null;

  private pointers: Pointer[] = [];
  /** The elements of each object's fields, by the object's id. */
  private fields = new Map<number, HTMLElement[]>();
  /** What each slot holds at this step and held at the one before, by a key that names it. */
  private values = new Map<string, string>();
  private earlierValues = new Map<string, string>();
  /** The first variable that was seen to hold each list. */
  private listNames = new Map<number, string>();

  constructor() {
    const properties = { className: "picture", role: "group", ariaLabel: "Memory", tabIndex: 0 };
    this.element = element("div", properties, [this.canvas]);
    new ResizeObserver(() => {
      this.drawArrows();
    }).observe(this.canvas);
  }

  /** Forgets the previous step, so that nothing is marked as changed. */
  clear(): void {
    this.values = new Map();
  }

  draw(state: DebuggerState): void {
    this.earlierValues = this.values;
    this.values = new Map();
    this.pointers = [];
    this.fields = new Map();
    this.listNames = new Map();
    this.drawFrames(state);
    this.drawHeap(state);
    this.drawArrows();
    this.frames.querySelector(".innermost")?.scrollIntoView({ block: "nearest" });
  }

  /** The stack grows downwards, so that a call moves nothing that is there already. */
  private drawFrames(state: DebuggerState): void {
    this.frames.replaceChildren();
    for (const area of state.areas) {
      this.frames.append(this.frame(area, area.title));
    }
    if (state.omitted_calls > 0) {
      this.frames.append(div("omission", [counted(state.omitted_calls, "earlier call")]));
    }
    for (const [index, call] of state.calls.toReversed().entries()) {
      const title = call.function === "" ? "top level" : call.function;
      const frame = this.frame({ ...call, title }, `${state.omitted_calls + index} ${title}`);
      frame.firstElementChild?.append(span("muted", `line ${call.extent.line}`));
      frame.classList.toggle("innermost", index === state.calls.length - 1);
      this.frames.append(frame);
    }
  }

  private frame(area: Area, key: string): HTMLElement {
    const properties = { className: "frame", role: "group", ariaLabel: area.title };
    const frame = element("div", properties, [div("frame-title", [span("", area.title)])]);
    for (const [index, variable] of area.variables.entries()) {
      frame.append(this.variable(variable, `${key} ${index} ${variable.name}`));
    }
    if (area.omitted > 0) {
      frame.append(div("omission", [`and ${area.omitted} more`]));
    }
    return frame;
  }

  private variable(slot: Slot, key: string): HTMLElement {
    const row = div("variable", [span("variable-name", slot.name), span("value", slot.text)]);
    row.title = slot.type === null ? slot.text : `${slot.text} : ${slot.type}`;
    if (slot.list !== null) {
      const firstName = this.listNames.get(slot.list);
      if (firstName === undefined) {
        this.listNames.set(slot.list, slot.name);
      } else {
        row.firstElementChild?.append(span("alias", `same list as ${firstName}`));
      }
    }
    this.finishSlot(row, slot, { key, owner: "variable" });
    return row;
  }

  private drawHeap(state: DebuggerState): void {
    const groups = [...state.areas, ...state.calls.toReversed()];
    const roots = groups.flatMap((group) => group.variables);
    this.heap.replaceChildren();
    for (const row of heapRows(state.heap, roots)) {
      this.heap.append(
        div(
          "heap-row",
          row.map((object) => this.object(object)),
        ),
      );
    }
    if (state.is_heap_cut) {
      this.heap.append(div("omission", ["The rest of the heap is not drawn."]));
    }
  }

  private object(object: HeapObject): HTMLElement {
    const fields = [];
    for (const [index, slot] of object.fields.entries()) {
      const field = div("field");
      if (object.kind !== "cell") {
        field.append(span("index", slot.name));
      }
      if (slot.target === null) {
        // A cell's rest is a whole list as text, which is long if the heap was cut there.
        const isCut = object.kind === "cell" && index > 0 && slot.text.startsWith("[");
        field.append(span("value", isCut ? "…" : slot.text));
      }
      this.finishSlot(field, slot, { key: `#${object.id} ${index}`, owner: "field" });
      fields.push(field);
    }
    if (object.omitted > 0) {
      fields.push(div("field omission", [`${object.omitted} more`]));
    } else if (fields.length === 0) {
      fields.push(div("field omission", ["empty"]));
    }
    this.fields.set(object.id, fields);
    return div(`object ${object.kind}-object`, fields);
  }

  /** Gives a pointer its dot, and marks a value that the last step has changed. */
  private finishSlot(
    view: HTMLElement,
    slot: Slot,
    place: { key: string; owner: Pointer["owner"] },
  ): void {
    const value = slot.target === null ? slot.text : JSON.stringify(slot.target);
    const hasChanged = this.earlierValues.size > 0 && this.earlierValues.get(place.key) !== value;
    this.values.set(place.key, value);
    view.classList.toggle("changed", hasChanged);
    if (slot.target !== null) {
      const dot = span("dot");
      view.append(dot);
      this.pointers.push({ dot, target: slot.target, owner: place.owner, hasChanged });
    }
  }

  /** Out of sight nothing has a size. The arrows are then drawn when the picture comes back. */
  private drawArrows(): void {
    if (this.canvas.offsetWidth === 0) {
      return;
    }
    const arrows = arrowCanvas(["pointer", "moved-pointer"]);
    const em = parseFloat(getComputedStyle(this.canvas).fontSize);
    const heapLeft = this.boxOf(this.heap).left;
    for (const [lane, pointer] of this.pointers.entries()) {
      const fields = this.fields.get(pointer.target.id) ?? [];
      const field = fields[pointer.target.field] ?? fields.at(-1);
      if (field === undefined) {
        continue;
      }
      const route = { dot: middleOf(this.boxOf(pointer.dot)), target: this.boxOf(field), em, lane };
      const points = pointer.owner === "field" ? fromField(route) : fromVariable(route, heapLeft);
      arrows.append(arrow(smoothPath(points), pointer.hasChanged ? "moved-pointer" : "pointer"));
    }
    this.arrows?.remove();
    this.arrows = arrows;
    this.canvas.append(arrows);
  }

  /** Where an element is, measured from the corner of the canvas. */
  private boxOf(part: HTMLElement): Box {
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
