import { example, expect, test, type Playground } from "./playground";

async function openRepl(playground: Playground) {
  const pane = await playground.tab("REPL");
  const field = pane.getByRole("textbox", { name: "Entry" });
  const log = pane.getByRole("log");
  const enter = async (line: string) => {
    await playground.waitFor("repl");
    await field.pressSequentially(line);
    const typed = await field.inputValue();
    await field.press("Enter");
    await expect(field).not.toHaveValue(typed);
  };
  return { field, log, enter };
}

test("entries build on each other, and may take several lines", async ({ playground }) => {
  await playground.open();
  const { field, log, enter } = await openRepl(playground);
  await enter("int twice(int n) {");
  await enter("return 2 * n;");
  await expect(field).toHaveValue("int twice(int n) {\nreturn 2 * n;\n");
  await enter("}");
  await enter("twice >> (1 : 2 : NIL)");
  await expect(log.locator(".answer")).toHaveText("[2, 4] : int list");
  await enter("twce(1)");
  await expect(log).toContainText("did you mean `twice`?");
  await field.press("ArrowUp");
  await field.press("ArrowUp");
  await expect(field).toHaveValue("twice >> (1 : 2 : NIL)");
});

test("an entry can read, and be stopped without losing the others", async ({ playground }) => {
  await playground.open();
  const { log, enter } = await openRepl(playground);
  await enter("int n; read(n);");
  await playground.programInput.fill("20");
  await playground.programInput.press("Enter");
  await enter("for (;;) n = 21;");
  await playground.press("Stop the entry");
  await expect(log).toContainText("interrupted");
  await enter("2 * n");
  await expect(log.locator(".answer")).toHaveText("42 : int");

  await playground.press("Reset the REPL");
  await enter("n");
  await expect(log).toContainText("`n` is not declared");
});

test("the REPL takes the editor's program and its language", async ({ playground }) => {
  await playground.open(example("fault.cipl"));
  const { log, enter } = await openRepl(playground);
  await playground.press("Load program");
  await enter("length(5 : 6 : 7 : NIL)");
  await expect(log.locator(".answer")).toHaveText("3 : int");

  await playground.chooseExample("Euclid's algorithm");
  await enter("mul $0, 6, 7");
  await enter("println $0");
  await expect(log.locator(".output")).toHaveText("42");
});
