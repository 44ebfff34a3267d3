// The page as the tests see it: by the names that a user or a screen reader would use.

import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

export { expect };

export const ROOT = new URL("../../", import.meta.url);

export interface Sample {
  text: string;
  language?: string;
  name?: string;
  input?: string;
  compared?: string;
}

export function example(file: string): string {
  return readFileSync(new URL(`examples/${file}`, ROOT), "utf8");
}

/** Written apart from the page's own code, so that a change of the format is noticed. */
export function fragmentFor(data: unknown): string {
  return "#v1=" + deflateSync(JSON.stringify(data)).toString("base64url");
}

export function programOf(sample: Sample) {
  const { text, language = "cipl", name = "test.c", input = "", compared = "" } = sample;
  return {
    source: { name, text, language, extensions: [], encoding: "UTF-8", line_end: "\n" },
    input,
    compared: { text: compared, encoding: "UTF-8" },
  };
}

export class Playground {
  readonly editor: Locator;
  readonly output: Locator;
  readonly notice: Locator;
  readonly problems: Locator;
  readonly programInput: Locator;

  constructor(readonly page: Page) {
    this.editor = page.getByRole("textbox", { name: "Program", exact: true });
    this.output = page.getByRole("log", { name: "Output", includeHidden: true });
    this.notice = page.getByRole("alert");
    this.problems = page.locator(".problem-summary");
    this.programInput = page.getByRole("textbox", { name: "Input for the program" });
  }

  async open(sample?: Sample | string) {
    const given = typeof sample === "string" ? { text: sample } : sample;
    // A change of the fragment alone would leave the old program's problems for a moment.
    await this.page.goto("about:blank");
    await this.page.goto(given === undefined ? "./" : `./${fragmentFor(programOf(given))}`);
    await expect(this.page).not.toHaveURL(/#/);
    await expect(this.problems).not.toBeEmpty();
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  async press(name: string | RegExp) {
    await this.button(name).click();
  }

  async chooseExample(title: string) {
    await this.press("Examples");
    await this.press(title);
  }

  /** Selects a tab, and returns its pane once that is up to date. */
  async tab(name: string): Promise<Locator> {
    await this.page.getByRole("tab", { name, exact: true }).click();
    const pane = this.page.getByRole("tabpanel", { name, exact: true });
    await expect(pane).not.toHaveAttribute("aria-busy", "true");
    return pane;
  }

  /** The editor's text, if it is short enough to be all in the page. */
  async text(): Promise<string> {
    return (await this.editor.locator(".cm-line").allTextContents()).join("\n");
  }

  async replaceText(text: string) {
    await this.editor.focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  /** Moves the mouse onto the first character of `words` in the source. */
  async pointAt(words: string) {
    const line = this.editor.locator(".cm-line", { hasText: words }).first();
    const point = await line.evaluate((element, wanted) => {
      element.scrollIntoView({ block: "nearest", inline: "start" });
      element.closest(".cm-scroller")?.scrollTo({ left: 0 });
      let offset = element.textContent.indexOf(wanted);
      const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      while (walker.nextNode() && offset >= (walker.currentNode as Text).length) {
        offset -= (walker.currentNode as Text).length;
      }
      const range = new Range();
      range.setStart(walker.currentNode, offset);
      range.setEnd(walker.currentNode, offset + 1);
      const box = range.getBoundingClientRect();
      return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    }, words);
    await this.page.mouse.move(point.x, point.y, { steps: 2 });
  }

  async expectLitSource(text: string) {
    const lit = this.editor.locator(".lit");
    await expect.poll(async () => (await lit.allTextContents()).join("")).toBe(text);
  }

  async toggleBreakpoint(line: number) {
    const numbers = this.page.locator(".source .cm-lineNumbers");
    await numbers.getByText(String(line), { exact: true }).last().click();
  }

  /** Presses a button of the debugger, and waits for the program to have moved. */
  async move(name: string) {
    await this.waitFor("debugger");
    await this.press(name);
    await this.waitFor("debugger");
  }

  async waitFor(pane: "debugger" | "repl") {
    await expect(this.page.locator(`#${pane}-pane`)).not.toHaveAttribute("aria-busy", "true");
  }

  async openFile(name: string, buffer: Buffer) {
    const chooser = this.page.waitForEvent("filechooser");
    await this.press("Files");
    await this.press(/^Open… Ctrl/);
    await (await chooser).setFiles({ name, mimeType: "application/octet-stream", buffer });
  }

  async download(action: () => Promise<void>): Promise<{ name: string; bytes: Buffer }> {
    const event = this.page.waitForEvent("download");
    await action();
    const file = await event;
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
  }
}

/** Every test also fails on an error in the page, and on a request for anything but its files. */
export const test = base.extend<{ playground: Playground }>({
  playground: async ({ page, context, baseURL }, use) => {
    const complaints: string[] = [];
    context.on("weberror", (error) => complaints.push(error.error().message));
    context.on("console", (message) => {
      if (message.type() === "error") {
        complaints.push(message.text());
      }
    });
    context.on("request", (request) => {
      if (!request.url().startsWith(baseURL ?? "") && !/^(blob|data):/.test(request.url())) {
        complaints.push(`a request for ${request.url()}`);
      }
    });
    // Playwright needs a moment before it catches file choosers, so it is told early.
    page.on("filechooser", () => undefined);
    await use(new Playground(page));
    expect(complaints).toEqual([]);
  },
});
