// A stage as rows of text. Only the rows in view exist as elements, so there can be very many.

import { div, span } from "../dom";
import type { Links, Piece } from "./links";
import { PieceList } from "./piece-list";

/** `styles/stages.css` has the same height. */
const ROW_HEIGHT_EM = 1.6;
const SPARE_ROWS = 20;
/** A longer cell is cut, unless it is the last of its row. */
const WIDEST_COLUMN = 32;
const COLUMN_GAP = 2;

export interface Cell {
  text: string;
  className?: string;
}

export interface Row {
  cells: Cell[];
  piece: Piece;
  className?: string;
  /** How far it is indented, in a tree. */
  depth?: number;
}

export class Rows {
  readonly element: HTMLElement;
  private readonly list: PieceList;
  private readonly heading = div("row heading-row");
  private readonly body = div("rows");
  private rows: Row[] = [];
  private widths: number[] = [];
  private drawn = new Map<number, HTMLElement>();

  /** With `headings`, the cells stand in columns. Without, each follows the one before. */
  constructor(
    label: string,
    private readonly links: Links,
    private readonly headings: string[] = [],
  ) {
    this.list = new PieceList(label, links, (index) => {
      this.reveal(index);
    });
    this.element = this.list.element;
    this.heading.hidden = headings.length === 0;
    this.heading.ariaHidden = "true";
    this.element.append(this.heading, this.body);
    this.element.onscroll = () => {
      this.draw();
    };
    const observer = new ResizeObserver(() => {
      this.draw();
    });
    observer.observe(this.element);
    observer.observe(this.body);
  }

  setRows(rows: Row[]): void {
    this.rows = rows;
    this.widths = columnWidths(this.headings, rows);
    this.links.setPieces(rows.map((row) => row.piece));
    this.list.reset(rows.length);
    this.heading.replaceChildren(...this.cellElements(this.headings.map((text) => ({ text }))));
    this.body.style.height = `${rows.length * ROW_HEIGHT_EM}em`;
    this.body.replaceChildren();
    this.drawn.clear();
    this.draw();
  }

  reveal(index: number): void {
    const view = this.element;
    const height = this.rowHeight();
    const top = index * height;
    const room = view.clientHeight - this.heading.offsetHeight;
    if (top < view.scrollTop || top + 2 * height > view.scrollTop + room) {
      view.scrollTop = top - room / 3;
    }
    this.draw();
  }

  private rowHeight(): number {
    const USUAL_FONT_SIZE = 14;
    const fontSize = parseFloat(getComputedStyle(this.body).fontSize) || USUAL_FONT_SIZE;
    return ROW_HEIGHT_EM * fontSize;
  }

  /** A row that stays in view keeps its element, so that a click or a selection is not lost. */
  private draw(): void {
    const view = this.element;
    const first = Math.max(0, Math.floor(view.scrollTop / this.rowHeight()) - SPARE_ROWS);
    const count = Math.ceil(view.clientHeight / this.rowHeight()) + 2 * SPARE_ROWS;
    for (const [index, item] of this.drawn) {
      if (index < first || index >= first + count) {
        item.remove();
        this.drawn.delete(index);
      }
    }
    let previous: HTMLElement | null = null;
    for (const [offset, row] of this.rows.slice(first, first + count).entries()) {
      let item = this.drawn.get(first + offset);
      if (item === undefined) {
        item = this.rowElement(row, first + offset);
        this.drawn.set(first + offset, item);
        this.body.insertBefore(item, previous ? previous.nextSibling : this.body.firstChild);
      }
      previous = item;
    }
  }

  private rowElement(row: Row, index: number): HTMLElement {
    const item = div(`row ${row.className ?? ""}`, this.cellElements(row.cells));
    item.style.top = `${index * ROW_HEIGHT_EM}em`;
    if (row.depth !== undefined) {
      const guides = span("guides");
      guides.style.width = `${2 * row.depth}ch`;
      item.prepend(guides);
    }
    this.list.adopt(item, index);
    return item;
  }

  private cellElements(cells: Cell[]): HTMLElement[] {
    return cells.map((cell, column) => {
      const item = span(`cell ${cell.className ?? ""}`, cell.text);
      if (column < this.widths.length - 1) {
        item.style.width = `${this.widths[column] ?? 0}ch`;
      }
      return item;
    });
  }
}

function columnWidths(headings: string[], rows: Row[]): number[] {
  return headings.map((heading, column) => {
    let width = heading.length;
    for (const row of rows) {
      width = Math.max(width, row.cells[column]?.text.length ?? 0);
    }
    return Math.min(width, WIDEST_COLUMN) + COLUMN_GAP;
  });
}
