// The debugger's row of buttons.

import { div } from "../dom";
import { button, setEnabled, setFace, type ButtonFace } from "../shell/buttons";
import { CONTINUE, INSTRUCTION, MOTIONS, type Motion } from "./motions";
import type { DebuggerState } from "./state";

const PAUSE: ButtonFace = { label: "Pause", icon: "pause", look: "collapsing", hint: CONTINUE.key };

export interface ControlActions {
  move(motion: Motion): void;
  start(): unknown;
  end(): void;
}

export class Controls {
  readonly element = div("bar debugger-controls");
  private readonly buttons = new Map<Motion, HTMLButtonElement>();
  private lastUsed: HTMLButtonElement | null = null;

  constructor(actions: ControlActions) {
    for (const motion of MOTIONS) {
      const made = button(faceOf(motion), () => {
        this.lastUsed = made;
        actions.move(motion);
      });
      this.buttons.set(motion, made);
    }
    this.element.append(
      div("controls", Array.from(this.buttons.values())),
      button({ label: "Restart", icon: "restart", look: "icon" }, () => actions.start()),
      button({ label: "End debugging", icon: "close", look: "icon" }, () => {
        actions.end();
      }),
    );
  }

  /** While the program runs, Continue is Pause. */
  showBusy(): void {
    for (const [motion, each] of this.buttons) {
      setFace(each, motion === CONTINUE ? PAUSE : faceOf(motion));
      setEnabled(each, motion === CONTINUE);
    }
  }

  showIdle(state: DebuggerState): void {
    for (const [motion, each] of this.buttons) {
      setFace(each, faceOf(motion));
      setEnabled(each, isPossible(motion, state));
    }
  }

  focus(): void {
    const step = MOTIONS.find((motion) => motion.direction === "forwards") ?? CONTINUE;
    (this.lastUsed ?? this.buttons.get(step))?.focus();
  }
}

export function isPossible(motion: Motion, state: DebuggerState | null): boolean {
  if (state === null) {
    return false;
  }
  return motion.direction === "backwards" ? state.can_go_back : state.status === "paused";
}

function faceOf(motion: Motion): ButtonFace {
  const hint = `${motion.purpose} (${motion.key})`;
  const look = motion === INSTRUCTION ? "icon" : "collapsing";
  return { label: motion.label, icon: motion.icon, look, hint };
}
