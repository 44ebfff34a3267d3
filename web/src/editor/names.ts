// A name's type on hover, and the way to its definition. Both come from the view of symbols.

import type { Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";
import { div, element, span } from "../dom";
import type { Engine } from "../engine/engine";
import type { SourceFile } from "../engine/protocol";
import type { SymbolRow } from "../stages/views";
import { LONGEST_ANNOTATED_TEXT } from "./code-box";
import { Positions, type Range } from "./positions";

/** One place where the text names a symbol. */
export interface Mention {
  range: Range;
  /** Such as "values: int list", or a function's heading. */
  description: string;
  symbol: SymbolRow;
  definition: Range;
}

export class Names {
  private table: { file: SourceFile; mentions: Promise<Mention[]> } | null = null;

  constructor(
    private readonly engine: Engine,
    private readonly file: () => SourceFile,
  ) {}

  extension(): Extension {
    const goToDefinitionAtCursor = (view: EditorView): boolean => {
      void this.goToDefinition(view, view.state.selection.main.head);
      return true;
    };
    return [
      hoverTooltip((view, offset) => this.tooltipAt(view, offset), { hideOnChange: true }),
      keymap.of([{ key: "F12", run: goToDefinitionAtCursor }]),
      EditorView.domEventHandlers({
        mousedown: (event, view) => {
          const offset = view.posAtCoords(event);
          if (offset === null || !(event.ctrlKey || event.metaKey)) {
            return false;
          }
          void this.goToDefinition(view, offset);
          return true;
        },
      }),
    ];
  }

  /** Null if there is no name, or if the text has changed in the meantime. */
  async at(view: EditorView, offset: number): Promise<Mention | null> {
    const file = this.file();
    if (this.table?.file !== file) {
      this.table = { file, mentions: this.findMentions(file, new Positions(view.state.doc)) };
    }
    const mentions = await this.table.mentions;
    if (this.file() !== file) {
      return null;
    }
    return mentions.find(({ range }) => range.from <= offset && offset <= range.to) ?? null;
  }

  private async findMentions(document: SourceFile, positions: Positions): Promise<Mention[]> {
    if (document.text.length > LONGEST_ANNOTATED_TEXT) {
      return [];
    }
    const request = { document, view: "symbols", format: "json", optimise: false };
    // The check of the same text fails too, and tells the user.
    const reply = await this.engine.ask("view", request).catch(() => null);
    const symbols = JSON.parse(reply?.text ?? "[]") as SymbolRow[];
    const mentions = [];
    for (const symbol of symbols) {
      const definition = positions.rangeOf(symbol.extent);
      // A main body has a name that the text does not spell.
      if (definition === null || !document.text.startsWith(symbol.name, definition.from)) {
        continue;
      }
      const description = symbol.signature ?? `${symbol.name}: ${symbol.type}`;
      for (const range of [definition, ...positions.rangesOf(symbol.uses)]) {
        mentions.push({ range, description, symbol, definition });
      }
    }
    return mentions;
  }

  private async goToDefinition(view: EditorView, offset: number): Promise<void> {
    const mention = await this.at(view, offset);
    if (mention !== null) {
      const selection = { anchor: mention.definition.from, head: mention.definition.to };
      view.dispatch({ selection, scrollIntoView: true, userEvent: "select" });
      view.focus();
    }
  }

  private async tooltipAt(view: EditorView, offset: number): Promise<Tooltip | null> {
    const mention = await this.at(view, offset);
    if (mention === null) {
      return null;
    }
    const link = element("button", { className: "link" }, [`line ${mention.symbol.line}`]);
    link.title = "Go to the definition (F12, or Ctrl+click)";
    link.onclick = () => void this.goToDefinition(view, offset);
    const dom = div("name-tooltip", [
      element("code", {}, [mention.description]),
      element("div", {}, [span("muted", `${mention.symbol.kind}, defined on `), link]),
    ]);
    return { pos: mention.range.from, end: mention.range.to, above: true, create: () => ({ dom }) };
  }
}
