// Ties a debugging session to the buttons, the picture and the editor's gutter.

import { div, element } from "../dom";
import type { SourceEditor } from "../editor/source-editor";
import { Abandoned } from "../engine/engine";
import { launchOf } from "../programs/program";
import type { Workspace } from "../programs/workspace";
import type { ConsolePane } from "../run/console-pane";
import { button } from "../shell/buttons";
import { describe, notify } from "../shell/notices";
import { Pane, placeholder } from "../shell/pane";
import { Controls, isPossible } from "./controls";
import { CONTINUE, type Motion } from "./motions";
import { Session } from "./session";
import { StateView } from "./state-view";

/** A command that ends sooner than this does not make the buttons flicker. */
const QUIET_MS = 150;

const INVITATION =
  "Step through the program, forwards and backwards, and see its calls and its heap. " +
  "Click beside a line's number to set a breakpoint.";

export class DebuggerPane extends Pane {
  private readonly controls = new Controls(this);
  private readonly view = new StateView((line) => void this.perform((s) => this.obey(s, line)));
  private readonly body = div("column", [this.controls.element, this.view.element]);
  private session: Session | null = null;
  private isBusy = false;
  /** The lines that were clicked, and that the debugger has not yet been told of. */
  private toggledLines: number[] = [];
  private isContinuing = false;
  private continuesAgain = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly editor: SourceEditor,
    private readonly consolePane: ConsolePane,
  ) {
    super("debugger", "Debugger");
    this.invite(INVITATION);
    editor.breakpointToggled.listen((line) => {
      this.toggleBreakpoint(line);
    });
    consolePane.claimed.listen(() => {
      this.end();
    });
    workspace.sourceChanged.listen(() => {
      // The editor is in the middle of its own update.
      queueMicrotask(() => {
        this.end("The program has changed, so debugging has ended.");
      });
    });
  }

  get isActive(): boolean {
    return this.session !== null;
  }

  async start(): Promise<void> {
    this.consolePane.claim();
    this.session = new Session(this.consolePane, () => {
      this.reveal();
      this.controls.focus();
    });
    this.view.clear();
    this.reveal();
    await this.perform(async (session) => {
      await session.start(launchOf(this.workspace.program));
      if (session.state === null) {
        return;
      }
      const lines = this.editor.breakpoints;
      await this.setBreakpoints(session, lines);
      this.show(session);
      this.controls.focus();
      const firstLine = session.state.calls[0]?.extent.line ?? 0;
      const stops = session.breakpointLines;
      if (stops.length > 0 && !stops.includes(firstLine) && isPossible(CONTINUE, session.state)) {
        await this.continue(session);
      }
    });
  }

  move(motion: Motion): void {
    if (this.isBusy && motion === CONTINUE) {
      this.pause();
    } else if (isPossible(motion, this.session?.state ?? null)) {
      void this.perform((session) =>
        motion === CONTINUE ? this.continue(session) : this.send(session, motion.command),
      );
    }
  }

  pause(): void {
    this.continuesAgain = false;
    this.session?.pause();
  }

  end(words = INVITATION): void {
    if (this.session === null) {
      return;
    }
    this.session.end();
    this.session = null;
    this.isBusy = false;
    this.isContinuing = false;
    this.toggledLines = [];
    this.editor.markNextLine(null);
    this.editor.box.markTrouble(null);
    this.invite(words);
  }

  private invite(words: string): void {
    const hadFocus = this.element.contains(document.activeElement);
    const face = { label: "Start debugging", icon: "debug", look: "primary" } as const;
    const start = button(face, () => void this.start());
    this.element.replaceChildren(placeholder(element("p", {}, [words]), start));
    if (hadFocus) {
      start.focus();
    }
  }

  /** Does one piece of work on the session, unless another is under way, and shows the result. */
  private async perform(work: (session: Session) => Promise<void>): Promise<void> {
    const session = this.session;
    if (session === null || this.isBusy) {
      return;
    }
    this.isBusy = true;
    const timer = setTimeout(() => {
      this.showRunning(session);
    }, QUIET_MS);
    try {
      await work(session);
      await this.applyToggles(session);
      this.isBusy = false;
      this.show(session);
    } catch (error) {
      if (session === this.session) {
        const reason = error instanceof Abandoned ? "it could not pause" : describe(error);
        this.end(`The debugger has ended: ${reason}.`);
      }
    }
    clearTimeout(timer);
  }

  private async obey(session: Session, line: string): Promise<void> {
    this.view.log.addLine("entry", `> ${line}`);
    await this.send(session, line);
  }

  private async send(session: Session, line: string): Promise<void> {
    const answer = await session.command(line);
    // Watches and displays speak through the answers to motions.
    if (this.view.log.element.hidden === false && answer.text !== "") {
      this.view.log.addLine(answer.is_refusal ? "failure" : "answer", answer.text);
    } else if (answer.is_refusal) {
      notify(`The debugger says: ${answer.text}.`);
    }
  }

  /** A breakpoint that is set meanwhile pauses the program for a moment, to take effect. */
  private async continue(session: Session): Promise<void> {
    this.isContinuing = true;
    let goesOn = true;
    while (goesOn) {
      this.continuesAgain = false;
      await this.send(session, CONTINUE.command);
      await this.applyToggles(session);
      goesOn = this.wasPausedForBreakpoint(session);
    }
    this.isContinuing = false;
  }

  private wasPausedForBreakpoint(session: Session): boolean {
    const line = session.state?.calls[0]?.extent.line ?? 0;
    const isAtBreakpoint = session.breakpointLines.includes(line);
    return this.continuesAgain && !isAtBreakpoint && isPossible(CONTINUE, session.state);
  }

  private toggleBreakpoint(line: number): void {
    const lines = this.editor.breakpoints;
    const others = lines.filter((other) => other !== line);
    this.editor.breakpoints = lines.includes(line) ? others : [...others, line];
    if (this.session === null) {
      return;
    }
    this.toggledLines.push(line);
    if (this.isContinuing) {
      this.continuesAgain = true;
      this.session.pause();
    }
    void this.perform((session) => this.applyToggles(session));
  }

  private async applyToggles(session: Session): Promise<void> {
    for (let line = this.toggledLines.shift(); line; line = this.toggledLines.shift()) {
      await session.toggleBreakpoint(line);
    }
  }

  private async setBreakpoints(session: Session, lines: number[]): Promise<void> {
    // One on a line without code moves down, perhaps onto another that is yet to be set.
    for (const line of lines) {
      if (!session.breakpointLines.includes(line)) {
        await session.toggleBreakpoint(line);
      }
    }
  }

  private showRunning(session: Session): void {
    if (session === this.session) {
      this.showBody();
      this.controls.show(session.state, true);
      this.view.showRunning();
    }
  }

  private show(session: Session): void {
    const state = session.state;
    if (state === null) {
      const hasErrors = session.errors !== null;
      this.end(hasErrors ? "The program has errors, which the console shows." : INVITATION);
      return;
    }
    this.showBody();
    this.controls.show(state, false);
    this.view.show(session, state);
    const place = state.calls[0]?.extent ?? null;
    this.editor.breakpoints = session.breakpointLines;
    this.editor.markNextLine(state.status === "paused" ? place : null);
    this.editor.box.markTrouble(state.status === "faulted" ? place : null);
  }

  private showBody(): void {
    if (this.element.firstChild !== this.body) {
      this.element.replaceChildren(this.body);
    }
  }
}
