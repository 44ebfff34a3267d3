// Runs the program beside the code that the user's own compiler made of it, as `tacvm diff` does.

import { keymap, placeholder as editorPlaceholder, type ViewUpdate } from "@codemirror/view";
import { div, element, span } from "../dom";
import { CodeBox } from "../editor/code-box";
import type { SourceEditor } from "../editor/source-editor";
import { Abandoned, Engine } from "../engine/engine";
import type { Comparison, Place, SourceFile } from "../engine/protocol";
import { chooseFile, type Files } from "../programs/files";
import { launchOf, newProgram, USUAL_ENCODING } from "../programs/program";
import type { Workspace } from "../programs/workspace";
import { reportView } from "../run/report-view";
import { button, setFace, type ButtonFace } from "../shell/buttons";
import { describe } from "../shell/notices";
import { Pane } from "../shell/pane";

/** Each side gets a few seconds. After that, the report says where it was. */
const MOST_STEPS = 500_000_000;
/** The output of the source is kept, and an endless one must not take all memory. */
const MOST_MEMORY = 256 << 20;

const COMPARE: ButtonFace = { label: "Compare", icon: "run", look: "primary" };
const STOP: ButtonFace = { label: "Stop comparing", icon: "stop", look: "primary" };

export class ComparePane extends Pane {
  private readonly box: CodeBox;
  private readonly caption = span("caption");
  private readonly finding = element("div", { className: "transcript finding", role: "status" });
  private readonly compareButton = button(COMPARE, () => void this.compareOrStop());
  /** The engine that is comparing, if one is. */
  private engine: Engine | null = null;

  constructor(
    private readonly workspace: Workspace,
    private readonly editor: SourceEditor,
    private readonly files: Files,
  ) {
    super("compare", "Compare");
    this.box = this.createBox();
    const open = button({ label: "Open…", hint: "your compiler's output" }, () => void this.open());
    this.element.append(
      div("bar", [div("controls", [this.caption]), open, this.compareButton]),
      this.box.view.dom,
      this.finding,
    );
    workspace.switched.listen(() => {
      this.box.load(workspace.id);
    });
    workspace.sourceChanged.listen(() => {
      this.forgetFinding();
    });
    workspace.inputEdited.listen(() => {
      this.forgetFinding();
    });
    this.shown.listen(() => {
      this.box.check();
    });
    this.box.load(workspace.id);
    this.forgetFinding();
  }

  stop(): void {
    this.engine?.abandon();
  }

  private createBox(): CodeBox {
    const catalogue = this.workspace.catalogue;
    const invitation =
      "Paste what your compiler made of this program. " +
      "Both then run on the text of the Input tab, and you see where their outputs part.";
    const compare = (): boolean => {
      void this.compareOrStop();
      return true;
    };
    return new CodeBox({
      label: "Your compiler's output",
      engine: new Engine(),
      file: () => this.code(),
      onEdit: (text, update) => {
        // The encoding of a file that was opened here does not outlive that file's text.
        const earlier = this.workspace.program.compared.encoding;
        const encoding = replacesAll(update) ? USUAL_ENCODING : earlier;
        this.workspace.edit({ compared: { text, encoding } });
        this.forgetFinding();
      },
      limit: { length: catalogue.about.max_source_bytes, words: catalogue.sizeLimit() },
      extensions: [editorPlaceholder(invitation), keymap.of([{ key: "Mod-Enter", run: compare }])],
    });
  }

  /** The pasted code, under a name that the source cannot share. */
  private code(): SourceFile {
    const { source, compared } = this.workspace.program;
    const target = this.workspace.catalogue.targetOf(source.language);
    const usualName = `yours.${target.file_extension}`;
    const name = usualName === source.name ? `also-${usualName}` : usualName;
    return { ...newProgram(name, compared.text, target.name).source, encoding: compared.encoding };
  }

  private forgetFinding(): void {
    const title = this.workspace.catalogue.targetOf(this.workspace.source.language).title;
    this.caption.textContent = `Your compiler's ${title}`;
    this.stop();
    if (this.finding.hasChildNodes()) {
      this.finding.replaceChildren();
      this.clearMarks();
    }
    if (this.isVisible) {
      this.box.check();
    }
  }

  private async open(): Promise<void> {
    const file = await chooseFile();
    if (file === null) {
      return;
    }
    const { text, encoding } = await this.files.read(file);
    // As an edit, it can be undone.
    const view = this.box.view;
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
    this.workspace.edit({ compared: { text, encoding } });
    this.box.check();
  }

  private async compareOrStop(): Promise<void> {
    if (this.engine !== null) {
      this.stop();
      return;
    }
    const code = this.code();
    if (code.text.trim() === "") {
      this.finding.replaceChildren(span("remark", "Paste your compiler's output above first."));
      return;
    }
    const launch = launchOf(this.workspace.program);
    launch.max_steps = MOST_STEPS;
    launch.max_memory = MOST_MEMORY;
    this.engine = new Engine();
    setFace(this.compareButton, STOP);
    this.finding.replaceChildren(span("remark", "Comparing…"));
    try {
      this.show(await this.engine.ask("compare", { launch, code }));
    } catch (error) {
      const words = error instanceof Abandoned ? "Stopped." : `error: ${describe(error)}`;
      this.finding.replaceChildren(span("remark", words));
    }
    this.engine.abandon();
    this.engine = null;
    setFace(this.compareButton, COMPARE);
  }

  private show(comparison: Comparison): void {
    const [headline = "", ...details] = comparison.summary.trimEnd().split("\n");
    if (!comparison.agrees && comparison.agrees_but_for_blanks) {
      details.push("  They differ only in blanks.");
    }
    const verdict = div(`verdict ${comparison.agrees ? "success" : "failure"}`, [headline]);
    this.finding.replaceChildren(verdict, div("output", [details.join("\n")]));
    for (const report of [...comparison.places, ...comparison.warnings]) {
      const view = reportView(report, (place) => {
        this.boxOf(place).goTo(place);
      });
      this.finding.append(view);
    }
    this.clearMarks();
    for (const report of comparison.places) {
      const place = report.messages[0];
      if (place !== undefined) {
        this.boxOf(place).markTrouble(place);
      }
    }
  }

  private clearMarks(): void {
    this.box.markTrouble(null);
    this.editor.box.markTrouble(null);
  }

  private boxOf(place: Place): CodeBox {
    return place.file === this.workspace.source.name ? this.editor.box : this.box;
  }
}

function replacesAll(update: ViewUpdate): boolean {
  let keptLength = 0;
  update.changes.iterGaps((_before, _after, length) => {
    keptLength += length;
  });
  return keptLength === 0;
}
