// The dots in the gutter. They move with their lines as the text is edited.

import { RangeSet, StateEffect, StateField } from "@codemirror/state";
import type { EditorState, Extension, Text, Transaction } from "@codemirror/state";
import { EditorView, GutterMarker, gutter, keymap, lineNumbers } from "@codemirror/view";
import type { BlockInfo } from "@codemirror/view";
import { div } from "../dom";

class Dot extends GutterMarker {
  override toDOM(): Node {
    return div("breakpoint");
  }
}

const DOT = new Dot();
const setLines = StateEffect.define<number[]>();

const dots = StateField.define<RangeSet<Dot>>({
  create: () => RangeSet.empty as RangeSet<Dot>,
  update: (before, transaction) => {
    for (const effect of transaction.effects) {
      if (effect.is(setLines)) {
        return dotsOn(effect.value, transaction.newDoc);
      }
    }
    return transaction.docChanged ? moved(before, transaction) : before;
  },
});

/** `onToggle` is called with the number of a line that the user has clicked or pressed F9 on. */
export function breakpointGutter(onToggle: (line: number) => void): Extension {
  const mousedown = (view: EditorView, block: BlockInfo): boolean => {
    onToggle(view.state.doc.lineAt(block.from).number);
    return true;
  };
  const toggleAtCursor = (view: EditorView): boolean => {
    onToggle(view.state.doc.lineAt(view.state.selection.main.head).number);
    return true;
  };
  return [
    dots,
    gutter({
      class: "breakpoint-gutter",
      markers: (view) => view.state.field(dots),
      renderEmptyElements: true,
      domEventHandlers: { mousedown },
    }),
    lineNumbers({ domEventHandlers: { mousedown } }),
    keymap.of([{ key: "F9", run: toggleAtCursor }]),
  ];
}

export function breakpointLines(state: EditorState): number[] {
  const lines = [];
  for (const offset of offsetsOf(state.field(dots))) {
    lines.push(state.doc.lineAt(offset).number);
  }
  return lines;
}

export function showBreakpoints(view: EditorView, lines: number[]): void {
  view.dispatch({ effects: setLines.of(lines) });
}

/** A dot must stand at the start of its line, even if the line has been joined to another. */
function moved(before: RangeSet<Dot>, transaction: Transaction): RangeSet<Dot> {
  const AFTER_INSERTED_TEXT = 1;
  const lines = [];
  for (const oldOffset of offsetsOf(before)) {
    const offset = transaction.changes.mapPos(oldOffset, AFTER_INSERTED_TEXT);
    lines.push(transaction.newDoc.lineAt(offset).number);
  }
  return dotsOn(lines, transaction.newDoc);
}

function dotsOn(lines: number[], text: Text): RangeSet<Dot> {
  const ranges = [];
  for (const line of [...new Set(lines)].sort((one, other) => one - other)) {
    if (line <= text.lines) {
      ranges.push(DOT.range(text.line(line).from));
    }
  }
  return RangeSet.of(ranges);
}

function offsetsOf(set: RangeSet<Dot>): number[] {
  const offsets = [];
  const cursor = set.iter();
  while (cursor.value !== null) {
    offsets.push(cursor.from);
    cursor.next();
  }
  return offsets;
}
