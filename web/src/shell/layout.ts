// Places the panels. A wide page has two rows of tabs. A narrow one has room for only one, under
// the source, which then holds all the panes.

import { element } from "../dom";
import type { Pane } from "./pane";
import { splitter } from "./splitter";
import { Tabs } from "./tabs";

/** `styles/narrow.css` has the same width. */
const NARROW = matchMedia("(max-width: 800px)");

export interface Parts {
  source: HTMLElement;
  underSource: Pane[];
  stages: Pane[];
  tools: Pane[];
}

export function arrange(parts: Parts): HTMLElement {
  const under = new Tabs("under-source", "Running", "console");
  const beside = new Tabs("beside-source", "Stages and tools", "ast");
  const container = element("main");
  container.append(
    parts.source,
    splitter({
      name: "source-height",
      label: "Height of the source",
      container,
      orientation: "horizontal",
      usualPercent: NARROW.matches ? 42 : 66,
    }),
    under.element,
    splitter({
      name: "source-width",
      label: "Width of the source",
      container,
      orientation: "vertical",
      usualPercent: 47,
    }),
    beside.element,
  );

  for (const pane of [...parts.underSource, ...parts.stages, ...parts.tools]) {
    pane.wantsAttention.listen(() => {
      under.select(pane);
      beside.select(pane);
    });
    pane.withdrawn.listen(() => {
      under.selectAnother();
      beside.selectAnother();
    });
    pane.tab.onclick = () => {
      pane.reveal();
    };
  }

  function distribute(): void {
    if (NARROW.matches) {
      beside.hold([]);
      under.hold([parts.underSource, parts.stages, parts.tools]);
    } else {
      under.hold([parts.underSource]);
      beside.hold([parts.stages, parts.tools]);
    }
  }
  NARROW.addEventListener("change", distribute);
  distribute();
  return container;
}
