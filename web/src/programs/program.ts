// A program with all that goes with it. The same shape is kept in the browser and put into links,
// and `docs/playground.md` describes it: a later release must still read it.

import type { Catalogue } from "../engine/catalogue";
import type { Launch, SourceFile } from "../engine/protocol";

export interface Program {
  source: SourceFile;
  /** What it reads before the console asks. */
  input: string;
  /** What the user's own compiler made of it. */
  compared: { text: string; encoding: string };
}

export const USUAL_ENCODING = "UTF-8";
export const LINE_ENDS = [
  { title: "LF", text: "\n" },
  { title: "CRLF", text: "\r\n" },
  { title: "CR", text: "\r" },
];
export const LONGEST_NAME = 200;

export function newProgram(name: string, text: string, language: string): Program {
  return {
    source: { name, text, language, extensions: [], encoding: USUAL_ENCODING, line_end: "\n" },
    input: "",
    compared: { text: "", encoding: USUAL_ENCODING },
  };
}

export function launchOf(program: Program): Launch {
  // A reader cannot tell that a last number is whole until something follows it.
  const lacksLineEnd = program.input !== "" && !program.input.endsWith("\n");
  const input = lacksLineEnd ? program.input + "\n" : program.input;
  return {
    document: program.source,
    input: Array.from(new TextEncoder().encode(input)),
    optimise: true,
    seed: Date.now(),
  };
}

/** A text as the editor holds it: with line feeds, and with no byte-order mark. */
export function forEditor(text: string): string {
  return text.replace(/^\ufeff+/, "").replace(/\r\n?/g, "\n");
}

/** Makes a program of data from a link or from storage, or says what is wrong with it. */
export function readProgram(data: unknown, catalogue: Catalogue): Program {
  const source = field(data, "source");
  const compared = field(data, "compared");
  const language = catalogue.find(text(source, "language"));
  if (language === undefined) {
    throw new Error("its language is not one that this playground knows");
  }
  const extensions = field(source, "extensions");
  const encodings = catalogue.about.encodings;
  const lineEnds = LINE_ENDS.map((lineEnd) => lineEnd.text);
  return {
    source: {
      name: text(source, "name").slice(0, LONGEST_NAME),
      text: forEditor(text(source, "text")),
      language: language.name,
      extensions: language.extensions.filter((name) => includes(extensions, name)),
      encoding: oneOf(encodings, text(source, "encoding")),
      line_end: oneOf(lineEnds, text(source, "line_end")),
    },
    input: text(data, "input"),
    compared: {
      text: forEditor(text(compared, "text")),
      encoding: oneOf(encodings, text(compared, "encoding")),
    },
  };
}

export function field(data: unknown, name: string): unknown {
  if (typeof data !== "object" || data === null) {
    return undefined;
  }
  return (data as Record<string, unknown>)[name];
}

function text(data: unknown, name: string): string {
  const value = field(data, name);
  if (typeof value !== "string") {
    throw new Error("it does not hold a program");
  }
  return value;
}

function includes(list: unknown, name: string): boolean {
  return Array.isArray(list) && list.includes(name);
}

function oneOf(known: string[], value: string): string {
  if (!known.includes(value)) {
    throw new Error("its encoding is not one that this playground knows");
  }
  return value;
}
