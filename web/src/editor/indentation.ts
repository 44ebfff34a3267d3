// A new line keeps the indentation of the one above, with one step more inside an open brace.

import { indentUnit } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";

const STEP = "    ";

export const indentation: Extension = [
  indentUnit.of(STEP),
  keymap.of([{ key: "Enter", run: startLine }]),
  EditorView.inputHandler.of(closeBrace),
];

function startLine(view: EditorView): boolean {
  const before = textBefore(view.state.selection.main.from, view);
  const blanks = before.slice(0, before.length - before.trimStart().length);
  const step = before.trimEnd().endsWith("{") ? STEP : "";
  const change = view.state.replaceSelection(`\n${blanks}${step}`);
  view.dispatch(change, { scrollIntoView: true, userEvent: "input" });
  return true;
}

/** A `}` at the start of a line takes one step back. */
function closeBrace(view: EditorView, from: number, to: number, typed: string): boolean {
  if (typed !== "}") {
    return false;
  }
  const before = textBefore(from, view);
  if (before.trim() !== "" || !before.endsWith(STEP)) {
    return false;
  }
  const start = from - STEP.length;
  view.dispatch({
    changes: { from: start, to, insert: typed },
    selection: { anchor: start + typed.length },
    userEvent: "input.type",
  });
  return true;
}

function textBefore(offset: number, view: EditorView): string {
  return view.state.sliceDoc(view.state.doc.lineAt(offset).from, offset);
}
