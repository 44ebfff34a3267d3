import type { Page } from "@playwright/test";
import { example, expect, test } from "./playground";

/** Follows the drawn arrow that starts at a variable's dot, and the arrows after it, by geometry. */
function chainFrom(name: string, page: Page): Promise<string[]> {
  return page.locator(".picture-canvas").evaluate((canvas, wanted) => {
    const origin = canvas.getBoundingClientRect();
    const touches = (element: Element, point: DOMPoint) => {
      const box = element.getBoundingClientRect();
      const [x, y] = [origin.x + point.x, origin.y + point.y];
      return box.left - 2 <= x && x <= box.right + 2 && box.top - 2 <= y && y <= box.bottom + 2;
    };
    const arrows = Array.from(canvas.querySelectorAll<SVGPathElement>(".arrow"));
    const objects = Array.from(canvas.querySelectorAll(".object"));
    const variables = Array.from(canvas.querySelectorAll(".variable"));
    const cells = [];
    let holder = variables.find((row) => row.firstChild?.firstChild?.textContent === wanted);
    for (let dot = holder?.querySelector(".dot"); dot; dot = holder?.querySelector(".dot")) {
      const start = dot;
      const arrow = arrows.find((each) => touches(start, each.getPointAtLength(0)));
      const end = arrow?.getPointAtLength(arrow.getTotalLength());
      holder = objects.find((object) => end !== undefined && touches(object, end));
      cells.push(holder?.querySelector(".value")?.textContent ?? "nothing");
    }
    return cells;
  }, name);
}

test("lists are seen to share cells, and % changes one under both names", async ({
  playground,
  page,
}) => {
  await playground.open(example("sharing.cipl"));
  await playground.toggleBreakpoint(12);
  await playground.press("Debug");
  await expect(page.locator(".next-line")).toContainText("%a;");
  await expect(page.locator(".object")).toHaveCount(4);
  await expect(page.locator(".alias")).toHaveText("same list as a");
  expect(await chainFrom("a", page)).toEqual(["1", "2", "3"]);
  expect(await chainFrom("b", page)).toEqual(["1", "2", "3"]);
  expect(await chainFrom("c", page)).toEqual(["9", "2", "3"]);

  await playground.move("Next");
  await expect(page.locator(".object")).toHaveCount(3);
  await expect(page.locator(".variable.changed")).toHaveText([/^a\[2, 3\]/, /^b.*\[2, 3\]/]);
  expect(await chainFrom("b", page)).toEqual(["2", "3"]);
  expect(await chainFrom("c", page)).toEqual(["9", "2", "3"]);

  await playground.move("Back");
  expect(await chainFrom("b", page)).toEqual(["1", "2", "3"]);
});

test("the calls have their variables, and a fault can be stepped back from", async ({
  playground,
  page,
}) => {
  await playground.open(example("fault.cipl"));
  await playground.press("Debug");
  await expect(playground.button("Back")).toBeDisabled();
  await playground.move("Continue");
  await expect(page.locator(".debugger-status")).toContainText(
    "Fault at line 6: the list is empty",
  );
  await expect(page.locator(".trouble-line")).toContainText("return ?l");
  await expect(page.locator(".frame-title")).toHaveText([
    /^elementline 6/,
    /^elementline 7/,
    /^elementline 7/,
    /^lastline 16/,
    /^mainline 23/,
  ]);
  await expect(page.locator(".innermost .variable")).toHaveText(["lNIL", "index0"]);
  await expect(playground.button("Step")).toBeDisabled();

  const output = page.getByRole("group", { name: "Output so far" });
  await expect(output).toHaveText("7");
  await playground.toggleBreakpoint(22);
  await playground.move("Rewind");
  await expect(page.locator(".next-line")).toContainText("element(marks, 0)");
  await expect(output).toBeHidden();
  await playground.move("Step");
  await expect(page.locator(".innermost")).toContainText("element");
  await playground.move("Finish");
  await playground.move("Next");
  await expect(output).toHaveText("7");
});

test("breakpoints move to code, follow edits, and can be cleared", async ({ playground, page }) => {
  await playground.open("int main() {\n    writeln(1);\n\n    writeln(2);\n    return 0;\n}");
  await playground.toggleBreakpoint(3);
  await playground.press("Debug");
  await expect(page.locator(".next-line")).toContainText("writeln(2)");
  await playground.editor.press("ControlOrMeta+Home");
  await page.keyboard.press("Enter");
  await expect(page.getByText("The program has changed, so debugging has ended.")).toBeVisible();
  await playground.press("Start debugging");
  await expect(page.locator(".debugger-status")).toContainText("line 5");
  await playground.toggleBreakpoint(5);
  await expect(page.locator(".breakpoint")).toHaveCount(0);
  await playground.press("Restart");
  await expect(page.locator(".debugger-status")).toContainText("line 3");
});

