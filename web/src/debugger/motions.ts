import type { IconName } from "../shell/icons";

/** A button that moves the program, and the debugger's command behind it. */
export interface Motion {
  label: string;
  purpose: string;
  icon: IconName;
  key: string;
  command: string;
  direction: "backwards" | "forwards";
}

export const CONTINUE: Motion = {
  label: "Continue",
  purpose: "on to the next breakpoint",
  icon: "continue",
  key: "F8",
  command: "continue",
  direction: "forwards",
};

export const INSTRUCTION: Motion = {
  label: "Instruction",
  purpose: "one instruction, as in a loop on one line",
  icon: "instruction",
  key: "Shift+F8",
  command: "stepi",
  direction: "forwards",
};

export const MOTIONS: Motion[] = [
  {
    label: "Rewind",
    purpose: "back to the previous breakpoint",
    icon: "rewind",
    key: "Shift+F7",
    command: "reverse-continue",
    direction: "backwards",
  },
  {
    label: "Back",
    purpose: "one line backwards",
    icon: "back",
    key: "F7",
    command: "back",
    direction: "backwards",
  },
  {
    label: "Step",
    purpose: "one line, into calls",
    icon: "into",
    key: "F11",
    command: "step",
    direction: "forwards",
  },
  {
    label: "Next",
    purpose: "one line, over calls",
    icon: "over",
    key: "F10",
    command: "next",
    direction: "forwards",
  },
  {
    label: "Finish",
    purpose: "until this call returns",
    icon: "out",
    key: "Shift+F11",
    command: "finish",
    direction: "forwards",
  },
  INSTRUCTION,
  CONTINUE,
];
