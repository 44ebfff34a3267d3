// The theme, and large text for a projector. The style sheets do the rest.

import { recall, remember } from "../preferences";

const root = document.documentElement;

export function applyAppearance(): void {
  root.dataset["theme"] = recall("theme") ?? "system";
  root.dataset["size"] = recall("size") ?? "usual";
}

export function toggleTheme(): void {
  const systemTheme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const present = root.dataset["theme"] === "system" ? systemTheme : root.dataset["theme"];
  const wanted = present === "dark" ? "light" : "dark";
  // Going back to the system's theme lets the page follow that again.
  choose("theme", wanted === systemTheme ? "system" : wanted);
}

export function toggleSize(): void {
  choose("size", root.dataset["size"] === "large" ? "usual" : "large");
}

function choose(name: string, value: string): void {
  root.dataset[name] = value;
  remember(name, value);
}
