// The program that the page shows. Opening another never replaces it: it stays on the shelf.

import type { Catalogue } from "../engine/catalogue";
import type { SourceFile } from "../engine/protocol";
import { recall, remember } from "../preferences";
import { notify } from "../shell/notices";
import { Signal } from "../signal";
import type { Program } from "./program";
import { Shelf, type Entry } from "./shelf";

const SAVE_DELAY_MS = 250;

export class Workspace {
  /** Another program has taken the place of the present one. */
  readonly switched = new Signal();
  /** The source is different, by an edit or by a switch. */
  readonly sourceChanged = new Signal();

  private readonly shelf: Shelf;
  private current: Entry;
  private saveTimer: number | null = null;

  constructor(
    readonly catalogue: Catalogue,
    private readonly fallback: Program,
  ) {
    this.shelf = new Shelf(catalogue);
    this.current = this.shelf.get(recall("current") ?? "") ?? this.latestEntry();
    this.shelf.watch((id) => {
      this.followOtherTab(id);
    });
    // A phone may end a hidden page without any further event.
    document.addEventListener("visibilitychange", () => {
      this.saveIfDue();
    });
    window.addEventListener("beforeunload", (event) => {
      this.saveIfDue();
      if (this.shelf.hasUnsavedWork()) {
        event.preventDefault();
      }
    });
  }

  get program(): Program {
    return this.current.program;
  }

  get source(): SourceFile {
    return this.current.program.source;
  }

  get id(): string {
    return this.current.id;
  }

  /** The programs that hold work of the user's, the latest first. */
  kept(): Entry[] {
    this.saveIfDue();
    return this.shelf.all().filter((entry) => !entry.isDisposable);
  }

  edit(changes: Partial<Program>): void {
    const program = { ...this.program, ...changes };
    this.current = { id: this.id, program, changedAt: Date.now(), isDisposable: false };
    this.saveTimer ??= window.setTimeout(() => {
      this.save();
    }, SAVE_DELAY_MS);
  }

  editSource(changes: Partial<SourceFile>): void {
    this.edit({ source: { ...this.source, ...changes } });
    this.sourceChanged.send();
  }

  /** Opens a file or a link, unless the very same program is kept already. */
  open(program: Program): void {
    const wanted = JSON.stringify(program);
    const twin = this.kept().find((entry) => JSON.stringify(entry.program) === wanted);
    this.switchTo(twin ?? { ...disposableEntry(program), isDisposable: false });
  }

  /** Opens an example or a blank page, which is kept only once it is edited. */
  openDisposable(program: Program): void {
    this.switchTo(disposableEntry(program));
  }

  switchTo(entry: Entry): void {
    this.saveIfDue();
    if (this.current.isDisposable) {
      this.shelf.remove(this.id);
    }
    this.current = entry;
    this.save();
    this.announceSwitch();
  }

  remove(id: string): void {
    this.saveIfDue();
    this.shelf.remove(id);
    if (id === this.id) {
      this.switchTo(this.latestEntry());
    }
  }

  private latestEntry(): Entry {
    return this.shelf.all()[0] ?? disposableEntry(this.fallback);
  }

  /** Otherwise the next keystroke here would undo what was typed there. */
  private followOtherTab(id: string): void {
    const entry = this.shelf.get(id);
    if (id === this.id && entry !== null && entry.changedAt > this.current.changedAt) {
      this.current = entry;
      this.announceSwitch();
    }
  }

  private announceSwitch(): void {
    this.switched.send();
    this.sourceChanged.send();
  }

  private saveIfDue(): void {
    if (this.saveTimer !== null) {
      this.save();
    }
  }

  private save(): void {
    clearTimeout(this.saveTimer ?? undefined);
    this.saveTimer = null;
    const hadUnsavedWork = this.shelf.hasUnsavedWork();
    this.shelf.put(this.current);
    remember("current", this.id);
    if (this.shelf.hasUnsavedWork() && !hadUnsavedWork) {
      notify(
        "The browser's storage is full or switched off. Save this program as a file to keep it.",
      );
    }
  }
}

function disposableEntry(program: Program): Entry {
  // `crypto.randomUUID` is missing on a host without HTTPS.
  const id = Date.now().toString(36) + Math.random().toString(36).slice(2);
  return { id, program, changedAt: Date.now(), isDisposable: true };
}
