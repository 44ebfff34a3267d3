// Hands out links, and opens them.

import { element } from "../dom";
import { button } from "../shell/buttons";
import { showDialog } from "../shell/dialog";
import { describe, notify } from "../shell/notices";
import { fragmentOf, programIn } from "./link";
import type { Workspace } from "./workspace";

/** A linked program is only shown. It never runs until the user says so. */
export async function openLinkInAddress(workspace: Workspace): Promise<void> {
  const fragment = location.hash;
  if (fragment === "") {
    return;
  }
  try {
    workspace.open(await programIn(fragment, workspace.catalogue));
    // A reload should bring back the user's edits, and not the link's program.
    history.replaceState(null, "", location.pathname + location.search);
  } catch (error) {
    notify(`This link cannot be opened: ${describe(error)}. Your own programs are unchanged.`);
  }
}

export async function showLink(workspace: Workspace): Promise<void> {
  const url = new URL(location.href);
  url.hash = await fragmentOf(workspace.program);
  const link = element("input", { value: url.href, readOnly: true, ariaLabel: "Link" });
  const result = element("span", { className: "muted", role: "status" });
  const copy = button({ label: "Copy", look: "primary" }, () => void copyFrom(link, result));
  const explanation =
    "This link holds the program as it is now, with its language, its input and any code " +
    "that it is compared with. Nothing is sent to a server.";
  const dialog = { title: "Share", content: [element("p", {}, [explanation]), link] };
  showDialog({ ...dialog, actions: [result, copy] });
  link.select();
}

async function copyFrom(link: HTMLInputElement, result: HTMLElement): Promise<void> {
  try {
    await navigator.clipboard.writeText(link.value);
    result.textContent = "Copied.";
  } catch {
    // A page without HTTPS may not use the clipboard.
    link.select();
    result.textContent = "Press Ctrl+C to copy it.";
  }
}
