// The boxes of one step: variables on the left, and the heap's objects on the right.

import { div, element, span } from "../dom";
import { counted } from "../words";
import { heapRows } from "./heap-rows";
import type { Area, DebuggerState, HeapObject, Slot, Target } from "./state";

/** What each slot holds, by a key that names the same slot at every step. */
export type Values = Map<string, string>;

export interface Pointer {
  /** The variable or the field. */
  holder: HTMLElement;
  dot: HTMLElement;
  target: Target;
  hasChanged: boolean;
}

export class Boxes {
  readonly frames = div("frames");
  readonly heap = div("heap");
  readonly pointers: Pointer[] = [];
  /** The elements of each object's fields, by the object's id. */
  readonly fields = new Map<number, HTMLElement[]>();
  readonly values: Values = new Map();

  /** The first variable that was seen to hold each list. */
  private readonly listHolders = new Map<number, { name: string; area: Area }>();

  /** A slot that held something else in `earlierValues` is marked. */
  constructor(
    state: DebuggerState,
    private readonly earlierValues: Values,
    longestRow: number,
  ) {
    this.addFrames(state);
    // In this order, a call or a return moves no row that stays.
    const oldestFirst = [...state.areas, ...state.calls.toReversed()];
    const roots = oldestFirst.flatMap((group) => group.variables);
    for (const row of heapRows(state.heap, roots, longestRow)) {
      const objects = row.map((object) => this.object(object));
      this.heap.append(div("heap-row", objects));
    }
    if (state.is_heap_cut) {
      this.heap.append(div("omission", ["The rest of the heap is not drawn."]));
    }
  }

  /** The running call comes first, so that it stays beside the heap however deep it is. */
  private addFrames(state: DebuggerState): void {
    for (const area of state.areas) {
      this.frames.append(this.frame(area, area.title));
    }
    for (const [index, call] of state.calls.entries()) {
      const title = call.function === "" ? "top level" : call.function;
      const depth = state.omitted_calls + state.calls.length - index;
      const frame = this.frame({ ...call, title }, `${depth} ${title}`);
      frame.firstElementChild?.append(span("muted", `line ${call.extent.line}`));
      frame.classList.add(index === 0 ? "innermost" : "caller");
      this.frames.append(frame);
    }
    if (state.omitted_calls > 0) {
      this.frames.append(div("omission", [counted(state.omitted_calls, "earlier call")]));
    }
  }

  private frame(area: Area, key: string): HTMLElement {
    const properties = { className: "frame", role: "group", ariaLabel: area.title };
    const frame = element("div", properties, [div("frame-title", [span("", area.title)])]);
    for (const [index, slot] of area.variables.entries()) {
      const row = div("variable", [this.nameOf(slot, area), span("value", slot.text)]);
      this.finishSlot(row, slot, `${key} ${index} ${slot.name}`);
      frame.append(row);
    }
    if (area.omitted > 0) {
      frame.append(div("omission", [`and ${area.omitted} more`]));
    }
    return frame;
  }

  private nameOf(slot: Slot, area: Area): HTMLElement {
    const name = span("variable-name", slot.name);
    if (slot.list === null) {
      return name;
    }
    const holder = this.listHolders.get(slot.list);
    if (holder === undefined) {
      this.listHolders.set(slot.list, { name: slot.name, area });
    } else {
      const where = holder.area === area ? "" : ` in ${holder.area.title}, above`;
      name.append(span("alias", `same list as ${holder.name}${where}`));
    }
    return name;
  }

  private object(object: HeapObject): HTMLElement {
    const fields = [];
    for (const [index, slot] of object.fields.entries()) {
      const field = div("field");
      if (object.kind !== "cell") {
        field.append(span("index", slot.name));
      }
      if (slot.target === null) {
        field.append(span("value", slot.text));
      }
      this.finishSlot(field, slot, `#${object.id} ${index}`);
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
  private finishSlot(holder: HTMLElement, slot: Slot, key: string): void {
    const value = slot.target === null ? slot.text : JSON.stringify(slot.target);
    const earlierValue = this.earlierValues.get(key);
    const hasChanged = earlierValue !== undefined && earlierValue !== value;
    this.values.set(key, value);
    holder.classList.toggle("changed", hasChanged);
    holder.title = slot.type === null ? slot.text : `${slot.text} : ${slot.type}`;
    if (slot.target !== null) {
      const dot = span("dot");
      holder.append(dot);
      this.pointers.push({ holder, dot, target: slot.target, hasChanged });
    }
  }
}
