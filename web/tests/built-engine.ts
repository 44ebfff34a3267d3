// The worker and the module in `dist`, spoken to directly.

import { readdirSync } from "node:fs";
import type { JSHandle, Page } from "@playwright/test";
import type { Answer, Exchanges, SourceFile } from "../src/engine/protocol";
import { ROOT } from "./playground";

export class BuiltEngine {
  private constructor(private readonly worker: JSHandle<Worker>) {}

  static async start(page: Page): Promise<BuiltEngine> {
    const assets = readdirSync(new URL("web/dist/assets", ROOT)).map((name) => `assets/${name}`);
    const files = {
      worker: assets.find((name) => name.includes("worker")) ?? "",
      module: assets.find((name) => name.endsWith(".wasm")) ?? "",
    };
    await page.goto("./");
    const worker = await page.evaluateHandle(async (urls) => {
      const started = new Worker(urls.worker);
      started.postMessage(await WebAssembly.compileStreaming(fetch(urls.module)));
      return started;
    }, files);
    return new BuiltEngine(worker);
  }

  async ask<Kind extends keyof Exchanges>(kind: Kind, request: Exchanges[Kind]["request"]) {
    const text = await this.worker.evaluate(
      (worker, json) =>
        new Promise<string>((resolve) => {
          worker.onmessage = (event: MessageEvent<string>) => {
            resolve(event.data);
          };
          worker.postMessage(json);
        }),
      JSON.stringify({ kind, ...request }),
    );
    const answer = JSON.parse(text) as Answer;
    if (!("reply" in answer)) {
      throw new Error(text);
    }
    return answer.reply as Exchanges[Kind]["reply"];
  }

  /** The text keeps its own line ends, which a case may mix on purpose. */
  async open(name: string, bytes: Buffer): Promise<SourceFile> {
    const opened = await this.ask("open", { name, bytes: Array.from(bytes) });
    return { ...opened, name, extensions: [], line_end: "\n" };
  }
}
