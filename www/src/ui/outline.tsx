// Marks a rectangle of pixels on a picture, whatever size that is shown at.

import type { Rect } from "inkwire";

export function Outline({
  area,
  on,
  kind,
}: {
  area: Rect;
  on: { width: number; height: number };
  kind: string;
}) {
  const share = (length: number, whole: number) => `${(100 * length) / whole}%`;
  const style = {
    left: share(area.x, on.width),
    top: share(area.y, on.height),
    width: share(area.width, on.width),
    height: share(area.height, on.height),
  };
  return <div class={`outline ${kind}`} style={style} />;
}
