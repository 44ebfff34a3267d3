// The thread that runs the engine. Its first message is the compiled module. Each later one is a
// request in JSON, and gets one answer.

interface Exports {
  memory: WebAssembly.Memory;
  make_room(length: number): number;
  answer(): number;
  answer_length(): number;
}

let engine: Exports;

self.onmessage = (event: MessageEvent<WebAssembly.Module | string>): void => {
  if (typeof event.data !== "string") {
    engine = new WebAssembly.Instance(event.data).exports as unknown as Exports;
    return;
  }
  try {
    self.postMessage(answer(event.data));
  } catch (error) {
    self.postMessage(JSON.stringify({ crash: explain(error) }));
  }
};

function answer(request: string): string {
  const bytes = new TextEncoder().encode(request);
  const room = engine.make_room(bytes.length);
  memoryAt(room, bytes.length).set(bytes);
  const address = engine.answer();
  return new TextDecoder().decode(memoryAt(address, engine.answer_length()));
}

function memoryAt(address: number, length: number): Uint8Array {
  // An address past 2 GiB arrives as a negative number.
  return new Uint8Array(engine.memory.buffer, address >>> 0, length);
}

function explain(error: unknown): string {
  // Browsers have no common name for a stack overflow.
  if (error instanceof Error && /call stack|recursion/i.test(error.message)) {
    return "this program is nested too deeply, or has too long a chain of operators, for a browser";
  }
  return "the browser has run out of memory for this program, or you have found a bug in tacvm";
}
