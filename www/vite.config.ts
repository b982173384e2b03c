// Builds the page so that it runs from any folder of any static host, and offline.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { defineConfig, type Plugin } from "vite";

const here = import.meta.dirname;

/** Writes the service worker, with the list of files to keep and a version that follows their content. */
function serviceWorker(): Plugin {
  return {
    name: "service-worker",
    writeBundle({ dir = "" }) {
      const names = readdirSync(dir, { recursive: true, encoding: "utf8" }).sort();
      const files = names.filter((name) => statSync(join(dir, name)).isFile());
      const hash = createHash("sha256");
      for (const file of files) hash.update(readFileSync(join(dir, file)));
      const build = {
        version: hash.digest("hex").slice(0, 16),
        // Photos are samples that few visitors ask for, and are kept when they do.
        files: files.filter((file) => !file.endsWith(".png")).map((file) => file.replaceAll(sep, "/")),
      };
      const source = readFileSync(join(here, "service-worker.js"), "utf8");
      writeFileSync(join(dir, "service-worker.js"), `const BUILD = ${JSON.stringify(build)};\n${source}`);
    },
  };
}

export default defineConfig({
  base: "./",
  resolve: { alias: { inkwire: join(here, "../pkg/inkwire.js") } },
  // The Content-Security-Policy allows nothing inline.
  build: { target: "es2023", assetsInlineLimit: 0, modulePreload: { polyfill: false } },
  worker: { format: "es" },
  plugins: [serviceWorker()],
});
