// The program that the page shows. Opening another never replaces it: it stays on the shelf.

import type { Catalogue } from "../engine/catalogue";
import type { SourceFile } from "../engine/protocol";
import { recall, remember } from "../preferences";
import { clearNotice, notify } from "../shell/notices";
import { Signal } from "../signal";
import type { Program } from "./program";
import { Shelf, type Entry } from "./shelf";

const SAVE_DELAY_MS = 250;

export class Workspace {
  /** Another program has taken the place of the present one. */
  readonly switched = new Signal();
  /** The source is different, by an edit or by a switch. */
  readonly sourceChanged = new Signal();
  readonly inputEdited = new Signal();

  private readonly shelf: Shelf;
  private current: Entry;
  /** The `changedAt` of the current entry when this tab last read or wrote it. */
  private shelvedAt: number;
  private saveTimer: number | null = null;

  constructor(
    readonly catalogue: Catalogue,
    private readonly fallback: Program,
  ) {
    this.shelf = new Shelf(catalogue);
    this.current = this.shelf.get(recall("current") ?? "") ?? this.latestEntry();
    this.shelvedAt = this.current.changedAt;
    this.shelf.watch((id) => {
      if (id === this.id && this.isChangedElsewhere()) {
        this.save();
      }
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

  editInput(input: string): void {
    this.edit({ input });
    this.inputEdited.send();
  }

  /** Opens a file or a link, unless the very same program is kept already. */
  open(program: Program): void {
    const wanted = JSON.stringify(program);
    const twin = this.kept().find((entry) => JSON.stringify(entry.program) === wanted);
    this.switchTo(twin ?? { ...disposableEntry(program), isDisposable: false });
    this.pointToNamesake();
  }

  /** Opens an example or a blank page, which is kept only once it is edited. */
  openDisposable(program: Program): void {
    this.switchTo(disposableEntry(program));
    this.pointToNamesake();
  }

  /** Goes to a kept program. If it has been deleted since `entry` was read, it is kept again. */
  reopen(entry: Entry): void {
    this.saveIfDue();
    this.switchTo(this.shelf.get(entry.id) ?? entry);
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

  private switchTo(entry: Entry): void {
    clearNotice();
    this.saveIfDue();
    if (this.current.isDisposable && !this.isChangedElsewhere()) {
      this.shelf.remove(this.id);
    }
    this.current = entry;
    this.shelvedAt = entry.changedAt;
    this.save();
    this.switched.send();
    this.sourceChanged.send();
  }

  /** A student who opens an exercise's link again must not think that their work is gone. */
  private pointToNamesake(): void {
    const name = this.source.name;
    const others = this.kept().filter((entry) => entry.id !== this.id);
    const namesake = others.find((entry) => entry.program.source.name === name);
    if (namesake !== undefined && this.source.text !== "") {
      const run = (): void => {
        this.reopen(namesake);
      };
      notify(`Your own ${name} is still kept under Files.`, { label: "Go back to it", run });
    }
  }

  /** Whether another tab has written over the current entry. */
  private isChangedElsewhere(): boolean {
    const shelved = this.shelf.get(this.id);
    return shelved !== null && shelved.changedAt !== this.shelvedAt;
  }

  private saveIfDue(): void {
    if (this.saveTimer !== null) {
      this.save();
    }
  }

  private save(): void {
    clearTimeout(this.saveTimer ?? undefined);
    this.saveTimer = null;
    // The two tabs then part, so that neither loses its version.
    if (this.isChangedElsewhere()) {
      this.current = { ...this.current, id: newId() };
    }
    const hadUnsavedWork = this.shelf.hasUnsavedWork();
    this.shelf.put(this.current);
    this.shelvedAt = this.current.changedAt;
    remember("current", this.id);
    if (this.shelf.hasUnsavedWork() && !hadUnsavedWork) {
      notify(
        "The browser's storage is full or switched off. Save this program as a file to keep it.",
      );
    }
  }
}

function disposableEntry(program: Program): Entry {
  return { id: newId(), program, changedAt: Date.now(), isDisposable: true };
}

/** `crypto.randomUUID` is missing on a host without HTTPS. */
function newId(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2);
}
