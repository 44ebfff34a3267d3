import { expect, test } from "./playground";

const MARKUP = "<img src=x onerror=alert(1)><b>bold</b>";

test("markup in a program, its name, its input and its output stays text", async ({
  playground,
  page,
}) => {
  const text = `int main() { int n; read(n); writeln("${MARKUP}"); return ?(1 : NIL) / n; } // ${MARKUP}`;
  await playground.open({ text, name: MARKUP, input: `0 ${MARKUP}`, compared: MARKUP });
  const expectNoMarkup = () => expect(page.locator("b, img[src=x]")).toHaveCount(0);
  await playground.press("Run");
  await expect(playground.output.locator(".output")).toHaveText(MARKUP);
  await expect(playground.output.locator(".input")).toContainText(MARKUP);
  await expect(playground.output.locator(".report")).toContainText(`${MARKUP}:1:`);
  await expectNoMarkup();
  for (const tab of ["Tokens", "Tree", "IR", "Graph", "Compare"]) {
    await expect(await playground.tab(tab)).toContainText(MARKUP);
    await expectNoMarkup();
  }
  await playground.press("Debug");
  await playground.move("Continue");
  await expect(page.getByRole("group", { name: "Output so far" })).toHaveText(MARKUP);
  await playground.press("Files");
  await expect(page.locator(".menu-row")).toContainText(MARKUP);
  await expectNoMarkup();
});

test("a file that is binary or too large is refused by name", async ({ playground }) => {
  await playground.open("// mine");
  await playground.openFile("notes.pdf", Buffer.from("%PDF-1.7"));
  await expect(playground.notice).toContainText("notes.pdf: error: this is a PDF document");
  await playground.openFile("huge.c", Buffer.alloc((16 << 20) + 1, " "));
  await expect(playground.notice).toContainText("huge.c is larger than the limit of 16 MiB");
  await expect(playground.editor).toHaveText("// mine");
});

function nested(depth: number): string {
  return `int main() { writeln(${"(".repeat(depth)}7${")".repeat(depth)}); return 0; }`;
}

test("deep nesting works, and past the browser's stack gets a message", async ({ playground }) => {
  await playground.open(nested(400));
  await playground.press("Run");
  await expect(playground.output).toHaveText(/^7\n/);

  await playground.open(nested(100_000));
  await expect(await playground.tab("Problems")).toContainText("nested too deeply");
  await playground.press("Run");
  await expect(playground.output).toContainText("nested too deeply");
  await playground.replaceText(nested(1));
  await expect(playground.problems).toHaveText("No problems");
});

test("a long program runs, though its stages are not shown", async ({ playground }) => {
  await playground.open(
    `int main() { int x;\n${"x = x + 1;\n".repeat(40_000)}writeln(x); return 0; }`,
  );
  await expect(await playground.tab("Tree")).toContainText("too long to show here");
  await playground.press("Run");
  await expect(playground.output).toHaveText(/^40000\n/);
});
