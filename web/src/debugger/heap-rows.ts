// Puts the heap's objects into rows, so that a linked list reads from left to right.

import type { HeapObject, Slot } from "./state";

/** `roots` are the variables. A chain of more than `longestRow` objects goes on in the next row. */
export function heapRows(heap: HeapObject[], roots: Slot[], longestRow: number): HeapObject[][] {
  const unplaced = new Map(heap.map((object) => [object.id, object]));
  const followers = new Set(heap.map(followerOf));

  // A row should start at the head of a chain, even if a variable points into its middle.
  const targets = targetsOf(roots);
  const heads = targets.filter((id) => !followers.has(id));
  const waiting = [...heads, ...targets, ...unplaced.keys()];
  const rows = [];
  while (waiting.length > 0) {
    const row = takeChain(waiting.shift(), unplaced, longestRow);
    if (row.length > 0) {
      rows.push(row);
      // What the row points at comes right under it.
      waiting.unshift(...targetsOf(row.flatMap((object) => object.fields)));
    }
  }
  return rows;
}

function targetsOf(slots: Slot[]): number[] {
  const ids = [];
  for (const slot of slots) {
    if (slot.target !== null) {
      ids.push(slot.target.id);
    }
  }
  return ids;
}

function takeChain(
  first: number | undefined,
  unplaced: Map<number, HeapObject>,
  longest: number,
): HeapObject[] {
  const chain = [];
  let id = first;
  while (id !== undefined && chain.length < longest) {
    const object = unplaced.get(id);
    if (object === undefined) {
      break;
    }
    unplaced.delete(id);
    chain.push(object);
    id = followerOf(object);
  }
  return chain;
}

/** The object that stands to the right of this one: what its last field alone points at. */
function followerOf(object: HeapObject): number | undefined {
  const pointers = targetsOf(object.fields);
  return pointers.length === 1 ? object.fields.at(-1)?.target?.id : undefined;
}
