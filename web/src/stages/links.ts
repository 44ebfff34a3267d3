// Ties the pieces of one stage to the source, in both directions.

import type { Range } from "../editor/positions";
import type { SourceEditor } from "../editor/source-editor";
import { Signal } from "../signal";

/** Where the source has one piece of a stage. A symbol has many ranges, and some code has none. */
export type Piece = Range[];

export interface Lighting {
  /** The indices of the pieces to light up. */
  pieces: number[];
  /** Whether to scroll to the first. It is false when the user is pointing at the stage itself. */
  reveals: boolean;
}

export class Links {
  readonly lit = new Signal<Lighting>();
  private pieces: Piece[] = [];

  constructor(private readonly editor: SourceEditor) {}

  setPieces(pieces: Piece[]): void {
    this.pieces = pieces;
  }

  /** The user points at a piece of the stage, or at none. */
  pointAtPiece(index: number | null): void {
    const ranges = index === null ? [] : (this.pieces[index] ?? []);
    const first = ranges[0];
    this.editor.light(ranges);
    this.lit.send({ pieces: first ? this.piecesInside(first) : [], reveals: false });
    if (first !== undefined) {
      this.editor.scrollTo(first.from);
    }
  }

  /** The user points at a character of the source, or at none. */
  pointAtSource(offset: number | null): void {
    const pieces = offset === null ? [] : this.piecesFor(offset);
    this.editor.light(pieces.flatMap((index) => this.pieces[index] ?? []));
    this.lit.send({ pieces, reveals: true });
  }

  /** Takes the cursor to a piece. */
  goTo(index: number): void {
    const first = this.pieces[index]?.[0];
    if (first !== undefined) {
      this.editor.box.goToOffset(first.from);
    }
  }

  private piecesFor(offset: number): number[] {
    const smallest = this.smallestRangeAt(offset);
    if (smallest === null) {
      return this.piecesOfLine(offset);
    }
    const text = this.editor.box.view.state.doc;
    const startsAbove = text.lineAt(smallest.from).number < text.lineAt(offset).number;
    // In a loop, `x =` has no instruction of its own, but the rest of its line is a better answer
    // than the whole loop.
    const onLine = startsAbove ? this.piecesOfLine(offset) : [];
    return onLine.length > 0 ? onLine : this.piecesInside(smallest);
  }

  /** Pieces that stand for single words say nothing about their neighbours, and override this. */
  protected piecesOfLine(offset: number): number[] {
    return this.piecesInside(this.editor.box.view.state.doc.lineAt(offset));
  }

  private smallestRangeAt(offset: number): Range | null {
    let smallest: Range | null = null;
    for (const piece of this.pieces) {
      for (const range of piece) {
        const holdsOffset = range.from <= offset && offset < range.to;
        if (holdsOffset && (smallest === null || lengthOf(range) < lengthOf(smallest))) {
          smallest = range;
        }
      }
    }
    return smallest;
  }

  private piecesInside(outer: Range): number[] {
    const indices = [];
    for (const [index, piece] of this.pieces.entries()) {
      if (piece.some((range) => outer.from <= range.from && range.to <= outer.to)) {
        indices.push(index);
      }
    }
    return indices;
  }
}

/** For tokens and symbols, where pointing between two of them means neither. */
export class WordLinks extends Links {
  protected override piecesOfLine(): number[] {
    return [];
  }
}

function lengthOf(range: Range): number {
  return range.to - range.from;
}
