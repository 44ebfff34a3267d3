// Keeps programs in the browser's storage. Each has a key of its own, so that two tabs never write
// over each other's lists.

import type { Catalogue } from "../engine/catalogue";
import { field, readProgram, type Program } from "./program";

const KEY_PREFIX = "tacvm/v1/program/";

export interface Entry {
  id: string;
  program: Program;
  changedAt: number;
  /** An example or a blank page that was never edited. It is dropped when the user leaves it. */
  isDisposable: boolean;
}

export class Shelf {
  /** What the storage has refused. These last until the page is closed. */
  private readonly unsaved = new Map<string, Entry>();

  constructor(private readonly catalogue: Catalogue) {}

  hasUnsavedWork(): boolean {
    return Array.from(this.unsaved.values()).some((entry) => !entry.isDisposable);
  }

  put(entry: Entry): void {
    try {
      localStorage.setItem(KEY_PREFIX + entry.id, JSON.stringify(entry));
      this.unsaved.delete(entry.id);
    } catch {
      this.unsaved.set(entry.id, entry);
    }
  }

  /** Null if there is none, or if it cannot be read. Then it is left as it is. */
  get(id: string): Entry | null {
    const unsaved = this.unsaved.get(id);
    if (unsaved !== undefined) {
      return unsaved;
    }
    try {
      const data: unknown = JSON.parse(localStorage.getItem(KEY_PREFIX + id) ?? "");
      return {
        id,
        program: readProgram(field(data, "program"), this.catalogue),
        changedAt: Number(field(data, "changedAt")) || 0,
        isDisposable: field(data, "isDisposable") === true,
      };
    } catch {
      return null;
    }
  }

  remove(id: string): void {
    this.unsaved.delete(id);
    if (storedIds().includes(id)) {
      localStorage.removeItem(KEY_PREFIX + id);
    }
  }

  /** The latest first. */
  all(): Entry[] {
    const entries = [];
    for (const id of new Set([...this.unsaved.keys(), ...storedIds()])) {
      const entry = this.get(id);
      if (entry !== null) {
        entries.push(entry);
      }
    }
    return entries.sort((one, other) => other.changedAt - one.changedAt);
  }

  /** Tells of each program that another tab writes. */
  watch(onWrite: (id: string) => void): void {
    window.addEventListener("storage", (event) => {
      if (event.key?.startsWith(KEY_PREFIX)) {
        onWrite(event.key.slice(KEY_PREFIX.length));
      }
    });
  }
}

function storedIds(): string[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(KEY_PREFIX));
    return keys.map((key) => key.slice(KEY_PREFIX.length));
  } catch {
    // The user has forbidden storage.
    return [];
  }
}
