// The requests that the engine takes, and its replies. `web/engine/src/request.rs` is the other
// side. Names with underscores are spelled as the library spells them.

/** A program's text, with all that is needed to make a file of it. */
export interface SourceFile {
  name: string;
  /** Its lines end in line feeds, whatever `line_end` is. */
  text: string;
  language: string;
  extensions: string[];
  encoding: string;
  line_end: string;
}

/** Lines and columns count from 1, and columns count code points. The end is just after it. */
export interface Extent {
  line: number;
  column: number;
  end_line: number;
  end_column: number;
}

/** A place that may be missing, in which case its numbers are null or absent. */
export type Place = { [Key in keyof Extent]?: number | null } & { file?: string };

export interface Message extends Place {
  severity: "error" | "warning" | "note";
  message: string;
  label?: string | null;
  hint?: string | null;
  /** How many more messages there are, on the note that ends a long report. */
  omitted?: number;
  trace?: Place[];
}

export interface Report {
  /** As the terminal shows it. */
  text: string;
  messages: Message[];
}

export interface Language {
  name: string;
  title: string;
  file_extension: string;
  /** The low-level format that it is compiled to; null if it is one itself. */
  target: string | null;
  extensions: string[];
}

export interface About {
  languages: Language[];
  encodings: string[];
  max_source_bytes: number;
}

export interface Colour {
  from: number;
  to: number;
  kind: string;
}

export interface Launch {
  document: SourceFile;
  input: number[];
  optimise: boolean;
  seed: number;
  max_memory?: number;
  max_steps?: number;
}

export interface News {
  typed: string;
  ends_input: boolean;
  stops: boolean;
}

export type ConsoleEvent =
  | { kind: "output"; bytes: number[] }
  | { kind: "input" | "note"; text: string }
  | { kind: "report"; report: Report };

/** One short turn of running code. The result is null while the work is pending. */
export interface Progress<Result> {
  events: ConsoleEvent[];
  lacks_input: boolean;
  result: Result | null;
}

export interface Ending {
  ending: "finished" | "fault" | "stopped" | "rejected";
  status: number;
  report: Report;
}

export interface ReplAnswer {
  text: string;
  report: Report | null;
}

export interface DebuggerAnswer {
  text: string;
  is_refusal: boolean;
  /** The library's JSON; null if the program was rejected, and after `quit`. */
  state: string | null;
}

export interface Comparison {
  agrees: boolean;
  agrees_but_for_blanks: boolean;
  summary: string;
  places: Report[];
  warnings: Report[];
}

export interface TacFlags {
  verbose: boolean;
  listing: boolean;
  labels: boolean;
  step: boolean;
}

export interface ViewRequest {
  document: SourceFile;
  view: string;
  format: string;
  optimise: boolean;
}

export interface Exchanges {
  about: { request: Record<string, never>; reply: About };
  open: {
    request: { name: string; bytes: number[] };
    reply: { text: string; language: string; encoding: string };
  };
  save: { request: { document: SourceFile }; reply: { bytes: number[]; encoding: string } };
  check: { request: { document: SourceFile }; reply: Report };
  colours: { request: { document: SourceFile }; reply: Colour[] };
  view: { request: ViewRequest; reply: { text: string | null; report: Report; status: number } };
  compare: { request: { launch: Launch; code: SourceFile }; reply: Comparison };
  run_like_tac: {
    request: { launch: Launch; flags: TacFlags };
    reply: { events: ConsoleEvent[]; status: number };
  };
  run: { request: Launch; reply: Progress<Ending> };
  debug: { request: Launch; reply: Progress<DebuggerAnswer> };
  command: { request: { line: string }; reply: Progress<DebuggerAnswer> };
  state: { request: Record<string, never>; reply: string };
  start_repl: { request: Launch; reply: null };
  is_whole: { request: { entry: string }; reply: boolean };
  enter: { request: { entry: string }; reply: Progress<ReplAnswer> };
  /** Its result is of the same kind as that of the request which it goes on with. */
  resume: { request: News; reply: Progress<unknown> };
}

/** After a crash, the worker is of no more use. */
export type Answer = { reply: unknown } | { refusal: string } | { crash: string };
