import { expect, test, type Playground } from "./playground";

const PROGRAM =
  "int main() {\n    int n;\n    read(n);\n    writeln(n);\n    writeln(n * 7);\n    return 0;\n}";

function tacWith(operation: string): string {
  return `.code\nmain:\nscani $0\nprintln $0\n${operation} $1, $0, 7\nprintln $1\n`;
}

async function compare(code: string, playground: Playground) {
  const pane = await playground.tab("Compare");
  await pane.getByRole("textbox").focus();
  await playground.page.keyboard.press("ControlOrMeta+a");
  await playground.page.keyboard.insertText(code);
  await playground.press("Compare");
  return pane;
}

test("wrong TAC is shown where it parts from the source", async ({ playground }) => {
  await playground.open({ text: PROGRAM, input: "6" });
  const pane = await compare(tacWith("add"), playground);
  await expect(pane.locator(".verdict.failure")).toHaveText("the outputs part at line 2, column 1");
  await expect(pane.locator(".trouble-line")).toHaveText("println $1");
  await expect(playground.editor.locator(".trouble-line")).toHaveText("    writeln(n * 7);");

  await compare(tacWith("mul"), playground);
  await expect(pane.locator(".verdict.success")).toBeVisible();
  await expect(playground.page.locator(".trouble-line")).toHaveCount(0);
});

test("IFJ22 is compared with IFJcode", async ({ playground }) => {
  await playground.open({
    text: '<?php\ndeclare(strict_types=1);\nwrite("ab");',
    language: "ifj22",
  });
  const pane = await compare(".IFJcode22\nWRITE string@ac\n", playground);
  await expect(pane.locator(".verdict")).toHaveText("the outputs part at line 1, column 2");
});

test("code that is invalid or endless is no trouble", async ({ playground }) => {
  await playground.open({ text: PROGRAM, input: "6" });
  const pane = await compare(tacWith("mull"), playground);
  await expect(pane.locator(".verdict")).toHaveText("the TAC has errors");
  await expect(pane.locator(".cm-lintRange-error")).toHaveText("mull");

  await compare(".code\nmain:\njump main\n", playground);
  await playground.press("Stop comparing");
  await expect(pane.getByRole("status")).toHaveText("Stopped.");
});

test("a verdict goes when the input changes", async ({ playground }) => {
  await playground.open({ text: PROGRAM, input: "6" });
  const pane = await compare(tacWith("add"), playground);
  await expect(pane.locator(".verdict")).toBeVisible();
  await (await playground.tab("Input")).getByRole("textbox").fill("7");
  await expect(playground.page.locator(".verdict, .trouble-line")).toHaveCount(0);
});

test("a file's bytes count, but its encoding does not outlive it", async ({ playground, page }) => {
  await playground.open('int main() { write("é"); return 0; }');
  const pane = await playground.tab("Compare");
  const chooser = page.waitForEvent("filechooser");
  await playground.press("Open…");
  const buffer = Buffer.from(".code\nmain:\nprint '\xc3'\nprint '\xa9'\n", "latin1");
  await (await chooser).setFiles({ name: "a.tac", mimeType: "text/plain", buffer });
  await expect(pane.getByRole("textbox")).toContainText("print");
  await playground.press("Compare");
  await expect(pane.locator(".verdict.success")).toBeVisible();

  const printBoth = "mov $0, &s\nmov $1, $0[0]\nprint $1\nmov $1, $0[1]\nprint $1\n";
  await compare(`.table\nchar s[] = "é"\n.code\nmain:\n${printBoth}`, playground);
  await expect(pane.locator(".verdict.success")).toBeVisible();
});
