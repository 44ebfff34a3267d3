import { MOTIONS } from "../debugger/motions";
import { element } from "../dom";
import { showDialog } from "./dialog";

const INTRODUCTION = [
  "tacvm compiles and runs the small languages of compilers courses, here in your browser. " +
    "Nothing that you type leaves this computer.",
  "The tabs from Tokens onwards are the stages of the compiler. Point at a piece of one, and the " +
    "same piece lights up in the source. It works the other way round too.",
];

const KEYS = [
  { key: "Ctrl+Enter", purpose: "Run" },
  { key: "Ctrl+.", purpose: "Stop" },
  { key: "Ctrl+D", purpose: "End the input, in the console" },
  { key: "Ctrl+O, Ctrl+S", purpose: "Open a file, save it" },
  { key: "Ctrl+F", purpose: "Find and replace" },
  { key: "F12, Ctrl+click", purpose: "Go to a name's definition" },
  { key: "Esc, then Tab", purpose: "Leave the editor" },
  { key: "↑ ↓, Enter", purpose: "Walk through a stage, go to the source" },
  { key: "Ctrl+Shift+Enter", purpose: "Debug" },
  { key: "F9", purpose: "Set or clear a breakpoint" },
  ...MOTIONS.map((motion) => ({ key: motion.key, purpose: `${motion.label}: ${motion.purpose}` })),
];

export function showHelp(): void {
  const keys = element("dl", { className: "keys" });
  for (const { key, purpose } of KEYS) {
    keys.append(element("dt", {}, [element("kbd", {}, [key])]), element("dd", {}, [purpose]));
  }
  const paragraphs = INTRODUCTION.map((text) => element("p", {}, [text]));
  showDialog({ title: "Help", content: [...paragraphs, keys], actions: [] });
}
