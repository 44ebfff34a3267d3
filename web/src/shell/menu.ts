// A button that opens a list under itself. The browser closes it on Escape or a click elsewhere.

import { div, element, span } from "../dom";
import { button, type ButtonFace } from "./buttons";
import { icon } from "./icons";
import { moveInList } from "./keys";

const MARGIN_PX = 8;

export class Menu {
  readonly element: HTMLElement;
  private readonly opener: HTMLButtonElement;
  private readonly list = element("div", { className: "menu", popover: "auto", role: "group" });

  /** `content` is called each time that the menu opens. */
  constructor(face: ButtonFace, content: () => HTMLElement[]) {
    this.opener = button(face, () => {
      this.list.replaceChildren(...content());
      // The browser shows the list after this handler, and before the next frame.
      requestAnimationFrame(() => {
        this.place();
      });
    });
    this.opener.append(icon("down"));
    this.opener.popoverTargetElement = this.list;
    this.list.ariaLabel = face.label;
    this.list.onkeydown = (event) => {
      this.moveFocus(event);
    };
    this.element = div("menu-holder", [this.opener, this.list]);
  }

  /** A choice that closes the menu. */
  item(label: string, detail: string, onChoose: () => void): HTMLButtonElement {
    const children = [span("menu-label", label), span("muted", detail)];
    const item = element("button", { className: "menu-item" }, children);
    item.onclick = () => {
      this.close();
      onChoose();
    };
    return item;
  }

  close(): void {
    this.list.hidePopover();
  }

  private place(): void {
    const anchor = this.opener.getBoundingClientRect();
    const top = anchor.bottom + MARGIN_PX / 2;
    this.list.style.top = `${top}px`;
    this.list.style.maxHeight = `${window.innerHeight - top - MARGIN_PX}px`;
    this.list.style.left = "0";
    const rightmost = window.innerWidth - this.list.offsetWidth - MARGIN_PX;
    this.list.style.left = `${Math.max(MARGIN_PX, Math.min(anchor.left, rightmost))}px`;
    this.choices()[0]?.focus();
  }

  private choices(): HTMLElement[] {
    return Array.from(this.list.querySelectorAll<HTMLElement>("button, input"));
  }

  private moveFocus(event: KeyboardEvent): void {
    const choices = this.choices();
    const current = choices.findIndex((choice) => choice === document.activeElement);
    const target = moveInList(event.key, current, choices.length);
    if (target !== null) {
      event.preventDefault();
      choices[target]?.focus();
    }
  }
}

export function menuGroup(title: string, items: HTMLElement[]): HTMLElement {
  const heading = div("menu-heading", [title]);
  return element("div", { className: "menu-group", role: "group", ariaLabel: title }, [
    heading,
    ...items,
  ]);
}
