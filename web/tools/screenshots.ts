// Pictures of every pane, in both themes and at both widths, in `test-results/screenshots`.
// `docs/playground.png` is `wide-light-debugger.png`.

import { expect, test, type Playground } from "../tests/playground";

const WIDTHS = { wide: { width: 1280, height: 720 }, phone: { width: 390, height: 780 } };

type Shoot = (name: string) => Promise<void>;

for (const [width, viewport] of Object.entries(WIDTHS)) {
  for (const theme of ["light", "dark"] as const) {
    test(`screenshots, ${width} and ${theme}`, async ({ playground, page }) => {
      const shoot: Shoot = async (name) => {
        const SETTLING_MS = 400;
        await page.waitForTimeout(SETTLING_MS);
        await page.screenshot({ path: `test-results/screenshots/${width}-${theme}-${name}.png` });
      };
      await page.setViewportSize(viewport);
      await page.emulateMedia({ colorScheme: theme });
      await playground.open();
      await shoot("start");
      await shootStages(playground, shoot);
      await shootRuns(playground, shoot);
      await shootTools(playground, shoot);
      await shootOverlays(playground, shoot);
    });
  }
}

async function shootStages(playground: Playground, shoot: Shoot): Promise<void> {
  for (const name of ["Tokens", "Tree", "Symbols", "IR", "Passes", "Graph", "TAC"]) {
    await playground.tab(name);
    await playground.pointAt(name === "Symbols" ? "numbers = 1" : ": numbers;");
    await shoot(name.toLowerCase());
  }
}

async function shootRuns(playground: Playground, shoot: Shoot): Promise<void> {
  await playground.chooseExample("A fault and its trace");
  await playground.tab("Graph");
  await playground.press("Run");
  await shoot("fault");
  await playground.chooseExample("A guessing game");
  await playground.press("Run");
  await playground.programInput.fill("50");
  await playground.programInput.press("Enter");
  await shoot("console");
  await playground.chooseExample("Reading into a list");
  await playground.tab("Input");
  await shoot("input");
  await playground.replaceText(
    "int main() {\n    int total;\n    totl = 1\n    return total;\n}\n",
  );
  await playground.tab("Problems");
  await playground.pointAt("total;");
  await shoot("problems");
}

async function shootTools(playground: Playground, shoot: Shoot): Promise<void> {
  await playground.chooseExample("Lists that share cells");
  await playground.tab("Console");
  await playground.toggleBreakpoint(12);
  await playground.press("Debug");
  await expect(playground.page.locator(".debugger-status")).toContainText("line 12");
  await shoot("debugger");
  await playground.move("Next");
  await shoot("debugger-after-step");

  await playground.tab("REPL");
  const entry = playground.page.getByRole("textbox", { name: "Entry" });
  for (const line of ["int list l", "l = 1 : 2 : NIL", "?l + ?!l", "?!!l"]) {
    await entry.fill(line);
    await entry.press("Enter");
    await expect(entry).toHaveValue("");
  }
  await shoot("repl");

  const compared = ".code\nmain:\nmov $0, 6\nadd $1, $0, 7\nprintln $1\n";
  await playground.open({
    text: "int main() {\n    writeln(6 * 7);\n    return 0;\n}\n",
    compared,
  });
  const pane = await playground.tab("Compare");
  await pane.getByRole("button", { name: "Compare" }).click();
  await shoot("compare");
}

async function shootOverlays(playground: Playground, shoot: Shoot): Promise<void> {
  for (const name of ["Examples", "Files", "Share", "Help"]) {
    await playground.press(name);
    await shoot(name.toLowerCase());
    await playground.page.keyboard.press("Escape");
  }
  await playground.page.goto("./#v1=broken");
  await shoot("notice");
}
