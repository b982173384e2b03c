// A canvas of the panel's pixels, shown without moiré or blur at any scale.

import { effect } from "@preact/signals";
import type { ComponentProps } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

type Props = ComponentProps<"canvas"> & {
  /** Runs again when it is replaced, and at once when a signal that it reads changes. */
  paint: (canvas: HTMLCanvasElement) => void;
  /** CSS pixels to one of the canvas's. Without it, the scaling is left to the browser. */
  scale?: number;
};

/**
 * A browser takes one sample for each dot of the screen, which beats against a dither and smears an edge.
 * Given a copy of twice the size, it takes the mean of several.
 */
function oversample(source: HTMLCanvasElement, copy: HTMLCanvasElement, dots: number): void {
  const twice = (length: number) => 2 * Math.round(length * Math.min(dots, 1));
  const [width, height] = [twice(source.width), twice(source.height)];
  if (copy.width !== width || copy.height !== height) Object.assign(copy, { width, height });
  const context = copy.getContext("2d", { alpha: false });
  if (!context) return;
  context.imageSmoothingEnabled = dots < 1;
  context.drawImage(source, 0, 0, width, height);
}

export function PixelCanvas({ paint, scale, ...rest }: Props) {
  const source = useRef<HTMLCanvasElement>(null);
  const copy = useRef<HTMLCanvasElement>(null);
  const dots = scale ? scale * devicePixelRatio : 1;
  const isCrisp = dots >= 2 || Math.abs(dots - 1) < 1e-3;
  useLayoutEffect(
    () =>
      effect(() => {
        if (!source.current) return;
        paint(source.current);
        if (copy.current) oversample(source.current, copy.current, dots);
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
