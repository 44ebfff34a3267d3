import { existsSync } from "node:fs";
import path from "node:path";
import { defineConfig } from "@playwright/test";

const PORT = Number(process.env["TACVM_TEST_PORT"] ?? 4179);
/** The page must work from any folder of a host. */
const FOLDER = "/some/course/playground/";
const ADDRESS = `http://127.0.0.1:${PORT}${FOLDER}`;

function findChromium(): string {
  const chosen = process.env["CHROMIUM"];
  if (chosen !== undefined) {
    return chosen;
  }
  for (const folder of (process.env["PATH"] ?? "").split(path.delimiter)) {
    for (const name of ["chromium", "chromium-browser", "google-chrome"]) {
      if (existsSync(path.join(folder, name))) {
        return path.join(folder, name);
      }
    }
  }
  throw new Error("Chromium is not on the PATH; install it, or set CHROMIUM to its path");
}

export default defineConfig({
  forbidOnly: true,
  reporter: "list",
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  projects: [
    { name: "tests", testDir: "tests" },
    { name: "tools", testDir: "tools", testMatch: "*.ts" },
  ],
  webServer: {
    command: `npx vite preview --port ${PORT} --strictPort --bypass-lock --base ${FOLDER}`,
    url: ADDRESS,
  },
  use: {
    baseURL: ADDRESS,
    viewport: { width: 1366, height: 768 },
    actionTimeout: 20_000,
    launchOptions: { executablePath: findChromium(), args: ["--disable-quic"] },
  },
});
