// The JSON of the library's views, as `docs/views.md` describes it.

import type { Extent } from "../engine/protocol";

export interface Token {
  line: number;
  column: number;
  kind: string;
  text: string;
  extent: Extent;
}

export interface TreeNode {
  kind: string;
  value: string | null;
  type: string | null;
  extent: Extent | null;
  children: TreeNode[];
}

export interface SymbolRow {
  name: string;
  type: string;
  scope: string;
  line: number;
  kind: string;
  signature: string | null;
  tac_name: string | null;
  extent: Extent;
  uses: Extent[];
}

export interface CodeLine {
  text: string;
  extent: Extent | null;
}

export interface ListingLine extends CodeLine {
  kind: string;
}

export interface PassLine extends CodeLine {
  changed: boolean;
}

export interface PassRun {
  pass: string;
  function: string | null;
  summary: string;
  before: PassLine[];
  after: PassLine[];
}

export interface Block {
  label: string;
  instructions: CodeLine[];
  edges: { to: number; taken: boolean | null }[];
}

export interface FlowGraph {
  function: string;
  blocks: Block[];
}
