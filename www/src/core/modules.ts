// The compiled core, which every instance shares: what the first screen needs, and later the whole of it.

import { first, rest } from "virtual:core-packs";
import type { Packs, Unpacked } from "./unpacker.ts";

async function load(packs: Packs): Promise<WebAssembly.Module> {
  const worker = new Worker(new URL("./unpacker.ts", import.meta.url), { type: "module", name: "unpacker" });
  const result = await new Promise<Unpacked>((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<Unpacked>) => resolve(data);
    worker.onerror = () => resolve({ failure: "its worker did not start" });
    worker.postMessage(packs);
  });
  worker.terminate();
  if ("module" in result) return result.module;
  throw new Error(
    `Inkwire's core could not be loaded (${result.failure}). Check the connection, and try again.`,
  );
}

/** Loads once, unless that fails. */
function loader(...packs: Packs): () => Promise<WebAssembly.Module> {
  let loading: Promise<WebAssembly.Module> | undefined;
  return () => {
    loading ??= load(packs).catch((error) => {
      loading = undefined;
      throw error;
    });
    return loading;
  };
}

/** Panels, drawing, encoding and emulating. Its other exports trap; `www/build/core-packs.ts` lists them. */
export const firstScreenCore = loader(first);
export const wholeCore = loader(first, rest);
