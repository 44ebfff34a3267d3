import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let the page live in any folder of any host.
  base: "./",
  // A missing file should be an error, and not the page once more.
  appType: "mpa",
  build: { chunkSizeWarningLimit: 1000, modulePreload: { polyfill: false } },
  preview: { host: "127.0.0.1" },
});
