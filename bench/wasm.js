// Times pkg/ in Chromium on the pictures that speed.py has put in a folder, and prints JSON.

import { join } from "node:path";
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

async function measure() {
  const core = await import("/pkg/inkwire.js");
  await core.default();
  const read = async (name) => new Uint8Array(await (await fetch(name)).arrayBuffer());
  const shortest = (runs, job) => {
    const once = () => {
      const start = performance.now();
      job();
      return performance.now() - start;
    };
    return Math.min(...Array.from({ length: runs }, once));
  };
  const dither = (photo, settings, width, height, panel) => {
    const dithering = photo.dither(JSON.stringify(settings), width, height, panel, "full");
    while (dithering.step());
    dithering.free();
  };

  // First and once only, as a user meets it: before the engine has optimised anything.
  const largeFile = await read("large.jpg");
  let large;
  const times = {
    large: shortest(1, () => {
      large = new core.Photo(largeFile);
      dither(large, { placement: { fit: "fill" } }, 960, 640, "js1020hn01");
    }),
  };
  const toned = { placement: { fit: "fill" }, sharpen: 30, gamma: 1.2 };
  times.slider = shortest(30, () => dither(large, toned, 960, 640, "js1020hn01"));
  const photo = new core.Photo(await read("photo.bmp"));
  for (const [kind, panel] of Object.entries({ bw: "gdeq0426t82", bwr: "js0583hnv03" })) {
    times[kind] = {
      default: shortest(200, () => dither(photo, {}, 648, 480, panel)),
      best: shortest(3, () => dither(photo, { dither: "best" }, 648, 480, panel)),
    };
  }
  return times;
}

const browser = await chromium.launch(launchOptions);
try {
  const page = await browser.newPage();
  // Every request is answered from the disk; nothing listens at this address.
  await page.route("**", (route) => {
    const { pathname } = new URL(route.request().url());
    if (pathname === "/") return route.fulfill({ headers, contentType: "text/html", body: "" });
    return route.fulfill({ path: join(pathname.startsWith("/pkg/") ? root : process.argv[2], pathname) });
  });
  await page.goto("http://localhost/");
  console.log(JSON.stringify(await page.evaluate(measure)));
} finally {
  await browser.close();
}
