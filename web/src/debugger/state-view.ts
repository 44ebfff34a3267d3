// All that the debugger's pane shows of a session, under its buttons.

import { CODE_FIELD, div, element, span } from "../dom";
import { Transcript } from "../run/transcript";
import { counted } from "../words";
import { Picture } from "./picture";
import type { Session } from "./session";
import type { DebuggerState } from "./state";

export class StateView {
  readonly element: HTMLElement;
  /** The typed commands, and the debugger's answers. It appears with the first of them. */
  readonly log = new Transcript("Debugger's answers");

  private readonly status = element("p", { className: "debugger-status", role: "status" });
  private readonly picture = new Picture();
  private readonly output = element("pre", {
    tabIndex: 0,
    role: "group",
    ariaLabel: "Output so far",
  });
  private readonly outputBox = div("output-so-far", [span("muted", "Output so far"), this.output]);
  private drawnState: string | null = null;

  /** `onCommand` says whether it takes the line. If not, the line stays in its field. */
  constructor(onCommand: (line: string) => boolean) {
    const field = element("input", {
      ...CODE_FIELD,
      ariaLabel: "Debugger command",
      placeholder: "print EXPRESSION, watch NAME, help",
    });
    const form = element("form", { className: "prompt-line" }, [field]);
    form.onsubmit = (event) => {
      event.preventDefault();
      if (field.value.trim() === "") {
        return;
      }
      this.log.element.hidden = false;
      if (onCommand(field.value)) {
        field.value = "";
      }
    };
    this.log.element.classList.add("debugger-log");
    const parts = [this.status, this.picture.element, this.outputBox, this.log.element, form];
    this.element = div("column", parts);
  }

  clear(): void {
    this.picture.clear();
    this.drawnState = null;
    this.log.clear();
    this.log.element.hidden = true;
  }

  setStatus(words: string): void {
    this.status.textContent = words;
    this.status.classList.remove("failure");
  }

  show(session: Session, state: DebuggerState): void {
    this.setStatus(statusOf(session, state));
    this.status.classList.toggle("failure", state.status === "faulted");
    this.output.textContent = session.outputSoFar;
    this.outputBox.hidden = state.output_length === 0;
    this.output.scrollTop = this.output.scrollHeight;
    // A new breakpoint should not wipe the marks of what the last step changed.
    const drawn = JSON.stringify({ ...state, breakpoints: null });
    if (drawn !== this.drawnState) {
      this.drawnState = drawn;
      this.picture.show(state);
    }
  }
}

function statusOf(session: Session, state: DebuggerState): string {
  const line = state.calls[0]?.extent.line;
  const place = line === undefined ? "" : ` line ${line}`;
  switch (state.status) {
    case "paused":
      return `Paused at${place}, after ${counted(state.steps, "instruction")}.`;
    case "ended":
      return `The program ended with status ${state.exit_status ?? 0}. You can still go back.`;
    case "faulted":
      return `Fault at${place}: ${session.errors?.messages[0]?.message ?? "see the console"}.`;
  }
}
