// Short messages at the top of the page. One stays until it is dismissed or replaced, or until
// another program is opened.

import { div, element, span } from "../dom";
import { Abandoned } from "../engine/engine";
import { button } from "./buttons";

export const noticeBoard = element("div", { className: "notice-board", role: "alert" });

export function notify(text: string, action?: { label: string; run: () => void }): void {
  const notice = div("notice", [span("notice-text", text)]);
  if (action !== undefined) {
    const act = button({ label: action.label }, () => {
      notice.remove();
      action.run();
    });
    notice.append(act);
  }
  const dismiss = button({ label: "Dismiss", icon: "close", look: "icon" }, () => {
    notice.remove();
  });
  notice.append(dismiss);
  noticeBoard.replaceChildren(notice);
}

export function clearNotice(): void {
  noticeBoard.replaceChildren();
}

export function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** An action that fails, such as opening a binary file, only has to throw words for the user. */
export function reportUnhandledErrors(): void {
  window.addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    if (!(event.reason instanceof Abandoned)) {
      notify(describe(event.reason));
    }
  });
}
