// Lets the panel's own touch controller draw.

import { stroke } from "./input/drawing.ts";
import { fromGlass } from "./model/sketchpad.ts";
import { tool } from "./model/tools.ts";

let current: ReturnType<typeof stroke> | undefined;

/** Draws with the pen, or the eraser if that is chosen, at a pixel of the glass. A stroke is one undo step. */
export function touch(phase: "down" | "move" | "up", x: number, y: number): void {
  if (phase !== "move") {
    // A finger that has lifted has no place, so the end of a stroke adds no point.
    current?.end();
    current = undefined;
  }
  if (phase === "up") return;
  const point = fromGlass(x, y);
  current ??= stroke(tool.peek() === "eraser" ? "eraser" : "pen", point);
  current.move(point, [point]);
}
