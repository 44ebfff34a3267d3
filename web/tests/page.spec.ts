// The page as a whole: its size, its looks, and its use without a mouse.

import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import type { Locator, Page } from "@playwright/test";
import { expect, ROOT, test } from "./playground";

test("the files are at most 1.5 MB when compressed", () => {
  const dist = fileURLToPath(new URL("web/dist", ROOT));
  let size = 0;
  for (const entry of readdirSync(dist, { recursive: true, withFileTypes: true })) {
    if (entry.isFile()) {
      size += gzipSync(readFileSync(path.join(entry.parentPath, entry.name))).length;
    }
  }
  console.log(`${size} bytes, compressed`);
  expect(size).toBeGreaterThan(500_000);
  expect(size).toBeLessThanOrEqual(1_500_000);
});

test("a host need not know what a .wasm file is", async ({ playground, page }) => {
  await page.route("**/*.wasm", async (route) => {
    await route.fulfill({ response: await route.fetch(), contentType: "application/octet-stream" });
  });
  await playground.open();
  await expect(playground.problems).toHaveText("No problems");
});

test("once it is loaded, the page needs no server", async ({ playground, context }) => {
  await playground.open();
  await context.setOffline(true);
  await playground.chooseExample("Lists that share cells");
  await playground.press("Run");
  await expect(playground.output).toContainText("c still has 2");
});

test("a missing engine is reported", async ({ page }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
  await page.goto("./");
  await expect(page.locator("body")).toHaveText(/could not start: .* 404/);
});

test("the theme follows the system, and the user's choices last", async ({ playground, page }) => {
  const body = page.locator("body");
  await playground.open();
  await expect(body).toHaveCSS("background-color", "rgb(241, 242, 245)");
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(body).toHaveCSS("background-color", "rgb(18, 20, 24)");
  await playground.press("Light or dark");
  await playground.press("Large text");
  await page.reload();
  await expect(body).toHaveCSS("background-color", "rgb(241, 242, 245)");
  await expect(body).toHaveCSS("font-size", "19px");
});

test("at a phone's width, every tab and button is within reach", async ({ playground, page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await playground.open();
  await expect(page.getByRole("tab")).toHaveCount(13);
  for (const name of await page.getByRole("tab").allTextContents()) {
    await expect(await playground.tab(name)).toBeInViewport({ ratio: 0.99 });
    for (const control of await page.getByRole("button").or(page.getByRole("tab")).all()) {
      await expect(control).toBeInViewport({ ratio: 0.99 });
    }
  }
  await playground.press("Run");
  await expect(playground.output.getByText("all: 1 2 3")).toBeInViewport();
});

async function tabTo(target: Locator, page: Page) {
  for (let presses = 0; presses < 40; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) {
      return;
    }
    // The editor takes Tab for itself, unless Escape comes first.
    await page.keyboard.press("Escape");
    await page.keyboard.press("Tab");
  }
  throw new Error("the Tab key never reaches it");
}

test("the keyboard alone is enough", async ({ playground, page }) => {
  const press = async (...keys: string[]) => {
    for (const key of keys) {
      await page.keyboard.press(key);
    }
  };
  await playground.open();
  await tabTo(playground.button("Examples"), page);
  await press("Enter");
  await expect(playground.button("First steps with lists")).toBeFocused();
  await press("ArrowDown", "ArrowDown", "Enter");
  await expect(playground.editor).toContainText("Lists share their cells");

  await tabTo(playground.editor, page);
  await press(...Array<string>(9).fill("ArrowDown"), "F9", "ControlOrMeta+Enter");
  await expect(playground.output).toContainText("c still has 2");

  await tabTo(page.getByRole("tab", { name: "Tree" }), page);
  await press("ArrowRight");
  await tabTo(page.getByRole("listbox", { name: "Symbols" }), page);
  await press("ArrowDown");
  await playground.expectLitSource("main");

  await press("ControlOrMeta+Shift+Enter");
  await expect(page.locator(".next-line")).toContainText("c = 9");
  await press("F10");
  await expect(page.locator(".next-line")).toContainText("%a");
  await press("F7");
  await expect(page.locator(".next-line")).toContainText("c = 9");
});

test.describe("with a finger", () => {
  test.use({ hasTouch: true, isMobile: true, viewport: { width: 375, height: 740 } });

  test("a tap lights up the other side", async ({ playground }) => {
    await playground.open("int main() {\n    writeln(1234);\n    return 5678;\n}");
    const tree = await playground.tab("Tree");
    await tree.getByText("1234").tap();
    await playground.expectLitSource("1234");
    await playground.editor.getByText("5678").tap();
    await expect(tree.locator(".lit")).toHaveText("constant 5678 : int");
  });
});
