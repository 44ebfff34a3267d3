// The stages of the compiler, in order.

import type { SourceEditor } from "../editor/source-editor";
import { Engine } from "../engine/engine";
import type { Language } from "../engine/protocol";
import type { Workspace } from "../programs/workspace";
import type { Pane } from "../shell/pane";
import { GraphDrawing } from "./graph";
import { Links, WordLinks } from "./links";
import { PassesDrawing } from "./passes";
import { StagePane, type Stage } from "./stage-pane";
import { listingDrawing, symbolsDrawing, tokensDrawing, treeDrawing } from "./tables";

export function createStagePanes(workspace: Workspace, editor: SourceEditor): Pane[] {
  const context = { workspace, editor, engine: new Engine() };
  const target = (): Language => workspace.catalogue.targetOf(workspace.source.language);
  const built = new StagePane(
    {
      view: "build",
      title: "",
      caption: "The code for the course's own interpreter",
      drawing: listingDrawing("Built code", new Links(editor)),
      file: () => ({ format: "text", extension: target().file_extension }),
    },
    context,
  );
  const followLanguage = (): void => {
    built.setTitle(target().title);
    built.setOffered(target().name !== workspace.source.language);
  };
  workspace.sourceChanged.listen(followLanguage);
  followLanguage();
  return [...earlierStages(editor).map((stage) => new StagePane(stage, context)), built];
}

function earlierStages(editor: SourceEditor): Stage[] {
  return [
    {
      view: "tokens",
      title: "Tokens",
      caption: "The words that the lexer finds",
      drawing: tokensDrawing(new WordLinks(editor)),
      file: () => ({ format: "text", extension: "tokens.txt" }),
    },
    {
      view: "ast",
      title: "Tree",
      caption: "The tree, with types and implicit conversions",
      drawing: treeDrawing(new Links(editor)),
      file: () => ({ format: "svg", extension: "tree.svg" }),
    },
    {
      view: "symbols",
      title: "Symbols",
      caption: "Every name that the program declares",
      drawing: symbolsDrawing(new WordLinks(editor)),
      file: () => ({ format: "text", extension: "symbols.txt" }),
    },
    {
      view: "ir",
      title: "IR",
      caption: "The typed three-address code that runs",
      drawing: listingDrawing("IR", new Links(editor)),
      offersPlainCode: true,
      file: () => ({ format: "text", extension: "ir.txt" }),
    },
    {
      view: "passes",
      title: "Passes",
      drawing: new PassesDrawing(new Links(editor)),
      file: () => ({ format: "text", extension: "passes.txt" }),
    },
    {
      view: "cfg",
      title: "Graph",
      drawing: new GraphDrawing(new Links(editor)),
      offersPlainCode: true,
      file: () => ({ format: "svg", extension: "graph.svg" }),
    },
  ];
}
