import { CODE_FIELD, element } from "../dom";
import type { Workspace } from "../programs/workspace";
import { Pane } from "../shell/pane";

/** Input that is prepared beforehand, and so can go into a link. */
export class InputPane extends Pane {
  private readonly field = element("textarea", {
    ...CODE_FIELD,
    className: "prepared-input",
    ariaLabel: "Prepared input",
    placeholder: "The program reads this first. When it needs more, the console asks.",
  });

  constructor(private readonly workspace: Workspace) {
    super("input", "Input");
    this.element.append(this.field);
    this.field.oninput = () => {
      workspace.editInput(this.field.value);
      this.markTab();
    };
    workspace.switched.listen(() => {
      this.load();
    });
    this.load();
  }

  private load(): void {
    this.field.value = this.workspace.program.input;
    this.markTab();
  }

  /** Otherwise a user may wonder where the program's input comes from. */
  private markTab(): void {
    this.tab.classList.toggle("has-content", this.field.value !== "");
  }
}
