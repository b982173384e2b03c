// Times the 960x640 glass in the wasm build, in Chromium.

import { join } from "node:path";
import { test } from "../../tests/support/page.ts";
import { ROOT } from "../../tests/support/site.ts";

test("a frame of the glass, and the way from a frame to the glass", async ({ page, site }) => {
  await page.route(`${site}bench/*`, (route) => {
    const name = route.request().url().split("/").at(-1);
    return route.fulfill(name ? { path: join(ROOT, "pkg", name) } : { contentType: "text/html", body: "" });
  });
  await page.goto("bench/");
  const figures = await page.evaluate(async (url) => {
    const core: typeof import("inkwire") = await import(url);
    await core.default();
    /** The fastest of several runs, which leaves out what else the machine was doing. */
    function fastest(work: () => unknown, runs = 15): number {
      const times = Array.from({ length: runs }, () => {
        const start = performance.now();
        work();
        return performance.now() - start;
      });
      return Math.min(...times);
    }
    // Noise in all three inks gives each update as many classes of pixel as it can have.
    let seed = 1;
    const noise = () =>
      Uint8Array.from({ length: 960 * 640 }, () => {
        seed = (seed * 48271) % 0x7fffffff;
        return seed % 3;
      });
    const options = { mode: "full", border: undefined, keepAwake: false, waveform: undefined } as const;
    const bench = new core.Workbench("js1020hn01");
    for (let update = 0; update < 5; update++) bench.keep(bench.encode(noise(), options), 25);

    const frame = noise();
    const { trial } = bench.tryFrame(frame, options, 25);
    if (trial.kind !== "ran") throw new Error(trial.message);
    const moments = Array.from({ length: 41 }, (_, index) => (trial.report.durationMs * index) / 40);
    const slowest = (scale: number) =>
      Math.max(...moments.map((ms) => fastest(() => bench.paint(ms, {}, scale))));
    return {
      "paint a frame, at the slowest of 41 moments": slowest(1),
      "the same at half the size": slowest(0.5),
      "encode, check, explain and emulate": fastest(() => bench.tryFrame(frame, options, 25), 40),
    };
  }, `${site}bench/inkwire.js`);
  for (const [name, ms] of Object.entries(figures)) console.log(`${ms.toFixed(1).padStart(6)} ms  ${name}`);
});
