// What a program has printed and read, in order. Only the end of a long one is kept, and it is
// drawn only a few times a second, so that no flood of output can freeze the page.

import { div, element, span } from "../dom";
import type { ConsoleEvent, Report } from "../engine/protocol";
import { reportView, type GoTo } from "./report-view";

const MOST_CHARACTERS = 100_000;
const MOST_LINES = 3000;
const MS_BETWEEN_DRAWINGS = 100;
const SLACK_PX = 30;

export type TextKind = "output" | "input" | "note" | "entry" | "answer" | "remark" | "failure";

interface Piece {
  kind: TextKind | "report";
  text: string;
  report?: Report;
}

export class Transcript {
  readonly element: HTMLElement;
  private pieces: Piece[] = [];
  private isCut = false;
  /** How much has come since old text was last dropped. */
  private addedCharacters = 0;
  /** A character's bytes may come in two turns. */
  private decoder = new TextDecoder();
  private drawTimer: number | null = null;
  private lastDrawnAt = 0;
  /** How far it last scrolled by itself. A user who has scrolled up from there is left in peace. */
  private followedTo = 0;

  constructor(
    label: string,
    private readonly goTo?: GoTo,
  ) {
    const properties = { className: "transcript", role: "log", ariaLabel: label, tabIndex: 0 };
    this.element = element("div", properties);
    // A hidden element forgets how far it was scrolled.
    new ResizeObserver(() => {
      this.scrollToEnd();
    }).observe(this.element);
  }

  clear(): void {
    this.pieces = [];
    this.isCut = false;
    this.followedTo = 0;
    this.decoder = new TextDecoder();
    this.drawSoon();
  }

  show(events: ConsoleEvent[]): void {
    for (const event of events) {
      if (event.kind === "output") {
        this.add("output", this.decoder.decode(new Uint8Array(event.bytes), { stream: true }));
      } else if (event.kind === "report") {
        this.addReport(event.report);
      } else {
        this.add(event.kind, event.text);
      }
    }
  }

  /** Adds text that starts on a line of its own, and ends it. */
  addLine(kind: TextKind, text: string): void {
    this.add("output", this.decoder.decode());
    const last = this.pieces.at(-1);
    if (last !== undefined && last.kind !== "report" && !last.text.endsWith("\n")) {
      this.add("output", "\n");
    }
    this.add(kind, text.trimEnd() + "\n");
  }

  addReport(report: Report): void {
    if (report.messages.length > 0) {
      this.pieces.push({ kind: "report", text: report.text, report });
      this.drawSoon();
    }
  }

  private add(kind: TextKind, text: string): void {
    if (text === "") {
      return;
    }
    const last = this.pieces.at(-1);
    if (last?.kind === kind) {
      last.text += text;
    } else {
      this.pieces.push({ kind, text });
    }
    // In a tab that is out of sight, the next drawing may be a minute away.
    this.addedCharacters += text.length;
    if (this.addedCharacters > MOST_CHARACTERS) {
      this.dropOldText();
    }
    this.drawSoon();
  }

  private drawSoon(): void {
    const delay = this.lastDrawnAt + MS_BETWEEN_DRAWINGS - performance.now();
    this.drawTimer ??= window.setTimeout(() => {
      this.draw();
      this.drawTimer = null;
      this.lastDrawnAt = performance.now();
    }, delay);
  }

  private draw(): void {
    const view = this.element;
    const isFollowing = view.scrollTop >= this.followedTo - SLACK_PX;
    this.dropOldText();
    view.replaceChildren();
    if (this.isCut) {
      view.append(div("remark", ["Earlier output is not shown."]));
    }
    for (const piece of this.pieces) {
      view.append(
        piece.report ? reportView(piece.report, this.goTo) : span(piece.kind, piece.text),
      );
    }
    if (isFollowing) {
      this.scrollToEnd();
    }
  }

  /** Where a report is the last news, its first line matters more than its end. */
  private scrollToEnd(): void {
    const view = this.element;
    view.scrollTop = view.scrollHeight;
    const lastNews = Array.from(view.children).findLast((child) => !child.matches(".remark"));
    if (lastNews?.matches(".report.error")) {
      const hiddenHeight = view.getBoundingClientRect().top - lastNews.getBoundingClientRect().top;
      view.scrollTop -= Math.max(0, hiddenHeight + SLACK_PX / 4);
    }
    this.followedTo = view.scrollTop;
  }

  private dropOldText(): void {
    const kept = [];
    let charactersLeft = MOST_CHARACTERS;
    let linesLeft = MOST_LINES;
    for (const piece of this.pieces.toReversed()) {
      const tail = piece.text.slice(-charactersLeft);
      const lines = tail.split("\n").slice(-linesLeft);
      const text = lines.join("\n");
      kept.push({ ...piece, text });
      charactersLeft -= text.length;
      linesLeft -= lines.length - 1;
      if (text.length < piece.text.length || charactersLeft === 0) {
        this.isCut = true;
        break;
      }
    }
    this.pieces = kept.reverse();
    this.addedCharacters = 0;
  }
}
