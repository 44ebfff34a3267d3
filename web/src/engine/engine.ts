// The page's side of the engine. Each `Engine` has a worker of its own, so that a long run holds up
// neither the page nor the checks of the editor.

import moduleUrl from "../../../target/wasm32-unknown-unknown/web/tacvm_web.wasm?url";
import type { Answer, Exchanges } from "./protocol";
import workerUrl from "./worker?worker&url";

let compiledModule: WebAssembly.Module;
let workerScript: string;

/** Fetches all that a worker needs, once. After that the page works without its server. */
export async function loadEngine(): Promise<void> {
  const [module, script] = await Promise.all([fetchBytes(moduleUrl), fetchBytes(workerUrl)]);
  workerScript = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  // Compiling from the stream would need the server to know the type of a `.wasm` file.
  compiledModule = await WebAssembly.compile(module);
}

async function fetchBytes(url: string): Promise<ArrayBuffer> {
  const response = await fetch(url);
  if (!response.ok) {
    throw new Error(`the server gave status ${response.status} for the engine's file`);
  }
  return response.arrayBuffer();
}

/** What a request fails with when the page itself has ended its worker. */
export class Abandoned extends Error {}

interface Waiter {
  request: string;
  resolve(reply: unknown): void;
  reject(error: Error): void;
}

export class Engine {
  private worker: Worker | null = null;
  /** Answers come in the order of the requests. */
  private waiters: Waiter[] = [];

  ask<Kind extends keyof Exchanges>(
    kind: Kind,
    request: Exchanges[Kind]["request"],
  ): Promise<Exchanges[Kind]["reply"]> {
    return new Promise((resolve, reject) => {
      this.send({ request: JSON.stringify({ kind, ...request }, wellFormed), resolve, reject });
    });
  }

  /** Ends the worker at once, and frees its memory. A later request starts a new one. */
  abandon(): void {
    this.fail(new Abandoned("stopped"));
  }

  private send(waiter: Waiter): void {
    this.worker ??= this.startWorker();
    this.worker.postMessage(waiter.request);
    this.waiters.push(waiter);
  }

  private startWorker(): Worker {
    const worker = new Worker(workerScript);
    worker.postMessage(compiledModule);
    worker.onmessage = (event: MessageEvent<string>) => {
      // An answer may still be on its way from a worker that has been ended.
      if (worker === this.worker) {
        this.receive(JSON.parse(event.data) as Answer);
      }
    };
    worker.onerror = (event) => {
      event.preventDefault();
      this.fail(new Error("the browser could not start the engine"));
    };
    return worker;
  }

  private receive(answer: Answer): void {
    if ("crash" in answer) {
      // The later requests are not to blame, and get a new worker.
      const later = this.waiters.splice(1);
      this.fail(new Error(answer.crash));
      for (const waiter of later) {
        this.send(waiter);
      }
    } else if ("refusal" in answer) {
      this.waiters.shift()?.reject(new Error(answer.refusal));
    } else {
      this.waiters.shift()?.resolve(answer.reply);
    }
  }

  private fail(error: Error): void {
    this.worker?.terminate();
    this.worker = null;
    for (const waiter of this.waiters) {
      waiter.reject(error);
    }
    this.waiters = [];
  }
}

/** A JavaScript string may hold half of a character, which Rust would refuse. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.toWellFormed() : value;
}
