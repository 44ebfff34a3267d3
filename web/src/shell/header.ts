import { div, element } from "../dom";
import logo from "../icon.svg";
import { showLink } from "../programs/sharing";
import type { Actions } from "./actions";
import { toggleSize, toggleTheme } from "./appearance";
import { button } from "./buttons";
import { showHelp } from "./help";
import { examplesMenu, filesMenu } from "./program-menus";

export function createHeader(actions: Actions): HTMLElement {
  const brand = element("h1", {}, [element("img", { src: logo, alt: "" }), "tacvm"]);
  const share = button(
    { label: "Share", icon: "share", look: "collapsing", hint: "a link that holds this program" },
    () => void showLink(actions.workspace),
  );
  const debug = button(
    { label: "Debug", icon: "debug", look: "collapsing", hint: "Ctrl+Shift+Enter" },
    () => void actions.debuggerPane.start(),
  );
  const size = button({ label: "Large text", icon: "size", look: "icon" }, toggleSize);
  size.classList.add("wide-only");
  return element("header", {}, [
    brand,
    examplesMenu(actions.workspace),
    filesMenu(actions),
    div("run-buttons", [actions.runner.button, debug]),
    share,
    size,
    button({ label: "Light or dark", icon: "theme", look: "icon" }, toggleTheme),
    button({ label: "Help", icon: "help", look: "icon" }, showHelp),
  ]);
}
