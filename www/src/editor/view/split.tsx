// The before and after view: the selected picture undithered, left of a line that can be dragged.

import { signal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import type { Placing } from "../calls.ts";
import { clamp } from "../model/boxes.ts";
import { worker } from "../model/core.ts";
import { selection } from "../model/edits.ts";
import { placingOf } from "../model/tiles.ts";
import { draft } from "../model/work.ts";
import { over } from "./overlay.tsx";

/** Where the line is, in per cent of the picture's width; null when the view is off. */
export const split = signal<number | null>(null);

/** A picture as it is before toning and dithering. While `isHeld`, the last one is stretched instead. */
export function Undithered({
  placing,
  isHeld,
  clipPath,
}: {
  placing: Placing;
  isHeld?: boolean;
  clipPath?: string;
}) {
  const ref = useRef<HTMLCanvasElement>(null);
  const key = JSON.stringify([
    placing.source.id,
    placing.settings.placement,
    placing.width,
    placing.height,
    isHeld,
  ]);
  useEffect(() => {
    let isWanted = !isHeld;
    const show = (image: ImageData) => {
      if (!isWanted || !ref.current) return;
      Object.assign(ref.current, { width: image.width, height: image.height });
      ref.current.getContext("2d")?.putImageData(image, 0, 0);
    };
    // A picture that cannot be placed is flagged with the reason already.
    if (isWanted) worker.call.before(placing).then(show, () => {});
    return () => {
      isWanted = false;
    };
  }, [key]);
  return <canvas ref={ref} class="editor-undithered" style={{ clipPath }} />;
}

function drag(event: PointerEvent & { currentTarget: HTMLElement }): void {
  const line = event.currentTarget;
  event.stopPropagation();
  if (event.type === "pointerdown") line.setPointerCapture(event.pointerId);
  const box = line.parentElement?.getBoundingClientRect();
  if (!box || !line.hasPointerCapture(event.pointerId)) return;
  split.value = clamp(Math.round(((event.clientX - box.left) * 100) / box.width), 0, 100);
}

export function Split() {
  const share = split.value;
  const [object, other] = share === null ? [] : selection.value;
  const placing = object && !other && placingOf(object);
  if (!placing || share === null) return null;
  return (
    <div class="editor-overlay flush">
      <div style={over(object.area)}>
        <Undithered
          placing={placing}
          isHeld={draft.value !== null}
          clipPath={`inset(0 ${100 - share}% 0 0)`}
        />
        <div class="editor-split" style={{ left: `${share}%` }} onPointerDown={drag} onPointerMove={drag} />
      </div>
    </div>
  );
}
