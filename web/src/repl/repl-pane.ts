// The REPL, in the language of the program in the editor.

import { div, span } from "../dom";
import { Abandoned, Engine } from "../engine/engine";
import { Job } from "../engine/job";
import { launchOf } from "../programs/program";
import type { Workspace } from "../programs/workspace";
import { InputLine } from "../run/input-line";
import { Transcript } from "../run/transcript";
import { button, setEnabled } from "../shell/buttons";
import { describe } from "../shell/notices";
import { Pane } from "../shell/pane";
import { EntryField } from "./entry-field";

export class ReplPane extends Pane {
  private readonly engine = new Engine();
  private readonly transcript = new Transcript("REPL");
  private readonly inputLine = new InputLine(this.transcript.element);
  private readonly field = new EntryField(() => void this.perform(() => this.submit()));
  private readonly caption = span("caption");
  private readonly stopButton = button(
    { label: "Stop the entry", icon: "stop", look: "icon" },
    () => {
      this.stop();
    },
  );
  /** The language and extensions that the engine's REPL has; null if it has not been started. */
  private dialect: string | null = null;
  private job: Job | null = null;
  private isBusy = false;

  constructor(private readonly workspace: Workspace) {
    super("repl", "REPL");
    const load = button(
      { label: "Load program", hint: "enter the editor's text" },
      () => void this.perform(() => this.loadProgram()),
    );
    const reset = button({ label: "Reset the REPL", icon: "restart", look: "icon" }, () => {
      this.reset();
    });
    this.transcript.element.dataset["placeholder"] =
      "Type a declaration, a statement or an expression below. :help lists the commands. " +
      "Of those, :load, :save and :quit are only for a terminal.";
    this.element.append(
      div("bar", [div("controls", [this.caption]), load, this.stopButton, reset]),
      this.transcript.element,
      this.inputLine.element,
      this.field.element,
    );
    workspace.sourceChanged.listen(() => {
      this.showLanguage();
    });
    this.showLanguage();
    this.setJob(null);
  }

  stop(): void {
    this.job?.stop();
  }

  private showLanguage(): void {
    const title = this.workspace.catalogue.language(this.workspace.source.language).title;
    this.caption.textContent = `${title}, one entry at a time`;
  }

  private reset(): void {
    this.dialect = null;
    this.job?.abandon();
    this.engine.abandon();
    this.transcript.clear();
    this.field.focus();
  }

  /** Does one piece of work, unless another is under way. */
  private async perform(work: () => Promise<void>): Promise<void> {
    if (this.isBusy) {
      return;
    }
    this.setBusy(true);
    try {
      await this.startIfNeeded();
      await work();
    } catch (error) {
      const wasReset = this.dialect === null && error instanceof Abandoned;
      if (!wasReset) {
        this.transcript.addLine("failure", `error: ${describe(error)}; the REPL starts afresh`);
      }
      this.dialect = null;
    }
    this.setBusy(false);
    this.setJob(null);
    if (this.inputLine.close()) {
      this.field.focus();
    }
  }

  private async startIfNeeded(): Promise<void> {
    const source = this.workspace.source;
    const dialect = [source.language, ...source.extensions].join();
    if (dialect === this.dialect) {
      return;
    }
    if (this.dialect !== null) {
      this.transcript.addLine("remark", "The language has changed, so the REPL starts afresh.");
    }
    this.dialect = dialect;
    await this.engine.ask("start_repl", launchOf(this.workspace.program));
  }

  private async submit(): Promise<void> {
    const entry = this.field.text;
    if (entry.trim() === "") {
      return;
    }
    if (!(await this.engine.ask("is_whole", { entry }))) {
      this.field.extend(entry);
      return;
    }
    this.field.take(entry);
    this.transcript.addLine("entry", `> ${entry.trimEnd().replaceAll("\n", "\n. ")}`);
    await this.enter(entry + "\n");
  }

  private async loadProgram(): Promise<void> {
    const source = this.workspace.source;
    this.transcript.addLine("entry", `> (the text of ${source.name})`);
    this.field.focus();
    await this.enter(source.text);
  }

  private async enter(entry: string): Promise<void> {
    const job: Job = new Job(this.engine, this.transcript, () => {
      this.inputLine.open(job);
    });
    this.setJob(job);
    const answer = await job.finish(this.engine.ask("enter", { entry }));
    if (answer.report !== null) {
      this.transcript.addReport(answer.report);
    } else if (answer.text !== "") {
      this.transcript.addLine("answer", answer.text);
    }
  }

  private setBusy(isBusy: boolean): void {
    this.isBusy = isBusy;
    this.element.ariaBusy = String(isBusy);
  }

  private setJob(job: Job | null): void {
    this.job = job;
    setEnabled(this.stopButton, job !== null);
  }
}
