// One program in the debugger. It sends commands one at a time, and keeps the latest state.

import { Abandoned, Engine } from "../engine/engine";
import { Job } from "../engine/job";
import type { ConsoleEvent, DebuggerAnswer, Launch, Progress, Report } from "../engine/protocol";
import type { ConsolePane } from "../run/console-pane";
import { Signal } from "../signal";
import { OutputSoFar } from "./output-so-far";
import type { DebuggerState } from "./state";

export class Session {
  /** Null before the start, if the program was rejected, and after `quit`. */
  state: DebuggerState | null = null;
  /** The latest fault, or the errors that kept the program from starting. */
  errors: Report | null = null;
  /** In the middle of a command, the program waits for input, or has stopped waiting. */
  readonly waitingChanged = new Signal();
  isWaiting = false;

  private readonly engine = new Engine();
  private readonly output = new OutputSoFar();
  private job: Job | null = null;
  private hasEnded = false;

  constructor(private readonly consolePane: ConsolePane) {}

  get outputSoFar(): string {
    return this.output.textUpTo(this.state?.output_length ?? 0);
  }

  /** The line that the program stands on; null after its end. */
  get line(): number | null {
    return this.state?.calls[0]?.extent.line ?? null;
  }

  start(launch: Launch): Promise<DebuggerAnswer> {
    return this.finish(() => this.engine.ask("debug", launch));
  }

  command(line: string): Promise<DebuggerAnswer> {
    return this.finish(() => this.engine.ask("command", { line }));
  }

  /** Only a motion forwards heeds it. Any other command runs to its end. */
  pause(): void {
    this.job?.interrupt();
  }

  /** Whatever is waiting for the session then fails with `Abandoned`. */
  end(): void {
    this.hasEnded = true;
    this.job?.abandon();
    this.engine.abandon();
    this.consolePane.inputLine.close();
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
    if (this.isWaiting) {
      this.isWaiting = false;
      this.waitingChanged.send();
    }
  }

  private async finish(ask: () => Promise<Progress<DebuggerAnswer>>): Promise<DebuggerAnswer> {
    if (this.hasEnded) {
      throw new Abandoned("stopped");
    }
    const job: Job = new Job(this.engine, this, () => void this.askForInput(job));
    this.job = job;
    const answer = await job.finish(ask());
    this.job = null;
    this.takeState(answer.state);
    return answer;
  }

  private async askForInput(job: Job): Promise<void> {
    this.consolePane.reveal();
    this.consolePane.inputLine.open(job);
    this.takeState(await this.engine.ask("state", {}));
    this.isWaiting = true;
    this.waitingChanged.send();
  }

  private takeState(json: string | null): void {
    const stepsBefore = this.state?.steps;
    this.state = json === null ? null : (JSON.parse(json) as DebuggerState);
    if (this.state !== null && this.state.steps !== stepsBefore) {
      this.output.settle(this.state.output_length);
    } else {
      this.output.discard();
    }
  }
}
