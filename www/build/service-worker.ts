// Writes the service worker, with the list of files to keep and a version that follows their content.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, join, sep } from "node:path";
import type { Plugin } from "vite";

export function serviceWorker(source: string): Plugin {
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
      const text = `const BUILD = ${JSON.stringify(build)};\n${readFileSync(source, "utf8")}`;
      writeFileSync(join(dir, basename(source)), text);
    },
  };
}
