// The pane of one stage. While it is in view, it asks the library anew after each edit.

import { div, span } from "../dom";
import type { SourceEditor } from "../editor/source-editor";
import type { Engine } from "../engine/engine";
import type { Report, ViewRequest } from "../engine/protocol";
import { download, withExtension } from "../programs/files";
import type { Workspace } from "../programs/workspace";
import { Refresher } from "../refresher";
import { reportView } from "../run/report-view";
import { button, checkbox } from "../shell/buttons";
import { describe, notify } from "../shell/notices";
import { Pane, placeholder } from "../shell/pane";
import type { Drawing } from "./drawing";

/** The views of a longer text take seconds, and hundreds of megabytes. */
const LONGEST_TEXT = 300_000;
/** Drawing waits for a pause in the typing, so that it never delays the errors. */
const PAUSE_MS = 150;

export interface Stage {
  /** The name of the library's view. */
  view: string;
  title: string;
  /** A few words on what it shows, for a stage that has no controls of its own. */
  caption?: string;
  drawing: Drawing;
  /** Whether the user can choose between optimised and plain code. */
  offersPlainCode?: boolean;
  /** How it is saved as a file. */
  file: () => { format: string; extension: string };
}

export interface StageContext {
  workspace: Workspace;
  editor: SourceEditor;
  engine: Engine;
}

export class StagePane extends Pane {
  private readonly content = div("stage-content");
  private readonly controls: HTMLElement;
  private readonly refresher = new Refresher(() => this.refresh());
  private pauseTimer: number | undefined;
  private isStale = true;
  private optimises = true;

  constructor(
    private readonly stage: Stage,
    private readonly context: StageContext,
  ) {
    super(stage.view, stage.title);
    this.controls = div("controls", stage.drawing.controls);
    if (stage.caption !== undefined) {
      this.controls.append(span("caption", stage.caption));
    }
    this.element.append(this.createBar(), this.content);
    this.element.ariaBusy = "true";

    context.workspace.sourceChanged.listen(() => {
      this.markStale();
    });
    context.editor.pointed.listen((offset) => {
      if (this.isVisible && !this.isStale) {
        stage.drawing.links.pointAtSource(offset);
      }
    });
    this.shown.listen(() => {
      this.refresher.request();
    });
    this.concealed.listen(() => {
      stage.drawing.links.pointAtPiece(null);
    });
  }

  private createBar(): HTMLElement {
    const bar = div("bar", [this.controls]);
    if (this.stage.offersPlainCode) {
      const choice = checkbox("Optimised", this.optimises, (isOn) => {
        this.optimises = isOn;
        this.markStale();
      });
      bar.append(choice);
    }
    const face = { label: "Save this stage", icon: "download", look: "icon" } as const;
    bar.append(button(face, () => void this.save()));
    return bar;
  }

  private markStale(): void {
    this.isStale = true;
    this.stage.drawing.links.setPieces([]);
    this.element.ariaBusy = "true";
    clearTimeout(this.pauseTimer);
    this.pauseTimer = window.setTimeout(() => {
      this.refresher.request();
    }, PAUSE_MS);
  }

  private request(format: string): ViewRequest {
    const document = this.context.workspace.source;
    return { document, view: this.stage.view, format, optimise: this.optimises };
  }

  private async refresh(): Promise<void> {
    if (!this.isVisible || !this.isStale) {
      return;
    }
    const request = this.request("json");
    if (request.document.text.trim() === "") {
      this.showInstead(placeholder("Write a program, or choose an example."));
      return;
    }
    if (request.document.text.length > LONGEST_TEXT) {
      this.showInstead(placeholder("This program is too long to show here. You can still run it."));
      return;
    }
    try {
      const reply = await this.context.engine.ask("view", request);
      if (this.isWanted(request)) {
        this.show(reply.text, reply.report);
      }
    } catch (error) {
      if (this.isWanted(request)) {
        this.showInstead(placeholder(`This stage cannot be shown: ${describe(error)}.`));
      }
    }
  }

  /** If not, the next edit or the next look at the pane asks again. */
  private isWanted(request: ViewRequest): boolean {
    const isCurrent = request.document === this.context.workspace.source;
    return this.isVisible && isCurrent && request.optimise === this.optimises;
  }

  private show(json: string | null, report: Report): void {
    const { editor } = this.context;
    if (json === null) {
      const errors = reportView(report, (place) => {
        editor.box.goTo(place);
      });
      const remark = div("remark", ["The compiler does not get as far as this stage."]);
      this.showInstead(div("transcript", [remark, errors]));
      return;
    }
    // A drawing measures itself, so it must be in the page first.
    const drawing = this.stage.drawing;
    if (this.content.firstChild !== drawing.element) {
      this.content.replaceChildren(drawing.element);
    }
    const words = drawing.draw(JSON.parse(json), editor.box.positions());
    if (words !== null) {
      this.showInstead(placeholder(words));
      return;
    }
    this.controls.inert = false;
    this.markFresh();
  }

  private showInstead(words: HTMLElement): void {
    this.stage.drawing.links.setPieces([]);
    this.content.replaceChildren(words);
    this.controls.inert = true;
    this.markFresh();
  }

  private markFresh(): void {
    this.isStale = false;
    this.element.ariaBusy = "false";
  }

  private async save(): Promise<void> {
    const file = this.stage.file();
    const request = this.request(file.format);
    const reply = await this.context.engine.ask("view", request);
    if (reply.text === null) {
      notify("There is nothing to save, since the compiler does not get as far as this stage.");
    } else {
      download(withExtension(request.document.name, file.extension), reply.text);
    }
  }
}
