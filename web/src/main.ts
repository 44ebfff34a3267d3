// Starts the page, and puts its parts together. `docs/playground.md` has a map of them.

import { ComparePane } from "./compare/compare-pane";
import { DebuggerPane } from "./debugger/debugger-pane";
import { SourceEditor } from "./editor/source-editor";
import { SourcePanel } from "./editor/source-panel";
import { Catalogue } from "./engine/catalogue";
import { Engine, loadEngine } from "./engine/engine";
import { firstExample } from "./programs/examples";
import { Files } from "./programs/files";
import { openLinkInAddress } from "./programs/sharing";
import { Workspace } from "./programs/workspace";
import { ReplPane } from "./repl/repl-pane";
import { ConsolePane } from "./run/console-pane";
import { InputPane } from "./run/input-pane";
import { ProblemsPane } from "./run/problems-pane";
import { Runner } from "./run/runner";
import { applyAppearance } from "./shell/appearance";
import { createHeader } from "./shell/header";
import { arrange } from "./shell/layout";
import { describe, noticeBoard, reportUnhandledErrors } from "./shell/notices";
import { listenForShortcuts } from "./shell/shortcuts";
import { createStagePanes } from "./stages/stages";

async function start(): Promise<void> {
  applyAppearance();
  reportUnhandledErrors();
  await loadEngine();
  const engine = new Engine();
  const catalogue = new Catalogue(await engine.ask("about", {}));
  const workspace = new Workspace(catalogue, firstExample());
  await openLinkInAddress(workspace);
  window.addEventListener("hashchange", () => void openLinkInAddress(workspace));

  const editor = new SourceEditor(workspace, engine);
  const files = new Files(workspace);
  const consolePane = new ConsolePane(editor);
  const problemsPane = new ProblemsPane(editor);
  const runner = new Runner(workspace, editor, consolePane);
  const debuggerPane = new DebuggerPane(workspace, editor, consolePane);
  const replPane = new ReplPane(workspace);
  const comparePane = new ComparePane(workspace, editor, files);
  const actions = { workspace, editor, files, runner, debuggerPane, replPane, comparePane };
  const main = arrange({
    source: new SourcePanel(workspace, editor, problemsPane).element,
    underSource: [consolePane, new InputPane(workspace), problemsPane],
    stages: createStagePanes(workspace, editor),
    tools: [debuggerPane, replPane, comparePane],
  });
  listenForShortcuts(actions);
  document.body.replaceChildren(createHeader(actions), main, noticeBoard);
}

start().catch((error: unknown) => {
  document.body.textContent = `The playground could not start: ${describe(error)}`;
});
