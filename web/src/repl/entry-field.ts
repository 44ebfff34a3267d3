import { CODE_FIELD, element, span } from "../dom";
import { History } from "./history";

/** The field in which an entry is typed. It grows with the entry's lines. */
export class EntryField {
  readonly element: HTMLElement;
  private readonly history = new History();
  private readonly field = element("textarea", { ...CODE_FIELD, ariaLabel: "Entry", rows: 1 });

  /** `onEnter` is called for the Enter key. With Shift, that key only starts a new line. */
  constructor(onEnter: () => void) {
    this.element = element("label", { className: "prompt-line" }, [span("muted", ">"), this.field]);
    this.field.oninput = () => {
      this.fit();
    };
    this.field.onkeydown = (event) => {
      const hasModifier = event.shiftKey || event.ctrlKey || event.metaKey || event.altKey;
      if (hasModifier || event.isComposing) {
        return;
      }
      if (event.key === "Enter") {
        event.preventDefault();
        onEnter();
      } else {
        this.browse(event);
      }
    };
  }

  get text(): string {
    return this.field.value;
  }

  /** Clears the field of an entry that has been taken, but not of what was typed since. */
  take(entry: string): void {
    this.history.add(entry.trimEnd());
    this.setText(this.text.startsWith(entry) ? this.text.slice(entry.length) : "");
  }

  /** Starts a new line after an entry that is not yet whole. */
  extend(entry: string): void {
    if (this.text.startsWith(entry)) {
      this.setText(`${entry}\n${this.text.slice(entry.length)}`);
    }
  }

  focus(): void {
    this.field.focus();
  }

  /** The arrow keys leave an entry only at its first or last line. */
  private browse(event: KeyboardEvent): void {
    const cursor = this.field.selectionStart;
    let recalled = null;
    if (event.key === "ArrowUp" && !this.text.slice(0, cursor).includes("\n")) {
      recalled = this.history.move(-1, this.text);
    } else if (event.key === "ArrowDown" && !this.text.slice(cursor).includes("\n")) {
      recalled = this.history.move(1, this.text);
    }
    if (recalled !== null) {
      event.preventDefault();
      this.setText(recalled);
    }
  }

  private setText(text: string): void {
    this.field.value = text;
    this.fit();
  }

  private fit(): void {
    const MOST_ROWS = 10;
    this.field.rows = Math.min(this.text.split("\n").length, MOST_ROWS);
  }
}
