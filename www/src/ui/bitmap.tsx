// Shows an image that a worker has painted.

import { useCallback } from "preact/hooks";
import { PixelCanvas } from "./pixel-canvas.tsx";

interface Props {
  image: ImageBitmap | undefined;
  label: string;
  scale?: number;
}

/** It takes the image over, which frees the one before. */
export function Bitmap({ image, label, scale }: Props) {
  const paint = useCallback(
    (canvas: HTMLCanvasElement) => {
      // An image that was handed over already has no size.
      if (image?.width === 0) return;
      if (image) Object.assign(canvas, { width: image.width, height: image.height });
      canvas.getContext("bitmaprenderer")?.transferFromImageBitmap(image ?? null);
    },
    [image],
  );
  return <PixelCanvas role="img" aria-label={label} {...{ paint, scale }} />;
}
