import { div, element, span } from "../dom";
import { Signal } from "../signal";

/** One tab, and what it shows. */
export class Pane {
  readonly element = element("div", { className: "pane", role: "tabpanel", hidden: true });
  readonly tab = element("button", { className: "tab", role: "tab" });
  /** The pane has something to show, and wants to be the selected one. */
  readonly wantsAttention = new Signal();
  /** The pane has stopped being offered, and another must be selected. */
  readonly withdrawn = new Signal();
  readonly shown = new Signal();
  readonly concealed = new Signal();

  constructor(
    readonly id: string,
    title: string,
  ) {
    this.element.id = `${id}-pane`;
    this.tab.setAttribute("aria-controls", this.element.id);
    this.setTitle(title);
  }

  get isVisible(): boolean {
    return this.element.hidden === false;
  }

  setTitle(title: string): void {
    this.tab.replaceChildren(span("label", title));
    this.element.ariaLabel = title;
  }

  get isOffered(): boolean {
    return this.tab.hidden === false;
  }

  /** Takes the tab away, or brings it back. */
  setOffered(isOffered: boolean): void {
    this.tab.hidden = !isOffered;
    if (!isOffered && this.isVisible) {
      this.withdrawn.send();
    }
  }

  setVisible(isVisible: boolean): void {
    const wasVisible = this.isVisible;
    this.element.hidden = !isVisible;
    this.tab.ariaSelected = String(isVisible);
    this.tab.tabIndex = isVisible ? 0 : -1;
    if (isVisible && !wasVisible) {
      this.shown.send();
    } else if (!isVisible && wasVisible) {
      this.concealed.send();
    }
  }

  reveal(): void {
    this.wantsAttention.send();
  }
}

/** Words in the middle of a pane that has nothing else to show. */
export function placeholder(...children: (Node | string)[]): HTMLElement {
  return div("placeholder", [div("placeholder-content", children)]);
}
