// The console that a run and the debugger share. Only one of them has it at a time.

import type { SourceEditor } from "../editor/source-editor";
import { Pane } from "../shell/pane";
import { Signal } from "../signal";
import { InputLine } from "./input-line";
import { Transcript } from "./transcript";

export class ConsolePane extends Pane {
  readonly transcript: Transcript;
  readonly inputLine: InputLine;
  /** Whoever was using the console must give up. */
  readonly claimed = new Signal();

  constructor(editor: SourceEditor) {
    super("console", "Console");
    this.transcript = new Transcript("Output", (place) => {
      editor.box.goTo(place);
    });
    this.inputLine = new InputLine(this.transcript.element);
    this.transcript.element.dataset["placeholder"] = "Press Run, or Ctrl+Enter.";
    this.element.append(this.transcript.element, this.inputLine.element);
  }

  /** Ends whatever is running, and starts with a clean console. */
  claim(): void {
    this.claimed.send();
    this.inputLine.close();
    this.transcript.clear();
  }
}
