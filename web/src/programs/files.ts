// Opens and saves files. The library decodes and encodes them, as it does for the command line.

import { element } from "../dom";
import { Engine } from "../engine/engine";
import type { SourceFile } from "../engine/protocol";
import { notify } from "../shell/notices";
import { LONGEST_NAME, newProgram, forEditor } from "./program";
import type { Workspace } from "./workspace";

export class Files {
  private readonly engine = new Engine();

  constructor(private readonly workspace: Workspace) {
    // The browser would leave the page for a dropped file, and the editor would misread it.
    window.addEventListener("dragover", (event) => {
      if (event.dataTransfer?.types.includes("Files")) {
        event.preventDefault();
      }
    });
    window.addEventListener("drop", this.openDropped.bind(this), { capture: true });
  }

  async open(): Promise<void> {
    const file = await chooseFile();
    if (file !== null) {
      await this.openAsProgram(file);
    }
  }

  async save(): Promise<void> {
    const source = this.workspace.source;
    const saved = await this.engine.ask("save", { document: source });
    download(source.name, new Uint8Array(saved.bytes));
    if (saved.encoding !== source.encoding) {
      notify(
        `${source.encoding} lacks a character of this text, so it is saved as ${saved.encoding}.`,
      );
    }
  }

  async read(file: File): Promise<SourceFile> {
    const catalogue = this.workspace.catalogue;
    if (file.size > catalogue.about.max_source_bytes) {
      throw new Error(`${file.name} is larger than ${catalogue.sizeLimit()}.`);
    }
    const name = file.name.slice(0, LONGEST_NAME);
    const bytes = Array.from(new Uint8Array(await file.arrayBuffer()));
    const opened = await this.engine.ask("open", { name, bytes });
    const source = newProgram(name, forEditor(opened.text), opened.language).source;
    source.encoding = opened.encoding;
    source.line_end = /\r\n?|\n/.exec(opened.text)?.[0] ?? "\n";
    return source;
  }

  private async openAsProgram(file: File): Promise<void> {
    const source = await this.read(file);
    const catalogue = this.workspace.catalogue;
    // A file cannot say which extensions it uses, nor which of two languages that share `.mod`.
    const present = this.workspace.source;
    const fileExtension = catalogue.language(source.language).file_extension;
    if (fileExtension === catalogue.language(present.language).file_extension) {
      source.language = present.language;
      source.extensions = present.extensions;
    }
    this.workspace.open({ ...newProgram(source.name, "", source.language), source });
  }

  private openDropped(event: DragEvent): void {
    const file = event.dataTransfer?.files[0];
    if (file !== undefined) {
      event.preventDefault();
      event.stopPropagation();
      void this.openAsProgram(file);
    }
  }
}

/** Null if the user chooses none. */
export async function chooseFile(): Promise<File | null> {
  const chooser = element("input", { type: "file", hidden: true });
  // Some browsers send no events to a field that is not in the page.
  document.body.append(chooser);
  await new Promise((resolve) => {
    chooser.onchange = resolve;
    chooser.oncancel = resolve;
    chooser.click();
  });
  chooser.remove();
  return chooser.files?.[0] ?? null;
}

export function download(name: string, content: BlobPart): void {
  const KEEP_FOR_MS = 60_000;
  // With a type of text, some browsers add `.txt` to the name.
  const url = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href: url, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(url);
  }, KEEP_FOR_MS);
}

/** A file's name with another extension. */
export function withExtension(name: string, extension: string): string {
  return `${name.replace(/\.[^.]*$/, "")}.${extension}`;
}
