// The stages that are plain rows: the tokens, the tree, the symbols, and listings of code.

import type { Positions } from "../editor/positions";
import type { Drawing } from "./drawing";
import type { Links } from "./links";
import { Rows, type Cell, type Row } from "./rows";
import type { CodeLine, ListingLine, SymbolRow, Token, TreeNode } from "./views";

export function tokensDrawing(links: Links): Drawing {
  return drawingOf(new Rows("Tokens", links, ["place", "kind", "text"]), links, tokenRows);
}

export function treeDrawing(links: Links): Drawing {
  return drawingOf(new Rows("Tree", links), links, treeRows);
}

export function symbolsDrawing(links: Links): Drawing {
  const headings = ["name", "type", "kind", "scope", "line", "uses", "in TAC"];
  return drawingOf(new Rows("Symbols", links, headings), links, symbolRows);
}

export function listingDrawing(label: string, links: Links): Drawing {
  return drawingOf(new Rows(label, links), links, listingRows);
}

function tokenRows(json: unknown, positions: Positions): Row[] {
  const rows = [];
  for (const token of json as Token[]) {
    const cells = [
      { text: `${token.line}:${token.column}`, className: "muted" },
      { text: token.kind },
      { text: oneLine(token.text), className: `token-${token.kind}` },
    ];
    rows.push({ cells, piece: positions.rangesOf([token.extent]) });
  }
  return rows;
}

function treeRows(json: unknown, positions: Positions): Row[] {
  const rows = [];
  // A long chain of operators is too deep for a recursion.
  const waiting = [{ node: json as TreeNode, depth: 0 }];
  let next = waiting.pop();
  while (next !== undefined) {
    const { node, depth } = next;
    rows.push({ cells: nodeCells(node), depth, piece: positions.rangesOf([node.extent]) });
    for (const child of node.children.toReversed()) {
      waiting.push({ node: child, depth: depth + 1 });
    }
    next = waiting.pop();
  }
  return rows;
}

function symbolRows(json: unknown, positions: Positions): Row[] {
  const rows = [];
  for (const symbol of json as SymbolRow[]) {
    const cells = [
      { text: symbol.name },
      { text: symbol.type, className: "token-keyword" },
      { text: symbol.kind },
      { text: symbol.scope },
      { text: String(symbol.line), className: "muted" },
      { text: String(symbol.uses.length), className: "muted" },
      { text: symbol.tac_name ?? "" },
    ];
    rows.push({ cells, piece: positions.rangesOf([symbol.extent, ...symbol.uses]) });
  }
  return rows;
}

function listingRows(json: unknown, positions: Positions): Row[] {
  const rows = [];
  for (const line of json as ListingLine[]) {
    const cells = [lineNumberCell(line), { text: line.text, className: `code-${line.kind}` }];
    rows.push({ cells, piece: positions.rangesOf([line.extent]) });
  }
  return rows;
}

/** The source line that a line of code comes from. */
export function lineNumberCell(line: CodeLine): Cell {
  return { text: String(line.extent?.line ?? ""), className: "source-line" };
}

function nodeCells(node: TreeNode): Cell[] {
  const cells: Cell[] = [{ text: node.kind, className: "token-keyword" }];
  if (node.value !== null) {
    const value = node.kind === "string" ? JSON.stringify(node.value) : oneLine(node.value);
    cells.push({ text: ` ${value}` });
  }
  if (node.type !== null) {
    cells.push({ text: ` : ${node.type}`, className: "muted" });
  }
  return cells;
}

function oneLine(text: string): string {
  return text.replace(/\r\n?|\n/g, "↵");
}

function drawingOf(
  rows: Rows,
  links: Links,
  rowsOf: (json: unknown, positions: Positions) => Row[],
): Drawing {
  return {
    element: rows.element,
    links,
    controls: [],
    draw: (json, positions) => {
      const made = rowsOf(json, positions);
      rows.setRows(made);
      return made.length === 0 ? "This program has none." : null;
    },
  };
}
