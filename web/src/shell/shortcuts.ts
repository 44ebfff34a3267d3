// The keys that work anywhere on the page. `help.ts` lists them for the user.

import { MOTIONS } from "../debugger/motions";
import type { Actions } from "./actions";

export function listenForShortcuts(actions: Actions): void {
  const shortcuts = new Map<string, () => unknown>([
    ["ctrl+enter", () => actions.runner.run()],
    ["ctrl+shift+enter", () => actions.debuggerPane.start()],
    ["ctrl+o", () => actions.files.open()],
    ["ctrl+s", () => actions.files.save()],
    [
      "ctrl+.",
      () => {
        actions.runner.stop();
        actions.debuggerPane.pause();
        actions.replPane.stop();
        actions.comparePane.stop();
      },
    ],
  ]);

  window.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || document.querySelector("dialog[open]") !== null) {
      return;
    }
    const pressed = nameOf(event);
    const shortcut = shortcuts.get(pressed);
    const motion = MOTIONS.find((each) => each.key.toLowerCase() === pressed);
    if (shortcut !== undefined) {
      event.preventDefault();
      shortcut();
    } else if (motion !== undefined && actions.debuggerPane.isActive) {
      // At other times these keys are the browser's.
      event.preventDefault();
      actions.debuggerPane.move(motion);
    }
  });
}

/** A Mac's Command key counts as Ctrl. */
function nameOf(event: KeyboardEvent): string {
  const control = event.ctrlKey || event.metaKey ? "ctrl+" : "";
  const alt = event.altKey ? "alt+" : "";
  // Some keyboards need Shift for a full stop.
  const shift = event.shiftKey && event.key !== "." ? "shift+" : "";
  return control + alt + shift + event.key.toLowerCase();
}
