import { readdirSync } from "node:fs";
import examples from "../src/programs/examples.json" with { type: "json" };
import { example, expect, ROOT, test } from "./playground";

const PROGRAM = `// Doubles.
float twice(int n) {
    return n * 2.0;
}
int main() {
    int list values;
    writeln("é😀"); values = 1 : NIL;
    writeln(twice(?values));
    return 0;
}`;

test("the colours come from the language's own tokens", async ({ playground, page }) => {
  await playground.open(PROGRAM);
  const coloured = (kind: string) => playground.editor.locator(`.token-${kind}`);
  await expect(coloured("comment")).toHaveText(["// Doubles."]);
  await expect(coloured("string")).toHaveText(['"é😀"']);
  await expect(coloured("number")).toHaveText(["2.0", "1", "0"]);

  await playground.replaceText("module list; begin end list.");
  await expect(coloured("keyword")).toHaveText(["list", "list"]);
  await page.getByRole("combobox", { name: "Language" }).selectOption("SnuPL/1");
  await expect(coloured("keyword")).toHaveText(["module", "begin", "end"]);
  await expect(page.getByRole("textbox", { name: "File name" })).toHaveValue("test.mod");
});

test("errors and warnings follow the typing", async ({ playground, page }) => {
  await playground.open('int main() { int total; writeln("😀"); return total; }');
  await expect(playground.problems).toHaveText("No problems");
  await playground.editor.focus();
  await page.keyboard.press("End");
  for (let count = 0; count < "l; }".length; count++) {
    await page.keyboard.press("ArrowLeft");
  }
  await page.keyboard.press("Backspace");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("totl");
  await playground.pointAt("totl");
  await expect(page.locator(".cm-tooltip")).toContainText("did you mean `total`?");
  await playground.problems.click();
  await expect(page.getByRole("tabpanel", { name: "Problems" })).toContainText(
    "`totl` is not declared",
  );

  await playground.replaceText("int main() { int spare; return 0; }");
  await expect(playground.problems).toHaveText("1 warning");
  await expect(page.locator(".cm-lintRange-warning")).toHaveText("spare");
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
});

test("a name shows its type, and leads to its definition", async ({ playground, page }) => {
  await playground.open(PROGRAM);
  await playground.pointAt("values = 1");
  await expect(page.locator(".name-tooltip code")).toHaveText("values: int list");
  await playground.pointAt("twice(?");
  await expect(page.locator(".name-tooltip code")).toHaveText("float twice(int n)");

  await page.keyboard.down("ControlOrMeta");
  await page.mouse.down();
  await page.mouse.up();
  await page.keyboard.up("ControlOrMeta");
  await expect(page.locator(".cursor-place")).toHaveText("2:12");

  await playground.pointAt("n * 2");
  await page.mouse.down();
  await page.mouse.up();
  await expect(page.locator(".name-at-cursor")).toHaveText("n: int");
  await page.keyboard.press("F12");
  await expect(page.locator(".cursor-place")).toHaveText("2:18");
});

test("the menu has every example, and some for every language", async ({ playground, page }) => {
  const files = readdirSync(new URL("examples", ROOT));
  const programs = files.filter((name) => !/\.(in|out|expect)$/.test(name));
  expect(examples.map((each) => each.file).sort()).toEqual(programs.sort());

  await playground.open();
  const languages = await page
    .getByRole("combobox", { name: "Language" })
    .locator("option")
    .allTextContents();
  await playground.press("Examples");
  await expect(page.locator(".menu-heading")).toHaveCount(8);
  expect((await page.locator(".menu-heading").allTextContents()).sort()).toEqual(languages.sort());
});

test("each example of the menu runs as it stands", async ({ playground }) => {
  await playground.open();
  for (const each of examples.filter((candidate) => candidate.interactive !== true)) {
    await playground.chooseExample(each.title);
    await expect(playground.output).toBeEmpty();
    await playground.press("Run");
    const lastWords = playground.output.locator(".remark");
    await expect(lastWords.or(playground.programInput)).toBeVisible();
    if (await playground.programInput.isVisible()) {
      await playground.press("End input");
    }
    await expect(lastWords).toContainText("The program ended");
    const printed = (await playground.output.locator(".output").allTextContents()).join("");
    expect(printed.trimEnd(), each.file).toBe(example(each.file.replace(/\w+$/, "out")).trimEnd());
    await expect(playground.output.locator(".report.warning")).toHaveCount(0);
  }
});

test("IFJ22's extensions can be switched", async ({ playground, page }) => {
  await playground.open();
  await expect(playground.button("Extensions")).toBeHidden();
  await playground.chooseExample("FizzBuzz, with extensions");
  await playground.press("Extensions");
  await page.getByRole("checkbox", { name: "CYCLES" }).uncheck();
  await expect(playground.problems).toContainText("error");
  await page.getByRole("checkbox", { name: "CYCLES" }).check();
  await expect(playground.problems).toHaveText("No problems");
});

test("a new program is indented as it is typed", async ({ playground, page }) => {
  await playground.open();
  await playground.press("Files");
  await playground.press("New");
  await page.keyboard.type("int main() {\nif (1) {\nreturn 1;\n}\nreturn 0;\n}");
  const lines = [
    "int main() {",
    "    if (1) {",
    "        return 1;",
    "    }",
    "    return 0;",
    "}",
  ];
  expect(await playground.text()).toBe(lines.join("\n"));
});

test("a byte-order mark at the start shifts no mark", async ({ playground, page }) => {
  await playground.open("\ufeffint main() { return totl; }");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("totl");
});
