// Every case of `tests/cases` and `examples` goes through the built worker and its WebAssembly, in
// the browser. It must give the stated result, and the same messages as the `tacvm` command.

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import type { ConsoleEvent, Ending, Launch, Progress, SourceFile } from "../src/engine/protocol";
import { BuiltEngine } from "./built-engine";
import { expect, ROOT, test } from "./playground";

const CASES = fileURLToPath(new URL("tests/cases/", ROOT));
const FOLDERS = [
  ...readdirSync(CASES).map((name) => path.join(CASES, name)),
  fileURLToPath(new URL("examples", ROOT)),
];
const TACVM = fileURLToPath(new URL("target/debug/tacvm", ROOT));

/** A case with any other flag fails, so that none is ever run in a way that it does not ask for. */
const FLAGS = {
  lang: { type: "string" },
  ext: { type: "string" },
  format: { type: "string" },
  "max-memory": { type: "string" },
  "no-opt": { type: "boolean" },
  compat: { type: "boolean" },
  verbose: { type: "boolean", short: "v" },
  brief: { type: "boolean", short: "b" },
  debug: { type: "boolean", short: "d" },
  step: { type: "boolean", short: "s" },
  "show-labels": { type: "boolean", short: "l" },
} as const;

interface Case {
  file: string;
  /** The command line, less the file. */
  words: string[];
  input: Buffer;
  output: Buffer;
  status: number;
}

interface Result {
  /** A character for each byte. */
  output: string;
  messages: string;
  status: number | null;
}

for (const folder of FOLDERS) {
  test(`the cases in ${path.basename(folder)}`, async ({ playground }) => {
    const engine = await BuiltEngine.start(playground.page);
    const programs = readdirSync(folder).filter((name) => !/\.(in|out|expect)$/.test(name));
    expect(programs.length).toBeGreaterThan(15);
    for (const name of programs) {
      const each = readCase(path.join(folder, name));
      const result = await inBrowser(each, engine);
      expect.soft(result.output, name).toBe(each.output.toString("latin1"));
      expect.soft(result.status, name).toBe(each.status);
      expect.soft(result, name).toEqual(onCommandLine(each));
    }
    console.log(`${programs.length} cases in ${path.basename(folder)}`);
  });
}

function readCase(file: string): Case {
  const sidecar = (extension: string) => {
    const name = file.replace(/\.\w+$/, extension);
    return existsSync(name) ? readFileSync(name) : Buffer.alloc(0);
  };
  const lines = sidecar(".expect").toString().split(/\r?\n/);
  const wordsAfter = (key: string) =>
    lines
      .filter((line) => line.startsWith(`${key} `))
      .flatMap((line) => line.split(/\s+/).slice(1));
  const command = wordsAfter("command");
  return {
    file,
    words: [...(command.length > 0 ? command : ["run"]), ...wordsAfter("args")],
    input: sidecar(".in"),
    output: sidecar(".out"),
    status: Number(wordsAfter("exit")[0] ?? 0),
  };
}

function onCommandLine(each: Case): Result {
  const seed = each.words[0] === "run" ? ["--seed", "0"] : [];
  const words = [...each.words, ...seed, path.basename(each.file)];
  const run = spawnSync(TACVM, words, { cwd: path.dirname(each.file), input: each.input });
  return {
    output: run.stdout.toString("latin1"),
    messages: run.stderr.toString(),
    status: run.status,
  };
}

async function inBrowser(each: Case, engine: BuiltEngine): Promise<Result> {
  const { values: flags, positionals } = parseArgs({
    args: each.words,
    options: FLAGS,
    allowPositionals: true,
  });
  const document = await engine.open(path.basename(each.file), readFileSync(each.file));
  document.language = flags.lang ?? document.language;
  document.extensions = await extensionsOf(flags.ext, engine);
  const launch: Launch = {
    document,
    input: Array.from(each.input),
    optimise: !flags["no-opt"],
    seed: 0,
  };
  if (flags["max-memory"] !== undefined) {
    expect(flags["max-memory"]).toMatch(/^\d+K$/);
    launch.max_memory = parseInt(flags["max-memory"]) * 1024;
  }

  if (positionals.join(" ") === "emit derivation") {
    const view = flags.verbose ? "verbose_derivation" : "derivation";
    return emit(document, view, flags.format ?? "text", engine);
  }
  expect(positionals).toEqual(["run"]);
  if (!flags.compat) {
    return run(launch, engine);
  }
  const tacFlags = {
    // Of these two, the later one counts.
    verbose: each.words.findLastIndex(isVerbose) > each.words.findLastIndex(isBrief),
    listing: flags.debug ?? false,
    labels: flags["show-labels"] ?? false,
    step: flags.step ?? false,
  };
  const reply = await engine.ask("run_like_tac", { launch, flags: tacFlags });
  return resultOf(reply.events, reply.status);
}

function isVerbose(word: string): boolean {
  return /^(--verbose|-[a-z]*v[a-z]*)$/.test(word);
}

function isBrief(word: string): boolean {
  return /^(--brief|-[a-z]*b[a-z]*)$/.test(word);
}

async function extensionsOf(names: string | undefined, engine: BuiltEngine): Promise<string[]> {
  if (names === "all") {
    return (await engine.ask("about", {})).languages.flatMap((language) => language.extensions);
  }
  return names?.toLowerCase().split(",") ?? [];
}

async function emit(document: SourceFile, view: string, format: string, engine: BuiltEngine) {
  const reply = await engine.ask("view", { document, view, format, optimise: true });
  const output = Buffer.from(reply.text ?? "").toString("latin1");
  return { output, messages: reply.report.text, status: reply.status };
}

/** The same turns as when a user presses Run, and then End input. */
async function run(launch: Launch, engine: BuiltEngine): Promise<Result> {
  let progress = await engine.ask("run", launch);
  const events = progress.events;
  while (progress.result === null) {
    const news = { typed: "", ends_input: progress.lacks_input, stops: false };
    progress = (await engine.ask("resume", news)) as Progress<Ending>;
    events.push(...progress.events);
  }
  events.push({ kind: "report", report: progress.result.report });
  return resultOf(events, progress.result.status);
}

function resultOf(events: ConsoleEvent[], status: number): Result {
  const result = { output: "", messages: "", status };
  for (const event of events) {
    if (event.kind === "output") {
      result.output += Buffer.from(event.bytes).toString("latin1");
    } else if (event.kind === "report") {
      result.messages += event.report.text;
    } else if (event.kind === "note") {
      result.messages += event.text;
    }
  }
  return result;
}
