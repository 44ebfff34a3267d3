// The library counts lines and code points. The editor counts UTF-16 units from the start.

import type { Text } from "@codemirror/state";
import type { Place } from "../engine/protocol";

export interface Range {
  from: number;
  to: number;
}

const HALF_OF_A_PAIR = /[\ud800-\udbff]/;

/** Turns places in one version of a text into offsets. */
export class Positions {
  /** If not, a column is found without counting. */
  private readonly hasPairs: boolean;

  constructor(private readonly text: Text) {
    this.hasPairs = HALF_OF_A_PAIR.test(text.toString());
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
    if (!this.hasPairs) {
      return Math.min(line.from + column - 1, line.to);
    }
    let offset = line.from;
    let columnsLeft = column - 1;
    for (const character of line.text) {
      if (columnsLeft === 0) {
        break;
      }
      offset += character.length;
      columnsLeft -= 1;
    }
    return offset;
  }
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
