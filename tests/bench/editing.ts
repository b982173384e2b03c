// Times edits on the 960x640 panel from the key press to the painted glass, and watches the memory.

import type { Page } from "@playwright/test";
import { openPage, test } from "../support/page.ts";

/** Nudges the selected object to and fro. Returns each edit's milliseconds, and those of any long task. */
function nudge(page: Page, edits: number) {
  return page.evaluate(async (edits) => {
    const longTasks: number[] = [];
    const observer = new PerformanceObserver((list) =>
      longTasks.push(...list.getEntries().map((task) => task.duration)),
    );
    observer.observe({ type: "longtask" });
    const canvas = document.querySelector(".glass canvas") as HTMLCanvasElement;
    const times: number[] = [];
    for (let edit = 0; edit < edits; edit++) {
      const start = performance.now();
      await new Promise((painted) => {
        // The canvas's size is set anew with every image.
        const watcher = new MutationObserver(() => painted(watcher.disconnect()));
        watcher.observe(canvas, { attributes: true });
        const key = edit % 2 ? "ArrowUp" : "ArrowDown";
        document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
      });
      times.push(performance.now() - start);
    }
    observer.disconnect();
    return { times: times.sort((a, b) => a - b), longTasks };
  }, edits);
}

test("a thousand edits", async ({ page }) => {
  await openPage(page, "js1020hn01");
  await page.getByText("€4.99").click();
  const devtools = await page.context().newCDPSession(page);
  async function heapMb(): Promise<string> {
    await devtools.send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize } = await devtools.send("Runtime.getHeapUsage");
    return ((usedSize + backingStorageSize) / 1e6).toFixed(1);
  }
  await nudge(page, 50);
  const before = await heapMb();
  const { times, longTasks } = await nudge(page, 1000);
  console.log(`key to glass: fastest ${times[0]?.toFixed(0)} ms, median ${times[500]?.toFixed(0)} ms`);
  console.log(
    `${longTasks.length} main-thread tasks over 50 ms; its heap went from ${before} to ${await heapMb()} MB`,
  );
});
