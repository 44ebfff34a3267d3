// Links, storage and files: the ways in which a program comes and goes.

import { expect, fragmentFor, Playground, programOf, test } from "./playground";

const MINE = "int main() { writeln(1234); return 0; }";

test("a link holds the program, its language and its input", async ({
  playground,
  page,
  browser,
}) => {
  await playground.open();
  await playground.chooseExample("FizzBuzz, with extensions");
  await playground.replaceText('<?php\ndeclare(strict_types=1);\nwrite("žluť ", readi() * 2);');
  await (await playground.tab("Input")).getByRole("textbox").fill("21");
  await playground.press("Share");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();

  const other = new Playground(await browser.newPage());
  await other.page.goto(link);
  await expect(other.page.getByRole("combobox", { name: "Language" })).toHaveValue("ifj22");
  await expect(await other.tab("Tree")).toContainText("multiply");
  await expect(other.output).toBeEmpty();
  await other.press("Run");
  await expect(other.output).toContainText("žluť 42");
  await other.page.close();
});

test("work survives a reload, an example and a link", async ({ playground, page }) => {
  await playground.open();
  await playground.replaceText(MINE);
  await page.reload();
  await expect(playground.editor).toHaveText(MINE);

  await playground.chooseExample("First steps with lists");
  await expect(playground.editor).toContainText("A list is NIL");
  await playground.open({ text: "// linked", name: "linked.c" });
  await expect(playground.editor).toHaveText("// linked");
  await playground.replaceText("// linked, and edited");
  await page.reload();
  await expect(playground.editor).toHaveText("// linked, and edited");

  await playground.press("Files");
  await expect(page.locator(".menu-row .menu-label")).toHaveText(["linked.c", "basics.cipl"]);
  await playground.press(/^basics\.cipl/);
  await expect(playground.editor).toHaveText(MINE);
});

test("a deleted program can be brought back", async ({ playground }) => {
  await playground.open(MINE);
  await playground.press("Files");
  await playground.press("Delete test.c");
  await expect(playground.editor).toContainText("A list is NIL");
  await playground.press("Undo");
  await expect(playground.editor).toHaveText(MINE);
});

test("two tabs that edit one program each keep their version", async ({
  playground,
  page,
  context,
}) => {
  await playground.open(MINE);
  const other = new Playground(await context.newPage());
  await other.open();
  await expect(other.editor).toHaveText(MINE);
  await other.replaceText("// from the other tab");
  await other.page.reload();
  await expect(other.editor).toHaveText("// from the other tab");

  await playground.editor.press("End");
  await page.keyboard.type(" // mine");
  await page.reload();
  await expect(playground.editor).toHaveText(`${MINE} // mine`);
  await other.page.reload();
  await expect(other.editor).toHaveText("// from the other tab");
  await other.press("Files");
  await expect(other.page.locator(".menu-row")).toHaveCount(2);
});

test("a link that is opened again points to the work on it, which can be undone", async ({
  playground,
  page,
}) => {
  await playground.open(MINE);
  await playground.replaceText("// a slip");
  await page.goto(`./${fragmentFor(programOf({ text: MINE }))}`);
  await expect(playground.editor).toHaveText(MINE);
  await expect(playground.notice).toContainText("Your own test.c is still kept");
  await playground.press("Go back to it");
  await expect(playground.editor).toHaveText("// a slip");
  await playground.editor.press("ControlOrMeta+z");
  await expect(playground.editor).toHaveText(MINE);
});

test("a file is saved under the name that was just typed", async ({ playground, page }) => {
  await playground.open(MINE);
  await page.getByRole("textbox", { name: "File name" }).fill("new name.c");
  const saved = await playground.download(() => page.keyboard.press("ControlOrMeta+s"));
  expect(saved.name).toBe("new name.c");
});

