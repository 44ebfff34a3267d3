import type { ComparePane } from "../compare/compare-pane";
import type { DebuggerPane } from "../debugger/debugger-pane";
import type { SourceEditor } from "../editor/source-editor";
import type { Files } from "../programs/files";
import type { Workspace } from "../programs/workspace";
import type { ReplPane } from "../repl/repl-pane";
import type { Runner } from "../run/runner";

/** The parts of the page that the header's buttons and the shortcuts act on. */
export interface Actions {
  workspace: Workspace;
  editor: SourceEditor;
  files: Files;
  runner: Runner;
  debuggerPane: DebuggerPane;
  replPane: ReplPane;
  comparePane: ComparePane;
}