test("a step waits for input, which is read only once", async ({ playground, page }) => {
  await playground.open("int main() {\n    int n;\n    read(n);\n    return n;\n}");
  await playground.toggleBreakpoint(3);
  await playground.press("Debug");
  await playground.waitFor("debugger");
  await playground.press("Next");
  await expect(page.locator(".debugger-status")).toHaveText("Waiting for input in the console.");
  await playground.programInput.fill("42");
  await playground.programInput.press("Enter");
  await expect(page.locator(".variable")).toHaveText("n42");
  await expect(playground.button("Next")).toBeFocused();
  await playground.move("Back");
  await expect(page.locator(".variable")).toHaveText("n0");
  await playground.move("Continue");
  await expect(page.locator(".debugger-status")).toContainText("ended with status 42");
});

test("an endless loop can be paused, or caught by a new breakpoint", async ({
  playground,
  page,
}) => {
  await playground.open("int main() {\n    int i;\n    for (;;) {\n        i = 1 - i;\n    }\n}");
  await playground.press("Debug");
  await playground.waitFor("debugger");
  await playground.press("Continue");
  await playground.press("Pause");
  await expect(page.locator(".debugger-status")).toContainText("Paused");
  await playground.press("Continue");
  await expect(page.locator(".debugger-status")).toHaveText("Running…");
  const command = page.getByRole("textbox", { name: "Debugger command" });
  await command.fill("print i * 0 + 41 + 1");
  await command.press("Enter");
  await expect(page.getByText("Pause it first.")).toBeVisible();
  await playground.toggleBreakpoint(4);
  await expect(page.locator(".debugger-status")).toContainText("Paused at line 4");
  await command.press("Enter");
  await expect(page.getByRole("log", { name: "Debugger's answers" })).toContainText("42");
});

test("TAC's blocks and an array are drawn too", async ({ playground, page }) => {
  await playground.open();
  await playground.chooseExample("A linked list on the heap");
  await playground.press("Debug");
  while ((await page.locator(".block-object .dot").count()) === 0) {
    await playground.move("Step");
  }
  await expect(page.locator(".block-object")).toHaveCount(2);

  await playground.chooseExample("Bubble sort");
  await playground.press("Debug");
  await playground.move("Continue");
  await playground.move("Back");
  const values = await page.locator(".array-object .value").allTextContents();
  expect(values.length).toBeGreaterThan(3);
  expect(values.map(Number)).toEqual(values.map(Number).sort((one, other) => one - other));
});

test("a program with errors is not debugged", async ({ playground, page }) => {
  await playground.open("int main() { return x; }");
  await playground.press("Debug");
  await expect(page.getByRole("tabpanel", { name: "Debugger" })).toContainText("has errors");
  await expect(playground.output).toContainText("`x` is not declared");
});

/** How many arrows pass through a box that they neither start nor end in. */
function crossings(page: Page): Promise<number> {
  return page.locator(".picture-canvas").evaluate((canvas) => {
    const origin = canvas.getBoundingClientRect();
    const boxes = Array.from(canvas.querySelectorAll(".field"), (field) =>
      field.getBoundingClientRect(),
    );
    const holds = (box: DOMRect, point: DOMPoint) => {
      const [x, y] = [origin.x + point.x, origin.y + point.y];
      return box.left + 2 < x && x < box.right - 2 && box.top + 2 < y && y < box.bottom - 2;
    };
    let count = 0;
    for (const arrow of canvas.querySelectorAll<SVGPathElement>(".arrow")) {
      const others = boxes.filter((box) => !holds(box, arrow.getPointAtLength(0)));
      for (let length = 0; length < arrow.getTotalLength(); length += 6) {
        const point = arrow.getPointAtLength(length);
        count += others.filter((box) => holds(box, point)).length;
      }
    }
    return count;
  });
}

for (const title of ["A table of rainfall", "Pascal's triangle", "Merge sort"]) {
  test(`no arrow crosses a box in ${title}`, async ({ playground, page }) => {
    await playground.open();
    await playground.chooseExample(title);
    await playground.press("Debug");
    let mostArrows = 0;
    for (let round = 0; round < 8; round++) {
      await playground.waitFor("debugger");
      await page.getByRole("textbox", { name: "Debugger command" }).fill("step 5");
      await page.keyboard.press("Enter");
      await playground.waitFor("debugger");
      expect(await crossings(page)).toBe(0);
      mostArrows = Math.max(mostArrows, await page.locator(".picture .arrow").count());
    }
    expect(mostArrows).toBeGreaterThan(3);
  });
}

test("a long list goes on in further rows, and fits its pane", async ({ playground, page }) => {
  const values = Array.from({ length: 20 }, (_, index) => String(index));
  await playground.open(
    `int main() {\nint list l;\nl = ${values.join(" : ")} : NIL;\nreturn ?l;\n}`,
  );
  await playground.toggleBreakpoint(4);
  await playground.press("Debug");
  await expect(page.locator(".object").last()).toBeInViewport({ ratio: 0.9 });
  expect(await chainFrom("l", page)).toEqual(values);
  expect(await crossings(page)).toBe(0);
});

test("a loop on one line can be followed by instructions", async ({ playground, page }) => {
  await playground.open("int main() {\nint i;\nfor (i = 0; i < 5; i = i + 1) {}\nreturn i;\n}");
  await playground.toggleBreakpoint(3);
  await playground.press("Debug");
  await playground.move("Instruction");
  while ((await page.locator(".variable").textContent()) === "i0") {
    await playground.move("Instruction");
  }
  await expect(page.locator(".variable")).toHaveText("i1");
});
