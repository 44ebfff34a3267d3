// The programs in `examples/`, which are built into the page. `examples.json` is their menu.

import index from "./examples.json";
import { newProgram, forEditor, type Program } from "./program";

const FOLDER = "../../../examples/";

const files = import.meta.glob<string>(
  ["../../../examples/*", "!../../../examples/*.{out,expect}"],
  {
    query: "?raw",
    import: "default",
    eager: true,
  },
);

export interface Example {
  file: string;
  language: string;
  title: string;
  extensions?: string[];
  /** It is meant to be typed at, so its `.in` file is left out. */
  interactive?: boolean;
}

export const EXAMPLES: Example[] = index;

export function programOf(example: Example): Program {
  const program = newProgram(example.file, contentOf(example.file), example.language);
  program.source.extensions = example.extensions ?? [];
  if (example.interactive !== true) {
    program.input = contentOf(example.file.replace(/\.\w+$/, ".in"));
  }
  return program;
}

/** What a newcomer sees. */
export function firstExample(): Program {
  const first = EXAMPLES[0];
  if (first === undefined) {
    throw new Error("examples.json is empty");
  }
  return programOf(first);
}

function contentOf(name: string): string {
  return forEditor(files[FOLDER + name] ?? "");
}
