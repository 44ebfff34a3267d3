import { div, element } from "../dom";
import { button } from "./buttons";

export interface DialogParts {
  title: string;
  content: HTMLElement[];
  actions: HTMLElement[];
}

export function showDialog(parts: DialogParts): void {
  const dialog = element("dialog", { ariaLabel: parts.title });
  const close = button({ label: "Close" }, () => {
    dialog.close();
  });
  dialog.append(
    element("h2", {}, [parts.title]),
    div("dialog-content", parts.content),
    div("dialog-actions", [...parts.actions, close]),
  );
  dialog.onclose = () => {
    dialog.remove();
  };
  document.body.append(dialog);
  dialog.showModal();
}
