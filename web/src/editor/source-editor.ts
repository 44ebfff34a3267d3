// The editor of the program itself: a code box, with what the stages and the debugger need of it.

import type { Extension } from "@codemirror/state";
import { Decoration, EditorView, type ViewUpdate } from "@codemirror/view";
import type { Engine } from "../engine/engine";
import type { Place } from "../engine/protocol";
import type { Workspace } from "../programs/workspace";
import { Signal } from "../signal";
import { breakpointGutter, breakpointLines, showBreakpoints } from "./breakpoints";
import { CodeBox } from "./code-box";
import { Layer } from "./layer";
import { Names } from "./names";
import { joined, type Range } from "./positions";

const LIT = Decoration.mark({ class: "lit" });

export class SourceEditor {
  readonly box: CodeBox;
  readonly names: Names;
  /** The user points at the character at this offset, with the mouse or the cursor; or at none. */
  readonly pointed = new Signal<number | null>();
  readonly cursorMoved = new Signal();
  readonly breakpointToggled = new Signal<number>();

  private readonly lights = new Layer("vanish");
  private readonly nextLine = new Layer("vanish");
  private lastPointed: number | null = null;

  constructor(workspace: Workspace, engine: Engine) {
    const catalogue = workspace.catalogue;
    this.names = new Names(engine, () => workspace.source);
    this.box = new CodeBox({
      label: "Program",
      engine,
      file: () => workspace.source,
      onEdit: (text) => {
        workspace.editSource({ text });
      },
      limit: { length: catalogue.about.max_source_bytes, words: catalogue.sizeLimit() },
      extensions: this.extensions(),
    });
    workspace.switched.listen(() => {
      this.light([]);
      this.markNextLine(null);
      this.box.load(workspace.id);
    });
    workspace.sourceChanged.listen(() => {
      this.box.check();
    });
    this.box.load(workspace.id);
    this.box.check();
  }

  /** Lights up pieces of the source, in place of those that were lit. */
  light(ranges: Range[]): void {
    const length = this.box.view.state.doc.length;
    const fitting = ranges.filter((range) => range.from < range.to && range.to <= length);
    const marks = joined(fitting).map((range) => LIT.range(range.from, range.to));
    this.box.apply(this.lights.set(marks));
  }

  scrollTo(offset: number): void {
    this.box.apply(EditorView.scrollIntoView(offset, { yMargin: 24 }));
  }

  /** Marks the line that the debugger stands on. Null takes the mark away. */
  markNextLine(place: Place | null): void {
    this.box.markLine(this.nextLine, "next-line", place);
  }

  get breakpoints(): number[] {
    return breakpointLines(this.box.view.state);
  }

  set breakpoints(lines: number[]) {
    showBreakpoints(this.box.view, lines);
  }

  private extensions(): Extension[] {
    return [
      breakpointGutter((line) => {
        this.breakpointToggled.send(line);
      }),
      this.names.extension(),
      this.lights.extension,
      this.nextLine.extension,
      EditorView.domEventObservers({
        // A finger does not hover. Its tap moves the cursor, which then points.
        pointermove: (event, view) => {
          if (event.pointerType !== "touch") {
            this.point(event.buttons === 0 ? characterUnder(event, view) : null);
          }
        },
        pointerleave: (event) => {
          if (event.pointerType !== "touch") {
            this.point(null);
          }
        },
      }),
      EditorView.updateListener.of((update) => {
        this.followCursor(update);
      }),
    ];
  }

  private followCursor(update: ViewUpdate): void {
    if (update.docChanged) {
      this.lastPointed = null;
    } else if (update.selectionSet) {
      const cursor = update.state.selection.main;
      this.lastPointed = cursor.empty ? characterBeside(cursor.head, update.view) : null;
      this.pointed.send(this.lastPointed);
    }
    if (update.docChanged || update.selectionSet) {
      this.cursorMoved.send();
    }
  }

  private point(offset: number | null): void {
    if (offset !== this.lastPointed) {
      this.lastPointed = offset;
      this.pointed.send(offset);
    }
  }
}

function characterUnder(event: MouseEvent, view: EditorView): number | null {
  const gap = view.posAtCoords(event);
  if (gap === null) {
    return null;
  }
  // The editor gives the nearest gap between two characters, however far off that is.
  for (const offset of [gap, gap - 1]) {
    const box = offset < 0 ? null : view.coordsForChar(offset);
    if (box !== null && box.left <= event.x && event.x <= box.right && isInk(offset, view)) {
      return offset;
    }
  }
  return null;
}

function characterBeside(cursor: number, view: EditorView): number | null {
  return [cursor, cursor - 1].find((offset) => isInk(offset, view)) ?? null;
}

/** White space would only stand for the whole block around it. */
function isInk(offset: number, view: EditorView): boolean {
  return offset >= 0 && view.state.sliceDoc(offset, offset + 1).trim() !== "";
}
