// What every drawing of a stage has in common: the mouse and the arrow keys point at its pieces.

import { element } from "../dom";
import { moveInList } from "../shell/keys";
import type { Links } from "./links";

let lastNumber = 0;

export class PieceList {
  readonly element = element("div", { className: "pieces", role: "listbox", tabIndex: 0 });
  private readonly idPrefix: string;
  private count = 0;
  /** The piece that the keyboard is on, or -1. */
  private current = -1;
  private lit = new Set<number>();
  private hovered: number | null = null;

  /** `reveal` must bring a piece's element into view, and make it first if need be. */
  constructor(
    label: string,
    private readonly links: Links,
    private readonly reveal: (index: number) => void,
  ) {
    lastNumber += 1;
    this.idPrefix = `piece-${lastNumber}-`;
    this.element.ariaLabel = label;
    this.followMouse();
    this.element.onkeydown = (event) => {
      this.followKey(event);
    };
    links.lit.listen(({ pieces, reveals }) => {
      this.lit = new Set(pieces);
      if (reveals && pieces[0] !== undefined) {
        this.current = pieces[0];
        reveal(pieces[0]);
      }
      this.paint();
    });
  }

  reset(count: number): void {
    this.count = count;
    this.current = -1;
    this.lit.clear();
    this.hovered = null;
  }

  /** Makes an element stand for a piece. */
  adopt(item: HTMLElement, index: number): void {
    item.id = this.idPrefix + String(index);
    item.role = "option";
    item.ariaPosInSet = String(index + 1);
    item.ariaSetSize = String(this.count);
    item.dataset["piece"] = String(index);
    this.paintItem(item, index);
  }

  itemOf(index: number): HTMLElement | null {
    return document.getElementById(this.idPrefix + String(index));
  }

  private followMouse(): void {
    this.element.onpointermove = (event) => {
      if (event.pointerType !== "touch") {
        this.hover(indexOf(event.target));
      }
    };
    this.element.onpointerleave = () => {
      this.hover(null);
    };
    this.element.onclick = (event) => {
      this.current = indexOf(event.target) ?? this.current;
      this.links.pointAtPiece(indexOf(event.target));
    };
    this.element.ondblclick = (event) => {
      this.links.goTo(indexOf(event.target) ?? -1);
    };
  }

  private hover(index: number | null): void {
    if (index !== this.hovered) {
      this.hovered = index;
      this.links.pointAtPiece(index);
    }
  }

  private followKey(event: KeyboardEvent): void {
    const target = moveInList(event.key, this.current, this.count);
    if (target !== null) {
      event.preventDefault();
      this.current = target;
      this.reveal(target);
      this.element.setAttribute("aria-activedescendant", this.idPrefix + String(target));
      this.links.pointAtPiece(target);
    } else if (event.key === "Enter" && !event.ctrlKey && !event.metaKey) {
      // Otherwise the editor, which now gets the focus, would take the key for a new line.
      event.preventDefault();
      this.links.goTo(this.current);
    } else if (event.key === "Tab") {
      this.links.pointAtPiece(null);
    }
  }

  private paint(): void {
    for (const item of this.element.querySelectorAll<HTMLElement>("[data-piece]")) {
      this.paintItem(item, Number(item.dataset["piece"]));
    }
  }

  private paintItem(item: HTMLElement, index: number): void {
    item.classList.toggle("lit", this.lit.has(index));
    item.ariaSelected = String(index === this.current);
  }
}

function indexOf(target: EventTarget | null): number | null {
  const item = target instanceof Element ? target.closest<HTMLElement>("[data-piece]") : null;
  return item === null ? null : Number(item.dataset["piece"]);
}
