// The Run button, which becomes Stop while the program runs.

import type { SourceEditor } from "../editor/source-editor";
import { Abandoned, Engine } from "../engine/engine";
import { Job } from "../engine/job";
import type { Ending, SourceFile } from "../engine/protocol";
import { launchOf } from "../programs/program";
import type { Workspace } from "../programs/workspace";
import { button, setFace, type ButtonFace } from "../shell/buttons";
import { describe } from "../shell/notices";
import type { ConsolePane } from "./console-pane";

const RUN: ButtonFace = { label: "Run", icon: "run", look: "primary", hint: "Ctrl+Enter" };
const STOP: ButtonFace = { label: "Stop", icon: "stop", look: "primary", hint: "Ctrl+." };

export class Runner {
  readonly button = button(RUN, (event) => {
    const isDoubleClick = event.detail === 2;
    if (this.job === null) {
      void this.run();
    } else if (!isDoubleClick) {
      this.stop();
    }
  });
  private job: Job | null = null;

  constructor(
    private readonly workspace: Workspace,
    private readonly editor: SourceEditor,
    private readonly consolePane: ConsolePane,
  ) {
    consolePane.claimed.listen(() => {
      this.job?.abandon();
      this.setJob(null);
      editor.box.markTrouble(null);
    });
    workspace.switched.listen(() => {
      consolePane.claim();
    });
  }

  async run(): Promise<void> {
    const { transcript, inputLine } = this.consolePane;
    const source = this.workspace.source;
    const focusBefore = document.activeElement;
    this.consolePane.claim();
    this.consolePane.reveal();

    // WebAssembly never gives memory back, so each run has a worker of its own.
    const engine = new Engine();
    const job: Job = new Job(engine, transcript, () => {
      this.consolePane.reveal();
      inputLine.open(job);
    });
    this.setJob(job);
    try {
      const ending = await job.finish(engine.ask("run", launchOf(this.workspace.program)));
      transcript.addReport(ending.report);
      transcript.addLine("remark", lastWords(ending));
      this.markFault(ending, source);
    } catch (error) {
      if (this.job === job && error instanceof Abandoned) {
        transcript.addLine("remark", "Stopped.");
      } else if (this.job === job) {
        transcript.addLine("failure", `error: ${describe(error)}`);
      }
    }
    engine.abandon();
    if (this.job === job) {
      this.setJob(null);
      if (inputLine.close() && focusBefore instanceof HTMLElement) {
        focusBefore.focus();
      }
    }
  }

  stop(): void {
    this.job?.stop();
  }

  private markFault({ ending, report }: Ending, sourceThatRan: SourceFile): void {
    const fault = report.messages[0];
    if (fault === undefined || ending === "rejected") {
      return;
    }
    if (this.workspace.source.text === sourceThatRan.text) {
      this.editor.box.markTrouble(fault);
    } else {
      const words = "The program was edited while it ran, so those lines are of its old text.";
      this.consolePane.transcript.addLine("remark", words);
    }
  }

  private setJob(job: Job | null): void {
    this.job = job;
    setFace(this.button, job === null ? RUN : STOP);
  }
}

function lastWords({ ending, status }: Ending): string {
  switch (ending) {
    case "finished":
    case "fault":
      return `The program ended with status ${status}.`;
    case "rejected":
      return `The program was rejected with status ${status}, and did not run.`;
    case "stopped":
      return "Stopped.";
  }
}
