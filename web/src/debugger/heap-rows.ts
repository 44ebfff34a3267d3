// Puts the heap's objects into rows, so that a linked list reads from left to right.

import type { HeapObject, Slot } from "./state";

/** `roots` are the variables, from the top of the picture down. */
export function heapRows(heap: HeapObject[], roots: Slot[]): HeapObject[][] {
  const unplaced = new Map(heap.map((object) => [object.id, object]));
  const followers = new Set(heap.map(followerOf));

  // A row should start at the head of a chain, even if a variable points into its middle.
  const targets = roots.map((root) => root.target?.id);
  const heads = targets.filter((id) => !followers.has(id));
  const rows = [];
  for (const id of [...heads, ...targets, ...unplaced.keys()]) {
    const row = takeChain(id, unplaced);
    if (row.length > 0) {
      rows.push(row);
    }
  }
  return rows;
}

function takeChain(first: number | undefined, unplaced: Map<number, HeapObject>): HeapObject[] {
  const chain = [];
  let id = first;
  while (id !== undefined) {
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
  const pointers = object.fields.filter((field) => field.target !== null);
  return pointers.length === 1 ? object.fields.at(-1)?.target?.id : undefined;
}
