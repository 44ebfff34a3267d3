import { div, element } from "../dom";
import type { SourceEditor } from "../editor/source-editor";
import type { Report } from "../engine/protocol";
import { Pane, placeholder } from "../shell/pane";
import { counted } from "../words";
import { reportView } from "./report-view";

/** The errors or warnings of the text as it is now. */
export class ProblemsPane extends Pane {
  /** For the editor's status line. */
  readonly summary = element("button", { className: "problem-summary" });
  private report: Report = { text: "", messages: [] };

  constructor(private readonly editor: SourceEditor) {
    super("problems", "Problems");
    this.summary.onclick = () => {
      this.reveal();
    };
    editor.box.checked.listen((report) => {
      this.report = report;
      this.summarise();
      this.draw();
    });
    this.shown.listen(() => {
      this.draw();
    });
  }

  private summarise(): void {
    const severity = this.report.messages[0]?.severity;
    let count = 0;
    for (const message of this.report.messages) {
      count += message.omitted ?? 1;
    }
    this.summary.textContent = severity === undefined ? "No problems" : counted(count, severity);
    this.summary.dataset["severity"] = severity ?? "none";
    this.tab.dataset["severity"] = severity ?? "none";
    this.tab.classList.toggle("has-content", count > 0);
  }

  private draw(): void {
    if (!this.isVisible) {
      return;
    }
    if (this.report.messages.length === 0) {
      this.element.replaceChildren(placeholder("No errors and no warnings."));
      return;
    }
    const view = reportView(this.report, (place) => {
      this.editor.box.goTo(place);
    });
    this.element.replaceChildren(div("transcript", [view]));
  }
}
