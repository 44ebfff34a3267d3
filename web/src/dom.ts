// Makes elements. A string child always becomes a text node, so no text can turn into markup.

type Child = Node | string;
type Properties<Element> = Partial<Omit<Element, "innerHTML" | "outerHTML" | "style">>;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<HTMLElementTagNameMap[Tag]> = {},
  children: Child[] = [],
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  for (const child of children) {
    made.append(child);
  }
  return made;
}

export function div(className: string, children: Child[] = []): HTMLDivElement {
  return element("div", { className }, children);
}

export function span(className: string, text = ""): HTMLSpanElement {
  return element("span", { className }, [text]);
}

export function option(value: string, label: string): HTMLOptionElement {
  return element("option", { value }, [label]);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
): SVGElementTagNameMap[Tag] {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    made.setAttribute(name, value);
  }
  return made;
}

/** For fields that hold code, which a phone must not correct. */
export const CODE_FIELD = {
  spellcheck: false,
  autocapitalize: "off",
  autocomplete: "off",
} as const;
