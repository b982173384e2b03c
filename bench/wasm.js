// Dithers a picture with pkg/ in Chromium for each line "PANEL DITHER" that it reads, and prints the milliseconds.

import { join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "@playwright/test";
import { runnerImport } from "vite";

const root = join(import.meta.dirname, "..");
// Node 20 cannot import TypeScript by itself.
const { launchOptions } = (await runnerImport(join(root, "tests/support/chromium.ts"))).module;
// An isolated page gets a clock of 5 microseconds instead of 100.
const headers = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

async function prepare() {
  const core = await import("/pkg/inkwire.js");
  await core.default();
  const photo = new core.Photo(new Uint8Array(await (await fetch("picture")).arrayBuffer()));
  return (panel, dither) => {
    const start = performance.now();
    const dithering = photo.dither(JSON.stringify({ dither }), photo.width, photo.height, panel, "full");
    while (dithering.step());
    dithering.free();
    return performance.now() - start;
  };
}

const browser = await chromium.launch(launchOptions);
try {
  const page = await browser.newPage();
  // Every request is answered from the disk; nothing listens at this address.
  await page.route("**", (route) => {
    const { pathname } = new URL(route.request().url());
    if (pathname === "/") return route.fulfill({ headers, contentType: "text/html", body: "" });
    return route.fulfill({ path: pathname.startsWith("/pkg/") ? join(root, pathname) : process.argv[2] });
  });
  await page.goto("http://localhost/");
  const timer = await page.evaluateHandle(prepare);
  for await (const line of createInterface({ input: process.stdin })) {
    console.log(await timer.evaluate((time, words) => time(...words), line.split(" ")));
  }
} finally {
  await browser.close();
}
