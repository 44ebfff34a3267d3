import { example, expect, test } from "./playground";

const PROGRAM = `int main() {
    int x;
    read(x);
    if (x > 9) { write("😀"); writeln(x * 7); }
    return 0;
}`;

/** What each stage has for the `*` of `x * 7`, and the source that this stands for. */
const MULTIPLICATIONS = [
  { tab: "Tokens", piece: /symbol\*$/, source: "*" },
  { tab: "Tree", piece: /multiply : int/, source: "x * 7" },
  { tab: "IR", piece: /mul\.int x, 7/, source: "x * 7" },
  { tab: "Graph", piece: /mul\.int x, 7/, source: "x * 7" },
  { tab: "TAC", piece: /mul .*, 7/, source: "x * 7" },
];

for (const { tab, piece, source } of MULTIPLICATIONS) {
  test(`${tab} and the source light each other up`, async ({ playground }) => {
    await playground.open(PROGRAM);
    const pane = await playground.tab(tab);
    await playground.pointAt("* 7");
    await expect(pane.locator(".lit").first()).toHaveText(piece);
    await expect(pane.locator(".lit").first()).toBeInViewport();

    await playground.button("Help").hover();
    await playground.expectLitSource("");
    await expect(pane.locator(".lit")).toHaveCount(0);
    await pane.getByRole("option").filter({ hasText: piece }).hover();
    await playground.expectLitSource(source);
  });
}

test("a symbol lights up all its uses, and each use the symbol", async ({ playground }) => {
  await playground.open(PROGRAM);
  const pane = await playground.tab("Symbols");
  await pane.getByRole("option", { name: /variable/ }).hover();
  await playground.expectLitSource("xxxx");
  await playground.pointAt("x > 9");
  await expect(pane.locator(".lit .cell")).toHaveText([
    "x",
    "int",
    "variable",
    "main",
    "2",
    "3",
    "$0",
  ]);
});

test("IFJ22 is built to IFJcode, and a low-level format is not built", async ({
  playground,
  page,
}) => {
  const text = "<?php\ndeclare(strict_types=1);\n$a = readi();\n$b = 6 * 7;\nwrite($b);\n";
  await playground.open({ text, language: "ifj22" });
  const pane = await playground.tab("IFJcode");
  await playground.pointAt("* 7");
  await expect(pane.locator(".lit", { hasText: /MUL/ })).toBeVisible();

  await playground.chooseExample("Euclid's algorithm");
  await expect(page.getByRole("tab", { name: /^(IFJcode|TAC)$/ })).toHaveCount(0);
  await expect(page.getByRole("tab", { name: "Tokens" })).toHaveAttribute("aria-selected", "true");
});

test("every stage has something to show in every language", async ({ playground }) => {
  await playground.open();
  const titles = ["Leap years", "Bubble sort", "Constants", "A square root", "Caesar's cipher"];
  for (const title of [...titles, "A linked list on the heap", "Frames and recursion"]) {
    await playground.chooseExample(title);
    for (const tab of ["Tokens", "Tree", "Symbols", "IR", "Graph"]) {
      const pane = await playground.tab(tab);
      await expect(pane.locator("[data-piece]").first(), `${tab} of ${title}`).toBeAttached();
    }
  }
});

test("the optimiser is stepped pass by pass, with its changes marked", async ({ playground }) => {
  await playground.open("int main() { int x; x = 6; return x * 7; }");
  const pane = await playground.tab("Passes");
  await expect(playground.button("Previous pass")).toBeDisabled();
  const passes = await pane.getByRole("combobox").locator("option").count();
  for (let pass = 1; pass < passes; pass++) {
    await playground.press("Next pass");
  }
  await expect(playground.button("Next pass")).toBeDisabled();
  await expect(pane.locator(".removed")).toHaveText([/x = 6/, /\$1 = 42/]);
  await playground.press("Previous pass");
  await expect(pane.locator(".removed")).toHaveText([/mul\.int 6, 7/, /return \$1/]);
  await expect(pane.locator(".added")).toHaveText([/\$1 = 42/, /return 42/]);
  await pane.locator(".added").first().hover();
  await playground.expectLitSource("x * 7");

  const ir = await playground.tab("IR");
  await expect(ir).toContainText("return 42");
  await ir.getByRole("checkbox", { name: "Optimised" }).uncheck();
  await expect(ir).toContainText("mul.int x, 7");
});

test("the graph follows the source from function to function", async ({ playground }) => {
  await playground.open(example("fault.cipl"));
  const pane = await playground.tab("Graph");
  await playground.pointAt("1 + length");
  await expect(pane.getByRole("combobox")).toHaveValue(/^function length/);
  await expect(pane.locator(".block")).toHaveCount(3);
  await expect(pane.locator(".arrow.taken")).toHaveCount(1);
  await expect(pane.locator(".arrow.not-taken")).toHaveCount(1);
});

test("the stages follow edits, and show what they can of a wrong program", async ({
  playground,
}) => {
  await playground.open(PROGRAM);
  const tree = await playground.tab("Tree");
  await playground.replaceText("int main() { return 12345 + y; }");
  await expect(tree).toContainText("12345");
  await expect(await playground.tab("IR")).toContainText("`y` is not declared");
});

test("a long stage has only the rows in view", async ({ playground, page }) => {
  await playground.open(`int main() { int x;\n${"x = x + 1;\n".repeat(5000)}return 777; }`);
  const pane = await playground.tab("Tokens");
  await pane.getByRole("listbox").press("End");
  await expect(pane.getByText("777")).toBeInViewport();
  expect(await pane.getByRole("option").count()).toBeLessThan(100);
  await page.keyboard.press("Enter");
  await expect(page.locator(".cursor-place")).toHaveText("5002:13");
});

test("the built code can be saved", async ({ playground }) => {
  await playground.open(PROGRAM);
  await playground.tab("TAC");
  const file = await playground.download(() => playground.press("Save this stage"));
  expect(file.name).toBe("test.tac");
  expect(file.bytes.toString()).toMatch(/\.code[^]*scani/);
});
