// The debugger's state, as `docs/debugger.md` describes it.

import type { Extent } from "../engine/protocol";

export interface Target {
  id: number;
  field: number;
}

/** A variable, or a field of an object. */
export interface Slot {
  name: string;
  type: string | null;
  text: string;
  target: Target | null;
  /** Variables with the same number are names of one list, and change together. */
  list: number | null;
}

export interface Call {
  function: string;
  extent: Extent;
  variables: Slot[];
  omitted: number;
}

export interface Area {
  title: string;
  variables: Slot[];
  omitted: number;
}

export interface HeapObject {
  id: number;
  kind: "cell" | "array" | "block";
  fields: Slot[];
  omitted: number;
}

export interface DebuggerState {
  status: "paused" | "ended" | "faulted";
  exit_status: number | null;
  steps: number;
  can_go_back: boolean;
  output_length: number;
  breakpoints: { number: number; line: number | null }[];
  /** The innermost first. */
  calls: Call[];
  omitted_calls: number;
  areas: Area[];
  heap: HeapObject[];
  is_heap_cut: boolean;
}
