import { CODE_FIELD, element, span } from "../dom";
import type { Job } from "../engine/job";
import { button } from "../shell/buttons";

/** The line on which the user answers a program that waits for input. */
export class InputLine {
  readonly element = element("form", { className: "prompt-line waiting", hidden: true });
  private readonly field = element("input", {
    ...CODE_FIELD,
    ariaLabel: "Input for the program",
    placeholder: "Type here, and press Enter",
  });
  private job: Job | null = null;

  /** What is typed at `transcript` goes to this line too, while it is open. */
  constructor(transcript: HTMLElement) {
    const end = button({ label: "End input", hint: "Ctrl+D" }, () => {
      this.endInput();
    });
    this.element.append(span("prompt", "Input"), this.field, end);
    transcript.addEventListener("keydown", (event) => {
      const isCharacter = event.key.length === 1 && !event.ctrlKey && !event.metaKey;
      if (isCharacter && event.target === transcript) {
        this.field.focus();
      }
    });
    transcript.addEventListener("click", (event) => {
      const hasSelected = getSelection()?.isCollapsed === false;
      if (!hasSelected && !(event.target instanceof HTMLButtonElement)) {
        this.field.focus();
      }
    });
    this.element.onsubmit = (event) => {
      event.preventDefault();
      this.job?.type(this.field.value + "\n");
      this.field.value = "";
    };
    this.field.onkeydown = (event) => {
      if (event.ctrlKey && event.key === "d") {
        event.preventDefault();
        this.endInput();
      }
    };
    // A field of one line would join the lines of a paste.
    this.field.onpaste = (event) => {
      const lines = (event.clipboardData?.getData("text") ?? "").split(/\r\n?|\n/);
      if (lines.length > 1) {
        event.preventDefault();
        const unfinished = lines.pop() ?? "";
        this.job?.type(this.field.value + lines.join("\n") + "\n");
        this.field.value = unfinished;
      }
    };
  }

  /** The line then stays until `close`, so that the user can type ahead. */
  open(job: Job): void {
    this.job = job;
    this.element.hidden = false;
    this.field.focus();
  }

  /** Returns whether it had the focus, which the caller should then put elsewhere. */
  close(): boolean {
    const hadFocus = this.element.contains(document.activeElement);
    this.job = null;
    this.element.hidden = true;
    this.field.value = "";
    return hadFocus;
  }

  private endInput(): void {
    this.job?.type(this.field.value);
    this.field.value = "";
    this.job?.endInput();
  }
}
