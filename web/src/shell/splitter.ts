import { element } from "../dom";
import { recall, remember } from "../preferences";

const LEAST_PERCENT = 20;
const MOST_PERCENT = 80;
const PERCENT_PER_KEY = 5;

export interface SplitterOptions {
  /** It names both the splitter's class and the CSS variable that it sets on `container`. */
  name: string;
  label: string;
  container: HTMLElement;
  orientation: "vertical" | "horizontal";
  usualPercent: number;
}

/** A line between two panels, which the mouse or the arrow keys can move. */
export function splitter(options: SplitterOptions): HTMLElement {
  const { name, container, orientation } = options;
  const line = element("div", {
    className: `splitter ${name}`,
    role: "separator",
    ariaLabel: options.label,
    ariaOrientation: orientation,
    tabIndex: 0,
  });
  let percent = 0;

  function moveTo(wanted: number): void {
    percent = Math.max(LEAST_PERCENT, Math.min(wanted, MOST_PERCENT));
    container.style.setProperty(`--${name}`, `${percent}%`);
    line.ariaValueNow = percent.toFixed();
    remember(name, String(percent));
  }

  line.onpointerdown = (event) => {
    event.preventDefault();
    line.setPointerCapture(event.pointerId);
  };
  line.onpointermove = (event) => {
    if (!line.hasPointerCapture(event.pointerId)) {
      return;
    }
    const box = container.getBoundingClientRect();
    if (orientation === "vertical") {
      moveTo((100 * (event.x - box.left)) / box.width);
    } else {
      moveTo((100 * (event.y - box.top)) / box.height);
    }
  };
  line.onkeydown = (event) => {
    if (event.key === "ArrowLeft" || event.key === "ArrowUp") {
      moveTo(percent - PERCENT_PER_KEY);
    } else if (event.key === "ArrowRight" || event.key === "ArrowDown") {
      moveTo(percent + PERCENT_PER_KEY);
    }
  };
  moveTo(Number(recall(name)) || options.usualPercent);
  return line;
}
