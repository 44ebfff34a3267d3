const MOST_KEPT_BYTES = 1 << 20;
const MOST_SHOWN_BYTES = 2000;

/**
 * What the program has printed up to the step that it stands at. The library writes each byte only
 * once, however often the user goes back and forth, so the bytes are kept here.
 */
export class OutputSoFar {
  /** How many bytes come before those that are kept. */
  private start = 0;
  private kept: number[] = [];
  /** What the running command has printed. Only the end of it is kept. */
  private fresh: number[] = [];

  add(bytes: number[]): void {
    this.fresh = this.fresh.concat(bytes).slice(-MOST_SHOWN_BYTES);
  }

  /** The command has moved the program, which has now printed `length` bytes in all. */
  settle(length: number): void {
    const fresh = this.fresh;
    this.fresh = [];
    if (fresh.length === 0) {
      return;
    }
    // The new bytes end at `length`. After `set var` or a restart they replace older ones, and
    // after a flood there is a gap before them.
    const keptBefore = length - fresh.length - this.start;
    const joinsOn = 0 <= keptBefore && keptBefore <= this.kept.length;
    this.kept = joinsOn ? this.kept.slice(0, keptBefore).concat(fresh) : fresh;
    this.kept = this.kept.slice(-MOST_KEPT_BYTES);
    this.start = length - this.kept.length;
  }

  /** The command has only evaluated something, whose output is not the program's. */
  discard(): void {
    this.fresh = [];
  }

  textUpTo(length: number): string {
    const end = Math.max(0, length - this.start);
    const bytes = this.kept.slice(Math.max(0, end - MOST_SHOWN_BYTES), end);
    const omission = bytes.length < length ? "…" : "";
    return omission + new TextDecoder().decode(new Uint8Array(bytes));
  }
}
