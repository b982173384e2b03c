// Moves through the stream: in time, or a command at a time.

import { batch, signal } from "@preact/signals";
import { durationMs, playhead, rows, step } from "./state.ts";

export const playing = signal(false);
export const speed = signal(1);

let nextFrame = 0;

export function pause(): void {
  cancelAnimationFrame(nextFrame);
  playing.value = false;
}

/** Goes to a moment, and to the command that is running then. */
function moveTo(ms: number): void {
  const isEnd = ms >= durationMs.peek();
  batch(() => {
    playhead.value = isEnd ? null : ms;
    step.value = isEnd
      ? null
      : Math.max(
          0,
          rows.peek().findLastIndex(({ startMs }) => startMs <= ms),
        );
  });
}

export function seek(ms: number): void {
  pause();
  moveTo(ms);
}

export function play(): void {
  seek(playhead.peek() ?? 0);
  playing.value = true;
  let last = performance.now();
  nextFrame = requestAnimationFrame(function advance(now) {
    const ms = playhead.peek();
    // The end, and a new stream, both clear the playhead.
    if (ms === null) return seek(Infinity);
    moveTo(ms + Math.max(0, now - last) * speed.peek());
    last = now;
    nextFrame = requestAnimationFrame(advance);
  });
}

/** Plays from the start, unless the user has asked their system for less motion: a refresh flashes. */
export function autoplay(): void {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  seek(0);
  play();
}

/** Goes to the moment just after a row's command; past the last row, to the end. */
export function stepTo(index: number): void {
  const all = rows.peek();
  pause();
  batch(() => {
    step.value = all[index] ? index : null;
    playhead.value = all[index + 1]?.startMs ?? null;
  });
}
