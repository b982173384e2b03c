// Work in progress: whether the page has caught up, and jobs of which only the newest matters.

import { computed, signal } from "@preact/signals";
import { report } from "./notices.ts";

// Counted outside the signal, so that an effect that starts work does not come to depend on it.
let count = 0;
const running = signal(0);

/** Whether the stream is yet to catch up with a change. */
export const busy = computed(() => running.value > 0);

/** Marks the page busy until `work`, which may change the stream, has ended. */
export async function track<T>(work: Promise<T>): Promise<T> {
  running.value = ++count;
  try {
    return await work;
  } finally {
    running.value = --count;
  }
}

/** Resolves when all tracked work has ended. */
export async function idle(): Promise<void> {
  while (busy.peek()) {
    await new Promise<void>((resolve) => {
      const stop = busy.subscribe((isBusy) => {
        if (isBusy) return;
        queueMicrotask(stop);
        resolve();
      });
    });
  }
}

/**
 * Runs `job` for one request at a time. A request that comes meanwhile replaces any that still waits.
 * Failures are reported, and the page is busy meanwhile unless `background` is set.
 */
export function newestOnly<Request>(
  job: (request: Request) => Promise<void>,
  { background = false } = {},
): (request: Request) => void {
  let waiting: { request: Request } | undefined;
  let active = false;

  async function drain() {
    // Leaves the caller's effect, and lets changes that are made together arrive as one.
    await Promise.resolve();
    while (waiting) {
      const { request } = waiting;
      waiting = undefined;
      await job(request).catch(report);
    }
    active = false;
  }

  return (request) => {
    waiting = { request };
    if (active) return;
    active = true;
    void (background ? drain() : track(drain()));
  };
}
