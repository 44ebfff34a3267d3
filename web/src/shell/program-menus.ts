// The two menus that choose a program: the examples, and the user's own.

import { div } from "../dom";
import { EXAMPLES, programOf } from "../programs/examples";
import { newProgram } from "../programs/program";
import type { Entry } from "../programs/shelf";
import type { Workspace } from "../programs/workspace";
import { counted } from "../words";
import type { Actions } from "./actions";
import { button } from "./buttons";
import { Menu, menuGroup } from "./menu";
import { notify } from "./notices";

export function examplesMenu(workspace: Workspace): HTMLElement {
  const menu: Menu = new Menu({ label: "Examples" }, () => {
    const groups = [];
    for (const [language, examples] of Map.groupBy(EXAMPLES, (example) => example.language)) {
      const items = examples.map((example) =>
        menu.item(example.title, "", () => {
          workspace.openDisposable(programOf(example));
        }),
      );
      groups.push(menuGroup(workspace.catalogue.language(language).title, items));
    }
    return [div("menu-columns", groups)];
  });
  return menu.element;
}

export function filesMenu({ workspace, files, editor }: Actions): HTMLElement {
  const menu: Menu = new Menu({ label: "Files" }, () => {
    const content: HTMLElement[] = [
      menu.item("New", "", () => {
        openBlankPage(workspace);
        editor.box.view.focus();
      }),
      menu.item("Open…", "Ctrl+O", () => void files.open()),
      menu.item("Save", "Ctrl+S", () => void files.save()),
    ];
    const rows = workspace.kept().map((entry) => keptRow(entry, menu, workspace));
    if (rows.length > 0) {
      content.push(menuGroup("Kept in this browser", rows));
    }
    return content;
  });
  return menu.element;
}

function openBlankPage(workspace: Workspace): void {
  const language = workspace.catalogue.language(workspace.source.language);
  workspace.openDisposable(newProgram(`program.${language.file_extension}`, "", language.name));
}

function keptRow(entry: Entry, menu: Menu, workspace: Workspace): HTMLElement {
  const name = entry.program.source.name;
  const reopen = (): void => {
    workspace.reopen(entry);
  };
  const changedAt = new Date(entry.changedAt).toLocaleString(undefined, {
    month: "short",
    day: "numeric",
    hour: "numeric",
    minute: "2-digit",
  });
  const lines = counted(entry.program.source.text.trimEnd().split("\n").length, "line");
  const item = menu.item(name, `${lines}, ${changedAt}`, reopen);
  item.ariaCurrent = String(entry.id === workspace.id);
  const remove = button({ label: `Delete ${name}`, icon: "remove", look: "icon" }, () => {
    menu.close();
    workspace.remove(entry.id);
    notify(`${name} is deleted from this browser.`, { label: "Undo", run: reopen });
  });
  return div("menu-row", [item, remove]);
}
