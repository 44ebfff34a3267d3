// The stages that are plain rows: the tokens, the tree, the symbols, and listings of code.

import type { Positions } from "../editor/positions";
import type { Drawing } from "./drawing";
import type { Links } from "./links";
import { Rows, type Cell, type Row } from "./rows";
import type { CodeLine, ListingLine, SymbolRow, Token, TreeNode } from "./views";

const TOKEN_CLASSES: Record<string, string> = {
  keyword: "token-keyword",
  int: "token-number",
  float: "token-number",
  char: "token-string",
  string: "token-string",
  invalid: "failure",
};

export function tokensDrawing(links: Links): Drawing {
  const rows = new Rows("Tokens", links, ["place", "kind", "text"]);
  return drawingOf(rows, links, (json, positions) =>
    (json as Token[]).map((token) => ({
      cells: [
        { text: `${token.line}:${token.column}`, className: "muted" },
        { text: token.kind },
        { text: oneLine(token.text), className: TOKEN_CLASSES[token.kind] ?? "" },
      ],
      piece: positions.rangesOf([token.extent]),
    })),
  );
}

export function treeDrawing(links: Links): Drawing {
  return drawingOf(new Rows("Tree", links), links, (json, positions) => {
    const rows: Row[] = [];
    // A long chain of operators is too deep for a recursion.
    const waiting = [{ node: json as TreeNode, depth: 0 }];
    for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
      const { node, depth } = next;
      rows.push({ cells: nodeCells(node), depth, piece: positions.rangesOf([node.extent]) });
      for (const child of node.children.toReversed()) {
        waiting.push({ node: child, depth: depth + 1 });
      }
    }
    return rows;
  });
}

export function symbolsDrawing(links: Links): Drawing {
  const headings = ["name", "type", "kind", "scope", "line", "uses", "in TAC"];
  return drawingOf(new Rows("Symbols", links, headings), links, (json, positions) =>
    (json as SymbolRow[]).map((symbol) => ({
      cells: [
        { text: symbol.name },
        { text: symbol.type, className: "token-keyword" },
        { text: symbol.kind },
        { text: symbol.scope },
        { text: String(symbol.line), className: "muted" },
        { text: String(symbol.uses.length), className: "muted" },
        { text: symbol.tac_name ?? "" },
      ],
      piece: positions.rangesOf([symbol.extent, ...symbol.uses]),
    })),
  );
}

export function listingDrawing(label: string, links: Links): Drawing {
  return drawingOf(new Rows(label, links), links, (json, positions) =>
    (json as ListingLine[]).map((line) => ({
      cells: [lineNumberCell(line), { text: line.text, className: `code-${line.kind}` }],
      piece: positions.rangesOf([line.extent]),
    })),
  );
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
