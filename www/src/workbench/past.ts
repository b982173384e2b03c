// The emulated panel's past: the updates that were kept on its glass, which later ones build on.

import { signal } from "@preact/signals";
import { core, restarts } from "../core/workbench.ts";

export interface Kept {
  text: string;
  celsius: number;
}

/** Replaced, never changed, so that the worker's copy can be told from it. */
export const past = signal<{ panel: string; updates: readonly Kept[] }>({ panel: "", updates: [] });

let inWorker: { restarts: number; panel: string; updates: readonly Kept[] } | undefined;

/** Brings the worker's panel to this past, by running only what it has not had yet. */
export async function replay(panel: string, updates: readonly Kept[]): Promise<void> {
  const had = inWorker;
  const goesOn =
    had?.restarts === restarts.peek() &&
    had.panel === panel &&
    had.updates.every((update, index) => update === updates[index]);
  const next = { restarts: restarts.peek(), panel, updates };
  inWorker = undefined;
  if (!goesOn) await core.call.powerUp(panel);
  for (const { text, celsius } of updates.slice(goesOn ? had.updates.length : 0)) {
    await core.call.keep(text, celsius);
  }
  inWorker = next;
}
