// Ships the core as two xz files: a module with the code of the first screen, and the other functions.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { Plugin } from "vite";
import { isStub, replaceBodies, STUB } from "../src/core/wasm-bodies.ts";
import { CallGraph } from "./call-graph.ts";

/** The exports that serve only the npm package and the tests. */
const UNUSED = /^(api|emulatedpanel)/;
/** The exports that only the editor's, exchange and link workers call. */
const LATER = /^(exchange|link|photo|projectfile|virtualbridge)/;

const ID = "virtual:core-packs";

function splitCore(module: Uint8Array): { first: Uint8Array; rest: Uint8Array } {
  const graph = new CallGraph(module);
  const used = graph.reachedWithout(UNUSED);
  const needed = graph.reachedWithout(new RegExp(`${UNUSED.source}|${LATER.source}`));
  const rest: Uint8Array[] = [];
  const first = replaceBodies(module, (body, index) => {
    if (needed.has(index) && !isStub(body)) return body;
    rest.push(used.has(index) ? body : STUB);
    return STUB;
  });
  return { first, rest: Buffer.concat(rest) };
}

/** A quarter smaller than gzip, on any host. The decoder knows no other check, and takes the dictionary's memory. */
function xz(input: Uint8Array): Uint8Array {
  const options = ["--lzma2=preset=6,dict=4MiB,nice=273,lc=4,pb=0", "--check=crc32"];
  return execFileSync("xz", options, { input, maxBuffer: Infinity });
}

/** Provides the module `virtual:core-packs`, which exports the two files' addresses. */
export function corePacks(wasmPath: string): Plugin {
  return {
    name: "core-packs",
    resolveId: (id) => (id === ID ? ID : undefined),
    load(id) {
      if (id !== ID) return;
      const lines = Object.entries(splitCore(readFileSync(wasmPath))).map(([name, bytes]) => {
        // Some hosts would add a Content-Encoding for a name that ends in an archive's extension.
        const file = this.emitFile({ type: "asset", name: `core-${name}.pack`, source: xz(bytes) });
        return `export const ${name} = import.meta.ROLLUP_FILE_URL_${file};`;
      });
      return lines.join("\n");
    },
  };
}

/** wasm-bindgen's script names the whole module as a default, which would copy it into the build. */
export function withoutDefaultWasm(): Plugin {
  return {
    name: "without-default-wasm",
    enforce: "pre",
    transform: (code, id) =>
      id.endsWith("/inkwire.js") ? code.replace(/new URL\('inkwire_bg\.wasm', [^)]*\)/, "null") : undefined,
  };
}
