// The frame around the editor: the program's name and language above it, and a status line below.

import { CODE_FIELD, div, element, option, span } from "../dom";
import { withExtension } from "../programs/files";
import { LINE_ENDS, LONGEST_NAME } from "../programs/program";
import type { Workspace } from "../programs/workspace";
import { Refresher } from "../refresher";
import type { ProblemsPane } from "../run/problems-pane";
import { checkbox } from "../shell/buttons";
import { Menu } from "../shell/menu";
import type { SourceEditor } from "./source-editor";

export class SourcePanel {
  readonly element: HTMLElement;

  private readonly name = element("input", {
    ...CODE_FIELD,
    className: "file-name",
    ariaLabel: "File name",
    maxLength: LONGEST_NAME,
  });
  private readonly language = element("select", { ariaLabel: "Language" });
  private readonly extensions = new Menu({ label: "Extensions" }, () => this.extensionChoices());
  private readonly encoding = element("select", { className: "quiet", ariaLabel: "Encoding" });
  private readonly lineEnd = element("select", { className: "quiet", ariaLabel: "Line ends" });
  private readonly cursor = span("cursor-place");
  private readonly nameAtCursor = span("name-at-cursor");
  private readonly nameFinder = new Refresher(() => this.showNameAtCursor());

  constructor(
    private readonly workspace: Workspace,
    private readonly editor: SourceEditor,
    problems: ProblemsPane,
  ) {
    const status = [problems.summary, this.cursor, this.nameAtCursor, this.encoding, this.lineEnd];
    this.element = element("section", { className: "panel source", ariaLabel: "Source" }, [
      div("bar", [this.name, this.extensions.element, this.language]),
      editor.box.view.dom,
      div("status-line", status),
    ]);
    this.offerChoices();
    workspace.sourceChanged.listen(() => {
      this.showChoices();
    });
    workspace.switched.listen(() => {
      this.showCursor();
    });
    editor.cursorMoved.listen(() => {
      this.showCursor();
    });
    this.showChoices();
    this.showCursor();
  }

  private offerChoices(): void {
    const about = this.workspace.catalogue.about;
    this.language.append(...about.languages.map((each) => option(each.name, each.title)));
    this.encoding.append(...about.encodings.map((each) => option(each, each)));
    this.lineEnd.append(...LINE_ENDS.map((each) => option(each.text, each.title)));
    this.name.oninput = () => {
      if (this.name.value.trim() !== "") {
        this.workspace.editSource({ name: this.name.value });
      }
    };
    this.name.onblur = () => {
      this.showChoices();
    };
    this.language.onchange = () => {
      this.changeLanguage(this.language.value);
    };
    this.encoding.onchange = () => {
      this.workspace.editSource({ encoding: this.encoding.value });
    };
    this.lineEnd.onchange = () => {
      this.workspace.editSource({ line_end: this.lineEnd.value });
    };
  }

  /** The command line goes by a file's extension, so the name follows the language. */
  private changeLanguage(language: string): void {
    const fileExtension = this.workspace.catalogue.language(language).file_extension;
    const name = withExtension(this.workspace.source.name, fileExtension);
    this.workspace.editSource({ language, name, extensions: [] });
  }

  private showChoices(): void {
    const source = this.workspace.source;
    this.name.value = source.name;
    this.language.value = source.language;
    this.encoding.value = source.encoding;
    this.lineEnd.value = source.line_end;
    this.extensions.element.hidden = this.offeredExtensions().length === 0;
    document.title = `${source.name} – tacvm playground`;
  }

  private offeredExtensions(): string[] {
    return this.workspace.catalogue.language(this.workspace.source.language).extensions;
  }

  private extensionChoices(): HTMLElement[] {
    return this.offeredExtensions().map((name) => {
      const isOn = this.workspace.source.extensions.includes(name);
      return checkbox(name.toUpperCase(), isOn, (isNowOn) => {
        const others = this.workspace.source.extensions.filter((other) => other !== name);
        this.workspace.editSource({ extensions: isNowOn ? [...others, name] : others });
      });
    });
  }

  private showCursor(): void {
    const state = this.editor.box.view.state;
    const offset = state.selection.main.head;
    const line = state.doc.lineAt(offset);
    this.cursor.textContent = `${line.number}:${offset - line.from + 1}`;
    this.nameAtCursor.textContent = "";
    this.nameFinder.request();
  }

  /** What hovering shows, for those who have no mouse. */
  private async showNameAtCursor(): Promise<void> {
    // While the user types, the engine's time is better spent on errors.
    const PAUSE_MS = 200;
    const view = this.editor.box.view;
    const state = view.state;
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    if (view.state.doc !== state.doc) {
      return;
    }
    const mention = await this.editor.names.at(view, view.state.selection.main.head);
    this.nameAtCursor.textContent = mention?.description ?? "";
  }
}
