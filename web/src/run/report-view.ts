import { element } from "../dom";
import type { Place, Report } from "../engine/protocol";

/** Takes the user to a place that a report names. */
export type GoTo = (place: Place) => void;

/** A report as the terminal shows it. With `goTo`, each `FILE:LINE:COLUMN` in it is a link. */
export function reportView(report: Report, goTo?: GoTo): HTMLElement {
  const severity = report.messages[0]?.severity ?? "note";
  const view = element("pre", { className: `report ${severity}` });
  const places = goTo === undefined ? new Map<string, Place>() : placesIn(report);
  for (const line of report.text.trimEnd().split("\n")) {
    const name = nameAtEndOf(line, places);
    const place = places.get(name);
    if (/^(error|warning|note):/.test(line)) {
      view.append(element("strong", {}, [line]));
    } else if (place === undefined) {
      view.append(line);
    } else {
      const link = element("button", { className: "link", onclick: () => goTo?.(place) }, [name]);
      view.append(line.slice(0, -name.length), link);
    }
    view.append("\n");
  }
  return view;
}

function placesIn(report: Report): Map<string, Place> {
  const places = new Map<string, Place>();
  for (const message of report.messages) {
    for (const place of [message, ...(message.trace ?? [])]) {
      if (typeof place.line === "number") {
        places.set(`${place.file ?? ""}:${place.line}:${place.column ?? 1}`, place);
      }
    }
  }
  return places;
}

function nameAtEndOf(line: string, places: Map<string, Place>): string {
  return Array.from(places.keys()).find((name) => line.endsWith(name)) ?? "";
}
