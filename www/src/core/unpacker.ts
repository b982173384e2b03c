// A worker that fetches the core's packs, unpacks them and compiles them, which would stall the page.

import { XzReadableStream } from "xz-decompress";
import { fillStubs } from "./wasm-bodies.ts";

export type Packs = [first: string, rest?: string];
export type Unpacked = { module: WebAssembly.Module } | { failure: string };

async function unpack(url: string): Promise<Uint8Array<ArrayBuffer>> {
  const { ok, status, body } = await fetch(url);
  if (!ok || !body) throw new Error(`HTTP ${status}`);
  try {
    return new Uint8Array(await new Response(new XzReadableStream(body)).arrayBuffer());
  } catch {
    throw new Error("its file is damaged or cut short");
  }
}

async function compile([firstUrl, restUrl]: Packs): Promise<Unpacked> {
  try {
    const [first, rest] = await Promise.all([unpack(firstUrl), restUrl && unpack(restUrl)]);
    return { module: await WebAssembly.compile(rest ? fillStubs(first, rest) : first) };
  } catch (error) {
    return { failure: error instanceof Error ? error.message : String(error) };
  }
}

addEventListener("message", async ({ data }: MessageEvent<Packs>) => postMessage(await compile(data)));
