// Has the browser turn a picture that the core cannot decode into a PNG.

import { checkPictureSize } from "inkwire";
import { facts } from "../model/core.ts";

const SVG = "image/svg+xml";
/** The longer side at which a drawing that has no pixels of its own is rendered: twice the largest panel's. */
const VECTOR_SIDE = 1920;

/** Rejects with `refusal` if the browser cannot read the file either. */
export async function rasterise(file: Blob, mediaType: string, refusal: string): Promise<Blob> {
  // As an <img>, an SVG runs no script and fetches nothing.
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([file], { type: mediaType }));
  try {
    await new Promise((resolve, reject) => {
      image.onload = resolve;
      image.onerror = () => reject(new Error(refusal));
    });
    const [width, height] = [image.naturalWidth || VECTOR_SIDE, image.naturalHeight || VECTOR_SIDE];
    if (mediaType !== SVG) checkPictureSize(width, height);
    const longer = Math.max(width, height);
    const scale = (mediaType === SVG ? VECTOR_SIDE : Math.min(longer, facts.limits.side)) / longer;
    const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
    const context = canvas.getContext("2d");
    if (!context) throw new Error("the browser has no memory left for it");
    context.imageSmoothingQuality = "high";
    context.drawImage(image, 0, 0, canvas.width, canvas.height);
    return await canvas.convertToBlob().catch(() => {
      throw new Error("the browser does not let the page read this picture; save it as PNG");
    });
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
