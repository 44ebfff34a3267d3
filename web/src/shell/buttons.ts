import { element, span } from "../dom";
import { icon, type IconName } from "./icons";

export interface ButtonFace {
  label: string;
  icon?: IconName;
  /** An "icon" button hides its label, and a "collapsing" one does where room is short. */
  look?: "primary" | "icon" | "collapsing";
  /** More words for the tooltip, such as a key. */
  hint?: string;
}

export function button(face: ButtonFace, onClick: (event: MouseEvent) => void): HTMLButtonElement {
  const made = element("button", { type: "button", onclick: onClick });
  setFace(made, face);
  return made;
}

export function setFace(target: HTMLButtonElement, face: ButtonFace): void {
  target.className = `button ${face.look ?? "plain"}-look`;
  target.ariaLabel = face.label;
  target.title = face.hint === undefined ? face.label : `${face.label}: ${face.hint}`;
  target.replaceChildren(span("label", face.label));
  if (face.icon !== undefined) {
    target.prepend(icon(face.icon));
  }
}

/** A button that is truly `disabled` loses the focus, and a keyboard's user their place. */
export function setEnabled(target: HTMLButtonElement, isEnabled: boolean): void {
  target.ariaDisabled = String(!isEnabled);
}

export function checkbox(
  label: string,
  isOn: boolean,
  onChange: (isOn: boolean) => void,
): HTMLLabelElement {
  const box = element("input", { type: "checkbox", checked: isOn });
  box.onchange = () => {
    onChange(box.checked);
  };
  return element("label", { className: "checkbox" }, [box, label]);
}
