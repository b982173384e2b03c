// Shows an image that a worker has painted.

import { useLayoutEffect, useRef } from "preact/hooks";

/** It takes the image over, which frees the one before. */
export function Bitmap({ image, label }: { image: ImageBitmap | undefined; label: string }) {
  const ref = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const canvas = ref.current;
    // An image that was handed over already has no size.
    if (!canvas || image?.width === 0) return;
    if (image) Object.assign(canvas, { width: image.width, height: image.height });
    canvas.getContext("bitmaprenderer")?.transferFromImageBitmap(image ?? null);
  }, [image]);
  return <canvas ref={ref} role="img" aria-label={label} />;
}
