// A new line keeps the indentation of the one above, which needs no knowledge of any language.

import { insertNewlineKeepIndent } from "@codemirror/commands";
import { indentUnit } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";

export const indentation: Extension = [
  indentUnit.of("    "),
  keymap.of([{ key: "Enter", run: insertNewlineKeepIndent }]),
];
