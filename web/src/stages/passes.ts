// The optimiser, one run of a pass at a time, with what it removed and added.

import { div, element, option } from "../dom";
import type { Positions } from "../editor/positions";
import { button, setEnabled } from "../shell/buttons";
import type { Drawing } from "./drawing";
import type { Links } from "./links";
import { Rows, type Row } from "./rows";
import { lineNumberCell } from "./tables";
import type { PassLine, PassRun } from "./views";

type Change = "removed" | "added" | "unchanged";

const SIGNS: Record<Change, string> = { removed: "−", added: "+", unchanged: " " };

export class PassesDrawing implements Drawing {
  readonly element: HTMLElement;
  readonly controls: HTMLElement[];

  private readonly rows: Rows;
  private readonly summary = element("p", { className: "pass-summary", role: "status" });
  private readonly choice = element("select", { className: "wide", ariaLabel: "Pass" });
  private readonly previous = button(
    { label: "Previous pass", icon: "previous", look: "icon" },
    () => {
      this.show(this.choice.selectedIndex - 1);
    },
  );
  private readonly next = button({ label: "Next pass", icon: "next", look: "icon" }, () => {
    this.show(this.choice.selectedIndex + 1);
  });
  private runs: PassRun[] = [];
  private positions: Positions | null = null;

  constructor(readonly links: Links) {
    this.rows = new Rows("Changes", links);
    this.element = div("column", [this.summary, this.rows.element]);
    this.controls = [this.previous, this.next, this.choice];
    this.choice.onchange = () => {
      this.show(this.choice.selectedIndex);
    };
  }

  draw(json: unknown, positions: Positions): string | null {
    this.runs = json as PassRun[];
    this.positions = positions;
    // An edit should not send the user back to the first pass.
    const chosen = this.choice.selectedIndex;
    this.choice.replaceChildren();
    for (const [index, run] of this.runs.entries()) {
      const place = run.function === null ? "" : ` in ${run.function}`;
      this.choice.append(option("", `${index + 1} of ${this.runs.length}: ${run.pass}${place}`));
    }
    this.show(0 <= chosen && chosen < this.runs.length ? chosen : 0);
    return this.runs.length === 0 ? "The optimiser changes nothing in this program." : null;
  }

  private show(index: number): void {
    const run = this.runs[index];
    if (run === undefined || this.positions === null) {
      return;
    }
    this.choice.selectedIndex = index;
    setEnabled(this.previous, index > 0);
    setEnabled(this.next, index + 1 < this.runs.length);
    this.summary.textContent = run.summary;
    const rows = merge(run, this.positions);
    this.rows.setRows(rows);
    this.rows.reveal(rows.findIndex((row) => row.className !== "unchanged"));
  }
}

/** Both listings as one. Their unchanged lines pair up in order. */
function merge(run: PassRun, positions: Positions): Row[] {
  const rows = [];
  let beforeIndex = 0;
  let afterIndex = 0;
  for (;;) {
    const before = run.before[beforeIndex];
    const after = run.after[afterIndex];
    if (before?.changed) {
      rows.push(rowOf(before, "removed", positions));
      beforeIndex += 1;
    } else if (after === undefined) {
      return rows;
    } else if (after.changed) {
      rows.push(rowOf(after, "added", positions));
      afterIndex += 1;
    } else {
      rows.push(rowOf(after, "unchanged", positions));
      beforeIndex += 1;
      afterIndex += 1;
    }
  }
}

function rowOf(line: PassLine, change: Change, positions: Positions): Row {
  return {
    cells: [
      lineNumberCell(line),
      { text: `${SIGNS[change]} `, className: "sign" },
      { text: line.text },
    ],
    className: change,
    piece: positions.rangesOf([line.extent]),
  };
}
