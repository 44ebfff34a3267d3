// A program in the fragment of a URL, which a browser never sends to the server: `#v1=`, and then
// the program's JSON, compressed by zlib and written in URL-safe base64. zlib's checksum tells when
// a mail program has cut a link short.

import type { Catalogue } from "../engine/catalogue";
import { readProgram, type Program } from "./program";

const PREFIX = "#v1=";
/** Some browsers open no longer address. */
const LONGEST_FRAGMENT = 1_000_000;

export async function fragmentOf(program: Program): Promise<string> {
  const json = new Blob([JSON.stringify(program)]);
  const compressed = json.stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(compressed).arrayBuffer());
  const fragment = PREFIX + toBase64(bytes);
  if (fragment.length > LONGEST_FRAGMENT) {
    throw new Error("This program is too large for a link. Save it as a file instead.");
  }
  return fragment;
}

/** Fails with words that follow "This link cannot be opened:". */
export async function programIn(fragment: string, catalogue: Catalogue): Promise<Program> {
  if (!fragment.startsWith(PREFIX)) {
    const isLater = /^#v\d+=/.test(fragment);
    throw new Error(isLater ? "it is from a newer playground" : "it does not hold a program");
  }
  let data: unknown;
  try {
    const compressed = new Blob([fromBase64(fragment.slice(PREFIX.length))]);
    const json = compressed.stream().pipeThrough(new DecompressionStream("deflate"));
    data = JSON.parse(await readUpTo(catalogue.about.max_source_bytes, json));
  } catch (error) {
    const reason =
      error instanceof TooLarge
        ? `its program is larger than ${catalogue.sizeLimit()}`
        : "it is damaged, or was cut short when it was copied";
    throw new Error(reason, { cause: error });
  }
  return readProgram(data, catalogue);
}

class TooLarge extends Error {}

/** A short link can unpack to gigabytes, so the size is checked on the way. */
async function readUpTo(limit: number, stream: ReadableStream<Uint8Array>): Promise<string> {
  const reader = stream.getReader();
  const decoder = new TextDecoder();
  let text = "";
  let size = 0;
  for (;;) {
    const chunk = await reader.read();
    if (chunk.done) {
      return text + decoder.decode();
    }
    size += chunk.value.length;
    if (size > limit) {
      await reader.cancel();
      throw new TooLarge();
    }
    text += decoder.decode(chunk.value, { stream: true });
  }
}

function toBase64(bytes: Uint8Array): string {
  let binary = "";
  for (const byte of bytes) {
    binary += String.fromCharCode(byte);
  }
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}
