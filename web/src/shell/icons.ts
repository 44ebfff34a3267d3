import { svg } from "../dom";

/** Outlines on a grid of 16 by 16. */
const PATHS = {
  run: "M4.5 2.8v10.4L13 8z",
  stop: "M3.5 3.5h9v9h-9z",
  pause: "M5.5 3v10M10.5 3v10",
  debug:
    "M5 7a3 3 0 0 1 6 0v3.5a3 3 0 0 1-6 0zM5 8.5H2m12 0h-3M5 11l-2.5 2M11 11l2.5 2M5.3 5.8 3 4m7.7 1.8L13 4M6.5 4 5.5 2m4 2 1-2",
  restart: "M3 8a5 5 0 1 0 1.6-3.7L3 5.8M3 2.5v3.3h3.3",
  rewind: "M3 3v10M13 3.2v9.6L6 8z",
  back: "M13 8H3m4-4L3 8l4 4",
  into: "M8 2v8M4.5 6.5 8 10l3.5-3.5M6 13.5h4",
  over: "M2.5 9a5.5 5.5 0 0 1 10.5-2M13.5 3v4.3H9.2M6 12.5h4",
  out: "M8 10.5v-8M4.5 6 8 2.5 11.5 6M6 13.5h4",
  instruction: "M2.5 8h7M6.5 5l3 3-3 3M13 7.2v1.6",
  continue: "M13 3v10M3 3.2v9.6L10 8z",
  previous: "M10 3 5 8l5 5",
  next: "m6 3 5 5-5 5",
  down: "m4 6 4 4 4-4",
  close: "m4 4 8 8m0-8-8 8",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  download: "M8 2v8M4.5 6.5 8 10l3.5-3.5M2.5 11v2.5h11V11",
  share: "M6.5 9.5l3-3M7.5 4.5l1-1a2.8 2.8 0 0 1 4 4l-1 1m-3 3-1 1a2.8 2.8 0 0 1-4-4l1-1",
  theme: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zv12M8 5h5M8 8h6m-6 3h5",
  size: "M1.5 13 5.5 3l4 10M3 9.5h5M10.5 13l2-5.5 2 5.5",
  help: "M5.5 5.5a2.5 2.5 0 1 1 3.7 2.2C8.4 8.1 8 8.7 8 9.8M8 12.7v.1",
  remove: "M3 4.5h10M6.5 4.5v-2h3v2M4.5 4.5l.5 9h6l.5-9",
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGSVGElement {
  const picture = svg("svg", { class: "icon", viewBox: "0 0 16 16", "aria-hidden": "true" });
  picture.append(svg("path", { d: PATHS[name] }));
  return picture;
}