test("what version 1 stored still opens, beside an entry that is damaged", async ({
  playground,
  page,
}) => {
  await playground.open();
  const entry = { id: "a", program: programOf({ text: MINE }), changedAt: 1, isDisposable: false };
  await page.evaluate((json) => {
    localStorage.setItem("tacvm/v1/program/a", json);
    localStorage.setItem("tacvm/v1/program/b", "{ cut");
  }, JSON.stringify(entry));
  await page.reload();
  await playground.press("Files");
  await playground.press(/^test\.c/);
  await expect(playground.editor).toHaveText(MINE);
});

test("a full storage is reported, and loses nothing while the page is open", async ({
  playground,
  page,
}) => {
  await playground.open();
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await playground.replaceText(MINE);
  await expect(playground.notice).toContainText("Save this program as a file");
  await playground.chooseExample("Merge sort");
  await playground.press("Files");
  await playground.press(/^basics\.cipl/);
  await expect(playground.editor).toHaveText(MINE);
});

const GOOD_LINK = fragmentFor(programOf({ text: "// a linked program" }));
const BROKEN_LINKS = {
  "cut short": GOOD_LINK.slice(0, -5),
  damaged: "#v1=%%%",
  "does not hold a program": fragmentFor({ source: { language: "cipl", text: 7 } }),
  "its language": fragmentFor(programOf({ text: "", language: "cobol" })),
  "newer playground": GOOD_LINK.replace("v1", "v2"),
  "limit of 16 MiB": fragmentFor(programOf({ text: " ".repeat(17 << 20) })),
};

test("a broken link gets a clear message, and changes nothing", async ({ playground, page }) => {
  await playground.open(MINE);
  for (const [words, fragment] of Object.entries(BROKEN_LINKS)) {
    await page.goto("about:blank");
    await page.goto(`./${fragment}`);
    await expect(playground.notice).toContainText(words);
    await expect(playground.editor).toHaveText(MINE);
  }
});

const ACCENTED = 'int main() {\r\n    writeln("média €");\r\n    return 0;\r\n}\r\n';
const FILES = {
  "UTF-8": Buffer.from(ACCENTED),
  "UTF-8 with BOM": Buffer.from("\ufeff" + ACCENTED.replaceAll("\r\n", "\n")),
  "UTF-16 LE": Buffer.from("\ufeff" + ACCENTED, "utf16le"),
  "UTF-16 BE": Buffer.from("\ufeff" + ACCENTED.replaceAll("\n", ""), "utf16le").swap16(),
  "Windows-1252": Buffer.from(ACCENTED.replace("€", "\x80"), "latin1"),
};

for (const [encoding, bytes] of Object.entries(FILES)) {
  test(`a file in ${encoding} runs, and is saved as it was`, async ({ playground, page }) => {
    await playground.open();
    await playground.openFile("mine.txt", bytes);
    await expect(playground.editor).toContainText("média €");
    await expect(page.getByRole("combobox", { name: "Encoding" })).toHaveValue(encoding);
    await playground.press("Run");
    await expect(playground.output).toContainText("média €\n");
    const saved = await playground.download(() => page.keyboard.press("ControlOrMeta+s"));
    expect(saved).toEqual({ name: "mine.txt", bytes });
  });
}

test("TAC that is not UTF-8 keeps its bytes", async ({ playground, page }) => {
  const bytes = Buffer.from(".code\nmain:\nprint '\xc3'\nprint '\xa9'\n", "latin1");
  await playground.open();
  await playground.openFile("split", bytes);
  await expect(page.getByRole("combobox", { name: "Language" })).toHaveValue("tac");
  await playground.press("Run");
  await expect(playground.output).toHaveText(/^é\n/);
  expect((await playground.download(() => page.keyboard.press("ControlOrMeta+s"))).bytes).toEqual(
    bytes,
  );
});

test("a character that the encoding lacks is not lost", async ({ playground, page }) => {
  await playground.open("// řeka");
  await page.getByRole("combobox", { name: "Encoding" }).selectOption("Windows-1252");
  const saved = await playground.download(() => page.keyboard.press("ControlOrMeta+s"));
  expect(saved.bytes.toString()).toBe("// řeka");
  await expect(playground.notice).toContainText("saved as UTF-8");
});
