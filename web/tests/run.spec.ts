import { example, expect, test } from "./playground";

const ENDLESS = "int main() {\n    int i;\n    for (;;) i = i + 1;\n}";
const SUM = "int main() { int a; int b; read(a); read(b); writeln(a + b); return 3; }";

test("a program asks for input as it needs it", async ({ playground }) => {
  await playground.open(example("guess.cipl"));
  await playground.press("Run");
  await expect(playground.programInput).toBeFocused();
  await expect(playground.output).toHaveText(/100\.\nYour guess: $/);
  await playground.page.keyboard.type("50\n");
  await expect(playground.output).toHaveText(/Your guess: 50\nToo high\.\nYour guess: $/);
  await playground.page.keyboard.type("37\n");
  await expect(playground.output).toContainText(
    "Right! Tries: 2\nThe program ended with status 0.",
  );
  await expect(playground.programInput).toBeHidden();
  await expect(playground.button("Run")).toBeFocused();
});

test("prepared input comes first, and the input can be ended", async ({ playground }) => {
  await playground.open({ text: SUM, input: "40" });
  await playground.press("Run");
  await playground.programInput.fill("2");
  await playground.programInput.press("Enter");
  await expect(playground.output).toHaveText("40\n2\n42\nThe program ended with status 3.\n");

  await playground.press("Run");
  await playground.programInput.press("Control+d");
  await expect(playground.output).toContainText("The program ended with status 70.");
});

test("Stop ends an endless loop, and says where it was", async ({ playground }) => {
  await playground.open(ENDLESS);
  await playground.press("Run");
  // The editor's checks go on meanwhile.
  await playground.pointAt("i + 1");
  await expect(playground.page.locator(".name-tooltip code")).toHaveText("i: int");
  await playground.press("Stop");
  await expect(playground.output).toContainText("Stopped.");
  await expect(playground.page.locator(".trouble-line")).toContainText("for (;;)");
});

test("Stop ends a wait for input, and a new run replaces an old one", async ({
  playground,
  page,
}) => {
  await playground.open(SUM);
  await playground.press("Run");
  await expect(playground.programInput).toBeVisible();
  await page.keyboard.press("ControlOrMeta+.");
  await expect(playground.output).toContainText("Stopped.");

  await playground.replaceText(ENDLESS);
  await page.keyboard.press("ControlOrMeta+Enter");
  await playground.replaceText("int main() { writeln(7); return 0; }");
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(playground.output).toHaveText("7\nThe program ended with status 0.\n");
  await expect(playground.button("Run")).toBeVisible();
});

for (const statement of ["writeln(i)", 'write("no line end ")']) {
  test(`a flood of ${statement} is cut, and can be stopped`, async ({ playground }) => {
    await playground.open(`int main() { int i; for (;; i = i + 1) ${statement}; }`);
    await playground.press("Run");
    await expect(playground.output).toContainText("Earlier output is not shown.");
    await playground.editor.press("End");
    await playground.editor.pressSequentially(" @");
    await expect(playground.problems).toContainText("error");
    await playground.press("Stop");
    await expect(playground.output).toContainText("Stopped.");
    expect((await playground.output.textContent())?.length).toBeLessThan(110_000);
  });
}

test("a fault marks its line, and its trace leads to the calls", async ({ playground, page }) => {
  await playground.open({ text: example("fault.cipl"), name: "fault.cipl" });
  await playground.press("Run");
  await expect(playground.output.getByText("error: the list is empty")).toBeInViewport();
  await expect(playground.output).toContainText("in last at fault.cipl:16:12");
  await expect(page.locator(".trouble-line")).toHaveText("    if (index == 0) return ?l;");
  await playground.press("fault.cipl:23:13");
  await expect(page.locator(".cursor-place")).toHaveText("23:13");
  await page.keyboard.type(" ");
  await expect(page.locator(".trouble-line")).toHaveCount(0);
});

test("the limits on calls and on memory are faults", async ({ playground }) => {
  await playground.open("int f(int n) { return 1 + f(n + 1); } int main() { return f(0); }");
  await playground.press("Run");
  await expect(playground.output).toContainText("does the recursion reach its base case?");

  await playground.replaceText("int main() { int list l; for (;;) l = ?(1 : l) : l; }");
  await playground.press("Run");
  await expect(playground.output).toContainText("out of memory", { timeout: 100_000 });
});

test("a rejected program does not run", async ({ playground }) => {
  await playground.open("int main() { writeln(1) }");
  await playground.press("Run");
  await expect(playground.output).toContainText("missing `;`");
  await expect(playground.output).toContainText("rejected with status 65");
});

test("typing at the output reaches the program, which may be edited meanwhile", async ({
  playground,
  page,
}) => {
  await playground.open("int main() { int n; read(n); return 1 / n; }");
  await playground.button("Run").dblclick();
  await expect(playground.programInput).toBeVisible();
  await playground.editor.press("Enter");
  await playground.output.click();
  await page.keyboard.type("0\n");
  await expect(playground.output).toContainText("division by zero");
  await expect(playground.output).toContainText("edited while it ran");
});
