// Marks a rectangle of pixels on a picture, whatever size that is shown at.

import type { Rect } from "inkwire";

interface Size {
  width: number;
  height: number;
}

/** The style that puts an element over a box of pixels, inside one that covers them all. */
export function placeOver(box: Partial<Rect>, whole: Size) {
  const share = (value: number | undefined, of: number) => `${((value ?? 0) * 100) / of}%`;
  const [left, top] = [share(box.x, whole.width), share(box.y, whole.height)];
  return { left, top, width: share(box.width, whole.width), height: share(box.height, whole.height) };
}

export function Outline({ area, on, kind }: { area: Rect; on: Size; kind: "window" | "pixel" }) {
  return <div class={`outline ${kind}`} style={placeOver(area, on)} />;
}
