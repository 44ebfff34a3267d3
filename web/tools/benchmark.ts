// How soon the page can be used, and how soon an error follows a keystroke in 1,000 lines.

import type { Page } from "@playwright/test";
import { expect, test } from "../tests/playground";

const ROUNDS = 15;

const FUNCTION = `int sum_NUMBER(int list values, int limit) {
    int sum;
    for (sum = 0; values != NIL; values = !values) {
        if (?values < limit && sum < NUMBER) sum = sum + ?values * 2;
        else writeln("too large");
    }
    // The limit counts once.
    return sum + limit;
}
`;

const PHP_FUNCTION = `function sum_NUMBER(int $count, int $limit): int {
    $sum = 0;
    while ($count > 0) {
        if ($count < $limit) { $sum = $sum + $count * 2; } else { write("too large"); }
        $count = $count - 1;
    }
    // The limit counts once.
    return $sum + $limit;
}
`;

function hundredOf(text: string): string {
  const copies = Array.from({ length: 100 }, (_, index) =>
    text.replaceAll("NUMBER", String(index)),
  );
  return copies.join("\n");
}

const PROGRAMS = [
  { language: "cipl", text: `${hundredOf(FUNCTION)}int main() { return 0; }` },
  { language: "ifj22", text: `<?php\ndeclare(strict_types=1);\n${hundredOf(PHP_FUNCTION)}` },
];

function report(what: string, times: number[]): void {
  const sorted = times.toSorted((one, other) => one - other).map((time) => time.toFixed());
  console.log(
    `${what}: median ${sorted[sorted.length >> 1] ?? ""} ms, worst ${sorted.at(-1) ?? ""} ms`,
  );
}

test("benchmark: loading", async ({ browser }) => {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    // A new context has an empty cache.
    const page = await browser.newPage();
    await page.goto("./", { waitUntil: "commit" });
    const ready = await page.waitForFunction(
      () =>
        document.querySelector(".token-keyword") &&
        document.querySelector("[data-piece]") &&
        performance.now(),
    );
    times.push(Number(await ready.jsonValue()));
    await page.close();
  }
  report("from the request to a checked program and its tree", times);
});

for (const program of PROGRAMS) {
  test(`benchmark: typing ${program.language}`, async ({ playground, page }) => {
    await playground.open(program);
    await expect(playground.problems).not.toContainText("error");
    await playground.editor.press("ArrowDown");
    await playground.editor.press("ArrowDown");
    await playground.editor.press("End");
    const times = [];
    for (let round = 0; round < ROUNDS; round++) {
      // A stray brace is the dearest slip, since the parser tries to repair it.
      times.push(await timeOfKey(round % 2 === 0 ? "@" : "}", page));
      times.push(await timeOfKey("Backspace", page));
    }
    report(`from a key to its errors, in 1,000 lines of ${program.language}`, times);
  });
}

/** The time from a key's event to the frame after the count of problems has changed. */
async function timeOfKey(key: string, page: Page): Promise<number> {
  const PAUSE_MS = 200;
  await page.waitForTimeout(PAUSE_MS);
  const watch = await page.evaluateHandle(() => ({
    time: new Promise<number>((resolve) => {
      let pressedAt = 0;
      addEventListener("keydown", (event) => (pressedAt = event.timeStamp), {
        capture: true,
        once: true,
      });
      const observer = new MutationObserver(() => {
        observer.disconnect();
        requestAnimationFrame(() => {
          resolve(performance.now() - pressedAt);
        });
      });
      observer.observe(document.querySelector(".problem-summary") ?? document, { childList: true });
    }),
  }));
  await page.keyboard.press(key);
  return watch.evaluate((watched) => watched.time);
}
