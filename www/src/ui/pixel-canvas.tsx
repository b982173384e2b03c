// A canvas of the panel's pixels, shown without moiré or blur at any scale.

import { effect } from "@preact/signals";
import type { ComponentProps } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

type Props = ComponentProps<"canvas"> & {
  /**
   * Runs again when it is replaced, and at once when a signal that it reads changes. Below a `reduction` of 1
   * it should paint that much smaller, since the browser's own shrinking makes a dither far too dark.
   */
  paint: (canvas: HTMLCanvasElement, reduction: number) => void;
  /** CSS pixels to one of the canvas's. Without it, the scaling is left to the browser. */
  scale?: number;
};

/** The screen's dots to one of the picture's pixels, if that is under 1. */
export const reductionAt = (scale: number): number => Math.min(1, scale * devicePixelRatio);

/** Between 1 and 2 dots a pixel, a browser smears every edge. Given a copy of twice the size, it does not. */
function oversample(source: HTMLCanvasElement, copy: HTMLCanvasElement): void {
  const [width, height] = [2 * source.width, 2 * source.height];
  if (copy.width !== width || copy.height !== height) Object.assign(copy, { width, height });
  const context = copy.getContext("2d", { alpha: false });
  if (!context) return;
  context.imageSmoothingEnabled = false;
  context.drawImage(source, 0, 0, width, height);
}

export function PixelCanvas({ paint, scale, ...rest }: Props) {
  const source = useRef<HTMLCanvasElement>(null);
  const copy = useRef<HTMLCanvasElement>(null);
  const dots = scale ? scale * devicePixelRatio : 1;
  const reduction = scale ? reductionAt(scale) : 1;
  const isCrisp = dots >= 2 || dots < 1.001;
  useLayoutEffect(
    () =>
      effect(() => {
        if (!source.current) return;
        paint(source.current, reduction);
        if (copy.current) oversample(source.current, copy.current);
      }),
    [paint, dots],
  );
  return (
    <>
      <canvas ref={source} {...rest} />
      {!isCrisp && <canvas ref={copy} class="oversampled" />}
    </>
  );
}
