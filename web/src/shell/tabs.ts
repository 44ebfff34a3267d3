import { div, element } from "../dom";
import { recall, remember } from "../preferences";
import type { Pane } from "./pane";

/** A row of tabs over the one pane that is selected. */
export class Tabs {
  readonly element: HTMLElement;
  private readonly strip = element("div", { className: "tabs", role: "tablist" });
  private readonly body = div("tab-body");
  private panes: Pane[] = [];

  constructor(
    private readonly name: string,
    label: string,
    /** The pane that a newcomer sees. */
    private readonly usualId: string,
  ) {
    const properties = { className: `panel ${name}`, ariaLabel: label };
    this.element = element("section", properties, [this.strip, this.body]);
    this.strip.onkeydown = (event) => {
      this.moveByKey(event);
    };
  }

  /** Takes these panes, from wherever they were. A line is drawn between two groups. */
  hold(groups: Pane[][]): void {
    this.panes = groups.flat();
    this.element.hidden = this.panes.length === 0;
    this.strip.replaceChildren();
    for (const group of groups) {
      this.strip.append(
        div(
          "tab-group",
          group.map((pane) => pane.tab),
        ),
      );
    }
    this.body.replaceChildren(...this.panes.map((pane) => pane.element));
    this.selectAnother();
  }

  /** Selects the pane that was selected last, or else the first. */
  selectAnother(): void {
    const offered = this.offeredPanes();
    const wanted = recall(`tab/${this.name}`) ?? this.usualId;
    const first = offered.find((pane) => pane.id === wanted) ?? offered[0];
    if (first !== undefined) {
      this.select(first);
    }
  }

  /** Does nothing if the pane is another's. */
  select(chosen: Pane): void {
    if (!this.panes.includes(chosen)) {
      return;
    }
    for (const pane of this.panes) {
      if (pane !== chosen) {
        pane.setVisible(false);
      }
    }
    chosen.setVisible(true);
    remember(`tab/${this.name}`, chosen.id);
  }

  private offeredPanes(): Pane[] {
    return this.panes.filter((pane) => pane.isOffered);
  }

  private moveByKey(event: KeyboardEvent): void {
    const offered = this.offeredPanes();
    const count = offered.length;
    const current = offered.findIndex((pane) => pane.isVisible);
    const targets: Record<string, number> = {
      ArrowRight: (current + 1) % count,
      ArrowLeft: (current + count - 1) % count,
      Home: 0,
      End: count - 1,
    };
    const index = targets[event.key];
    const target = index === undefined ? undefined : offered[index];
    if (target !== undefined) {
      event.preventDefault();
      this.select(target);
      target.tab.focus();
    }
  }
}
