import type { Positions } from "../editor/positions";
import type { Links } from "./links";

/** Shows the JSON of one of the library's views. */
export interface Drawing {
  readonly element: HTMLElement;
  readonly links: Links;
  /** What it adds to the bar above it. */
  readonly controls: HTMLElement[];
  /** Returns words to show in its place, if there is nothing to draw. */
  draw(json: unknown, positions: Positions): string | null;
}
