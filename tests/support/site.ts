// Serves www/dist on a free port, under a sub-path, as any static host might.

import { join } from "node:path";
import { preview } from "vite";

export const ROOT = join(import.meta.dirname, "../..");

export async function serveSite(): Promise<{ url: string; close: () => Promise<void> }> {
  const server = await preview({
    root: join(ROOT, "www"),
    configFile: false,
    base: "/some/folder/",
    appType: "mpa",
    logLevel: "silent",
    preview: { host: "127.0.0.1", port: 0 },
  });
  const url = server.resolvedUrls?.local[0];
  if (!url) throw new Error("The preview server has no address.");
  return { url, close: () => server.close() };
}
