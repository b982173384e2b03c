// Asks the worker about the current run, again whenever the question or the run changes.

import { effect, type ReadonlySignal, signal } from "@preact/signals";
import { core } from "../core/workbench.ts";
import { newestOnly } from "../state/activity.ts";
import { outcome, pointed, refresh, timeMs } from "./state.ts";

/**
 * A signal with the newest answer. `question` reads the signals that matter and returns the call to make, if any.
 * Nothing is asked while nobody reads the answer.
 */
export function answerTo<Answer>(
  question: () => (() => Promise<Answer | undefined>) | null | undefined,
): ReadonlySignal<Answer | undefined> {
  const ask = newestOnly(
    async (call: ReturnType<typeof question>) => {
      answer.value = await call?.();
    },
    { background: true },
  );
  let stop: (() => void) | undefined;
  const answer = signal<Answer | undefined>(undefined, {
    watched() {
      stop = effect(() => ask(outcome.value && question()));
    },
    unwatched: () => stop?.(),
  });
  return answer;
}

/** The tables of the refresh at the playhead. */
export const drive = answerTo(() => {
  const startMs = refresh.value?.startMs;
  return startMs === undefined ? null : () => core.call.drive(startMs);
});

/** The drive, lightness and bytes of the pixel that is pointed at. */
export const pixel = answerTo(() => {
  const at = pointed.value;
  if (!at) return null;
  const ms = timeMs.value;
  return () => core.call.pixel(at.x, at.y, ms);
});
