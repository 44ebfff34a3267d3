// The library counts lines and code points. The editor counts UTF-16 units from the start.

import type { Text } from "@codemirror/state";
import type { Place } from "../engine/protocol";

export interface Range {
  from: number;
  to: number;
}

/** A code point that takes two UTF-16 units, as an emoji does. */
const PAIR = /[\u{10000}-\u{10ffff}]/gu;

/** Turns places in one version of a text into offsets. */
export class Positions {
  /** Where the pairs are, in order: counted in units, and counted in code points. */
  private readonly pairOffsets: number[] = [];
  private readonly pairIndices: number[] = [];

  constructor(private readonly text: Text) {
    for (const pair of text.toString().matchAll(PAIR)) {
      this.pairIndices.push(pair.index - this.pairOffsets.length);
      this.pairOffsets.push(pair.index);
    }
  }

  /** Null for a place that is missing. */
  rangeOf(place: Place | null): Range | null {
    if (typeof place?.line !== "number") {
      return null;
    }
    const from = this.offsetOf(place.line, place.column ?? 1);
    const to = this.offsetOf(place.end_line ?? place.line, place.end_column ?? place.column ?? 1);
    return { from, to: Math.max(from, to) };
  }

  /** The ranges of those places that are not missing. */
  rangesOf(places: (Place | null)[]): Range[] {
    return places.map((place) => this.rangeOf(place)).filter((range) => range !== null);
  }

  private offsetOf(lineNumber: number, column: number): number {
    if (lineNumber > this.text.lines) {
      return this.text.length;
    }
    const line = this.text.line(lineNumber);
    const lineIndex = line.from - countBelow(line.from, this.pairOffsets);
    const index = lineIndex + column - 1;
    return Math.min(index + countBelow(index, this.pairIndices), line.to);
  }
}

/** A binary search, since one long line can have very many places. */
function countBelow(limit: number, sorted: number[]): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if ((sorted[middle] ?? limit) < limit) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/** The same text, in ranges that do not overlap. */
export function joined(ranges: Range[]): Range[] {
  const result: Range[] = [];
  for (const range of ranges.toSorted((one, other) => one.from - other.from)) {
    const last = result.at(-1);
    if (last !== undefined && range.from <= last.to) {
      last.to = Math.max(last.to, range.to);
    } else {
      result.push({ ...range });
    }
  }
  return result;
}
