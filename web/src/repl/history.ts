/** The entries of a REPL, for the arrow keys. */
export class History {
  private readonly entries: string[] = [];
  /** The entry that is shown, or their count while the user's own draft is. */
  private position = 0;
  private draft = "";

  add(entry: string): void {
    if (entry !== this.entries.at(-1)) {
      this.entries.push(entry);
    }
    this.position = this.entries.length;
  }

  /** The text `step` entries on from the one that is shown; null if there is none. */
  move(step: number, shown: string): string | null {
    const wanted = this.position + step;
    if (wanted < 0 || wanted > this.entries.length) {
      return null;
    }
    if (this.position === this.entries.length) {
      this.draft = shown;
    }
    this.position = wanted;
    return this.entries[wanted] ?? this.draft;
  }
}
