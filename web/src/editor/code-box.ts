// An editor whose colours and errors come from the library, after every keystroke.

import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, type StateEffect } from "@codemirror/state";
import * as cm from "@codemirror/view";
import type { Engine } from "../engine/engine";
import type { Colour, Message, Place, Report, SourceFile } from "../engine/protocol";
import { forEditor } from "../programs/program";
import { Refresher } from "../refresher";
import { describe, notify } from "../shell/notices";
import { Signal } from "../signal";
import { indentation } from "./indentation";
import { Layer } from "./layer";
import { Positions } from "./positions";

/** For a longer text, colours and the table of names would hold up the errors for too long. */
export const LONGEST_ANNOTATED_TEXT = 1_000_000;

export interface CodeBoxOptions {
  label: string;
  engine: Engine;
  /** The file that the box shows, as it is now. */
  file: () => SourceFile;
  onEdit: (text: string, update: cm.ViewUpdate) => void;
  /** A paste that would make the text longer than `length` is refused with `words`. */
  limit: { length: number; words: string };
  extensions: Extension[];
}

export class CodeBox {
  readonly view = new cm.EditorView();
  readonly checked = new Signal<Report>();

  private readonly colours = new Layer("move");
  private readonly trouble = new Layer("vanish");
  private readonly checker = new Refresher(() => this.checkNow());
  private readonly earlierStates = new Map<string, EditorState>();
  private loadedId: string | null = null;

  constructor(private readonly options: CodeBoxOptions) {}

  /** Shows the file of another program. One that was here before can still undo its edits. */
  load(id: string): void {
    if (this.loadedId !== null) {
      this.markTrouble(null);
      this.earlierStates.set(this.loadedId, this.view.state);
    }
    this.loadedId = id;
    const doc = this.options.file().text;
    const earlier = this.earlierStates.get(id);
    if (earlier?.doc.toString() === doc) {
      this.view.setState(earlier);
    } else {
      this.view.setState(EditorState.create({ doc, extensions: this.extensions() }));
    }
    this.apply(cm.EditorView.scrollIntoView(this.view.state.selection.main.head));
  }

  check(): void {
    this.checker.request();
  }

  positions(): Positions {
    return new Positions(this.view.state.doc);
  }

  apply(...effects: StateEffect<unknown>[]): void {
    this.view.dispatch({ effects });
  }

  /** Puts the cursor at a place. */
  goTo(place: Place): void {
    const range = this.positions().rangeOf(place);
    if (range !== null) {
      this.goToOffset(range.from);
    }
  }

  goToOffset(offset: number): void {
    this.view.dispatch({
      selection: { anchor: offset },
      scrollIntoView: true,
      userEvent: "select",
    });
    this.view.focus();
  }

  /** Marks the line of a fault or of a difference, until the next edit. Null takes the mark away. */
  markTrouble(place: Place | null): void {
    this.markLine(this.trouble, "trouble-line", place);
  }

  markLine(layer: Layer, className: string, place: Place | null): void {
    const range = this.positions().rangeOf(place);
    if (range === null) {
      this.apply(layer.set([]));
      return;
    }
    const line = this.view.state.doc.lineAt(range.from);
    const mark = cm.Decoration.line({ class: className }).range(line.from);
    this.apply(layer.set([mark]), cm.EditorView.scrollIntoView(line.from, { yMargin: 40 }));
  }

  private extensions(): Extension[] {
    // The page has a use of its own for this key.
    const editingKeys = defaultKeymap.filter((binding) => binding.key !== "Mod-Enter");
    return [
      this.options.extensions,
      cm.lineNumbers(),
      cm.highlightActiveLineGutter(),
      cm.highlightSpecialChars(),
      history(),
      indentation,
      cm.EditorView.clipboardInputFilter.of(forEditor),
      cm.keymap.of([...editingKeys, ...historyKeymap, ...searchKeymap, indentWithTab]),
      this.colours.extension,
      this.trouble.extension,
      cm.EditorView.contentAttributes.of({ "aria-label": this.options.label }),
      EditorState.transactionFilter.of((transaction) => {
        if (transaction.docChanged && transaction.newDoc.length > this.options.limit.length) {
          notify(`That would make the text larger than ${this.options.limit.words}.`);
          return [];
        }
        return transaction;
      }),
      cm.EditorView.updateListener.of((update) => {
        if (update.docChanged) {
          this.options.onEdit(update.state.doc.toString(), update);
        }
      }),
    ];
  }

  /** The errors come first, since the old colours are nearly right in the meantime. */
  private async checkNow(): Promise<void> {
    const engine = this.options.engine;
    const document = this.options.file();
    const text = this.view.state.doc;
    let report = await engine.ask("check", { document }).catch(reportOfFailure);
    // If the text has changed, another check is on its way.
    if (this.view.state.doc !== text) {
      return;
    }
    // A blank page has no mistakes yet.
    if (document.text === "") {
      report = { text: "", messages: [] };
    }
    this.showMessages(report.messages);
    this.checked.send(report);

    if (text.length > LONGEST_ANNOTATED_TEXT) {
      return;
    }
    // Whatever makes this fail has made the check fail too, and so has been reported.
    const colours = await engine.ask("colours", { document }).catch(() => []);
    if (this.view.state.doc === text) {
      this.showColours(colours);
    }
  }

  private showColours(colours: Colour[]): void {
    const marks = [];
    for (const colour of colours) {
      if (colour.from < colour.to) {
        const mark = cm.Decoration.mark({ class: `token-${colour.kind}` });
        marks.push(mark.range(colour.from, colour.to));
      }
    }
    this.apply(this.colours.set(marks));
  }

  private showMessages(messages: Message[]): void {
    const positions = this.positions();
    const diagnostics: Diagnostic[] = [];
    for (const message of messages) {
      const range = positions.rangeOf(message);
      if (range !== null) {
        const severity = message.severity === "note" ? "info" : message.severity;
        const words = message.hint ? `${message.message}\n${message.hint}` : message.message;
        diagnostics.push({ ...range, severity, message: words });
      }
    }
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }
}

function reportOfFailure(error: unknown): Report {
  const message = describe(error);
  return { text: `error: ${message}\n`, messages: [{ severity: "error", message }] };
}
