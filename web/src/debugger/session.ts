// One program in the debugger. It sends commands one at a time, and keeps the latest state.

import { Abandoned, Engine } from "../engine/engine";
import { Job } from "../engine/job";
import type { ConsoleEvent, DebuggerAnswer, Launch, Progress, Report } from "../engine/protocol";
import type { ConsolePane } from "../run/console-pane";
import { OutputSoFar } from "./output-so-far";
import type { DebuggerState } from "./state";

export class Session {
  /** Null before the start, if the program was rejected, and after `quit`. */
  state: DebuggerState | null = null;
  /** The latest fault, or the errors that kept the program from starting. */
  errors: Report | null = null;

  private readonly engine = new Engine();
  private readonly output = new OutputSoFar();
  private job: Job | null = null;
  private hasEnded = false;

  /** `onInputDone` is called when a command ends, if the user was typing input for it. */
  constructor(
    private readonly consolePane: ConsolePane,
    private readonly onInputDone: () => void,
  ) {}

  get outputSoFar(): string {
    return this.output.textUpTo(this.state?.output_length ?? 0);
  }

  get breakpointLines(): number[] {
    const lines = (this.state?.breakpoints ?? []).map((breakpoint) => breakpoint.line);
    return lines.filter((line) => line !== null);
  }

  start(launch: Launch): Promise<DebuggerAnswer> {
    return this.finish(() => this.engine.ask("debug", launch));
  }

  command(line: string): Promise<DebuggerAnswer> {
    return this.finish(() => this.engine.ask("command", { line }));
  }

  /** The debugger moves a breakpoint down to a line with code, and sets none if there is none. */
  async toggleBreakpoint(line: number): Promise<void> {
    const present = (this.state?.breakpoints ?? []).filter((each) => each.line === line);
    if (present.length === 0) {
      await this.command(`break ${line}`);
    }
    for (const breakpoint of present) {
      await this.command(`delete ${breakpoint.number}`);
    }
  }

  pause(): void {
    this.job?.stop();
  }

  /** Whatever is waiting for the session then fails with `Abandoned`. */
  end(): void {
    this.hasEnded = true;
    this.job?.abandon();
    this.engine.abandon();
    this.consolePane.inputLine.close();
  }

  private async finish(ask: () => Promise<Progress<DebuggerAnswer>>): Promise<DebuggerAnswer> {
    if (this.hasEnded) {
      throw new Abandoned("stopped");
    }
    const job: Job = new Job(this.engine, this, () => {
      this.consolePane.reveal();
      this.consolePane.inputLine.open(job);
    });
    this.job = job;
    const answer = await job.finish(ask());
    this.job = null;
    const stepsBefore = this.state?.steps;
    this.state = JSON.parse(answer.state ?? "null") as DebuggerState | null;
    if (this.state !== null && this.state.steps !== stepsBefore) {
      this.output.settle(this.state.output_length);
    } else {
      this.output.discard();
    }
    if (this.consolePane.inputLine.close()) {
      this.onInputDone();
    }
    return answer;
  }

  /** Takes the events of a turn. */
  show(events: ConsoleEvent[]): void {
    this.consolePane.transcript.show(events);
    for (const event of events) {
      if (event.kind === "output") {
        this.output.add(event.bytes);
      } else if (event.kind === "report" && event.report.messages[0]?.severity === "error") {
        this.errors = event.report;
      }
    }
  }
}
