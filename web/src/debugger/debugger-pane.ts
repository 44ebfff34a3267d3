// Ties a debugging session to the buttons, the picture and the editor's gutter.

import { div, element } from "../dom";
import type { SourceEditor } from "../editor/source-editor";
import { launchOf } from "../programs/program";
import type { Workspace } from "../programs/workspace";
import type { ConsolePane } from "../run/console-pane";
import { button } from "../shell/buttons";
import { describe, notify } from "../shell/notices";
import { Pane, placeholder } from "../shell/pane";
import { Breakpoints } from "./breakpoints";
import { Controls, isPossible } from "./controls";
import { CONTINUE, INSTRUCTION, type Motion } from "./motions";
import { Session } from "./session";
import { StateView } from "./state-view";

/** A command that ends sooner than this does not make the buttons flicker. */
const QUIET_MS = 150;

const INVITATION =
  "Step through the program, forwards and backwards, and see its calls and its heap. " +
  "Click beside a line's number to set a breakpoint.";

interface Debugging {
  session: Session;
  breakpoints: Breakpoints;
  /** While it is "continuing", a click in the gutter pauses the program for just a moment. */
  activity: "idle" | "busy" | "continuing";
}

export class DebuggerPane extends Pane {
  private readonly controls = new Controls(this);
  private readonly view = new StateView((line) => this.takeCommand(line));
  private readonly body = div("column", [this.controls.element, this.view.element]);
  private current: Debugging | null = null;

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
      this.end("The program has changed, so debugging has ended.");
    });
  }

  get isActive(): boolean {
    return this.current !== null;
  }

  async start(): Promise<void> {
    this.consolePane.claim();
    const session = new Session(this.consolePane);
    session.waitingChanged.listen(() => {
      this.showBusy(session);
    });
    this.current = { session, breakpoints: new Breakpoints(session), activity: "idle" };
    this.view.clear();
    this.reveal();
    await this.perform((debugging) => this.goToFirstStop(debugging));
  }

  move(motion: Motion): void {
    if (this.current === null) {
      return;
    }
    if (this.current.activity !== "idle" && motion === CONTINUE) {
      this.pause();
    } else if (isPossible(motion, this.current.session.state)) {
      void this.perform((debugging) => this.makeMotion(debugging, motion));
    }
  }

  pause(): void {
    if (this.current !== null && this.current.activity !== "idle") {
      this.current.activity = "busy";
      this.current.session.pause();
    }
  }

  end(words = INVITATION): void {
    if (this.current === null) {
      return;
    }
    this.current.session.end();
    this.current = null;
    this.element.ariaBusy = "false";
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
  private async perform(work: (debugging: Debugging) => Promise<void>): Promise<void> {
    const debugging = this.current;
    if (debugging?.activity !== "idle") {
      return;
    }
    debugging.activity = "busy";
    this.element.ariaBusy = "true";
    const timer = setTimeout(() => {
      this.showBusy(debugging.session);
    }, QUIET_MS);
    try {
      await work(debugging);
      await debugging.breakpoints.applyClicks();
      debugging.activity = "idle";
      this.element.ariaBusy = "false";
      this.showIdle(debugging);
    } catch (error) {
      if (debugging === this.current) {
        this.end(`The debugger has ended: ${describe(error)}.`);
      }
    }
    clearTimeout(timer);
  }

  /** That is the first breakpoint, or if there is none, the first line. */
  private async goToFirstStop(debugging: Debugging): Promise<void> {
    const { session, breakpoints } = debugging;
    await session.start(launchOf(this.workspace.program));
    if (session.state === null) {
      return;
    }
    await breakpoints.setAll(this.editor.breakpoints);
    this.showBody();
    this.controls.focus();
    if (breakpoints.lines.length > 0 && !breakpoints.isAtOne) {
      await this.continue(debugging);
    }
  }

  private async makeMotion(debugging: Debugging, motion: Motion): Promise<void> {
    if (motion === CONTINUE) {
      await this.continue(debugging);
      return;
    }
    await this.send(debugging.session, motion.command);
    // The line's mark alone would not show how far the line has got.
    const place = motion === INSTRUCTION ? debugging.session.state?.calls[0]?.extent : null;
    this.editor.light(this.editor.box.positions().rangesOf([place ?? null]));
  }

  private async continue(debugging: Debugging): Promise<void> {
    const { session, breakpoints } = debugging;
    debugging.activity = "continuing";
    while (isContinuing(debugging) && isPossible(CONTINUE, session.state)) {
      await this.send(session, CONTINUE.command);
      const wasPausedForClick = breakpoints.hasClicks;
      await breakpoints.applyClicks();
      if (!wasPausedForClick || breakpoints.isAtOne) {
        return;
      }
    }
  }

  /** Returns whether the command is taken. */
  private takeCommand(line: string): boolean {
    if (this.current?.activity !== "idle") {
      this.view.log.addLine("remark", "The program is running. Pause it first.");
      return false;
    }
    this.view.log.addLine("entry", `> ${line}`);
    void this.perform(({ session }) => this.send(session, line));
    return true;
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

  private toggleBreakpoint(line: number): void {
    const lines = this.editor.breakpoints;
    const others = lines.filter((other) => other !== line);
    this.editor.breakpoints = lines.includes(line) ? others : [...others, line];
    this.current?.breakpoints.noteClick(line);
    if (this.current?.activity === "continuing") {
      this.current.session.pause();
    }
    void this.perform(({ breakpoints }) => breakpoints.applyClicks());
  }

  private showBusy(session: Session): void {
    if (session !== this.current?.session) {
      return;
    }
    this.showState(session);
    this.controls.showBusy();
    this.view.setStatus(session.isWaiting ? "Waiting for input in the console." : "Running…");
  }

  private showIdle({ session, breakpoints }: Debugging): void {
    if (session.state === null) {
      const hasErrors = session.errors !== null;
      this.end(hasErrors ? "The program has errors, which the console shows." : INVITATION);
      return;
    }
    if (this.consolePane.inputLine.close()) {
      this.reveal();
      this.controls.focus();
    }
    this.showState(session);
    this.controls.showIdle(session.state);
    this.editor.breakpoints = breakpoints.lines;
  }

  private showState(session: Session): void {
    this.showBody();
    const state = session.state;
    if (state !== null) {
      const place = state.calls[0]?.extent ?? null;
      this.view.show(session, state);
      this.editor.markNextLine(state.status === "paused" ? place : null);
      this.editor.box.markTrouble(state.status === "faulted" ? place : null);
    }
  }

  private showBody(): void {
    if (this.element.firstChild !== this.body) {
      this.element.replaceChildren(this.body);
    }
  }
}

/** The user may press Pause at any `await`. */
function isContinuing(debugging: Debugging): boolean {
  return debugging.activity === "continuing";
}
