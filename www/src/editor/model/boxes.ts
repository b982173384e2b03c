// Arithmetic on boxes of canvas pixels.

import type { Area, SceneObject } from "inkwire";
import { facts } from "./core.ts";

export interface Point {
  x: number;
  y: number;
}

export const clamp = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));

/** The smallest box that holds all of the boxes. */
export function union(boxes: readonly Area[]): Area {
  let [x, y, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const box of boxes) {
    [x, y] = [Math.min(x, box.x), Math.min(y, box.y)];
    [right, bottom] = [Math.max(right, box.x + box.width), Math.max(bottom, box.y + box.height)];
  }
  return { x, y, width: right - x, height: bottom - y };
}

/** The smallest box that holds all of the pixels. */
export const around = (points: readonly Point[]) =>
  union(points.map(({ x, y }) => ({ x, y, width: 1, height: 1 })));

export function holds(outer: Area, inner: Area): boolean {
  const both = union([outer, inner]);
  return both.width === outer.width && both.height === outer.height;
}

export function centred(outer: { width: number; height: number }, width: number, height: number): Area {
  return legal({ x: (outer.width - width) / 2, y: (outer.height - height) / 2, width, height });
}

/** The nearest box of whole pixels that the core allows. */
export function legal(box: Area): Area {
  const { side } = facts.limits;
  const whole = (value: number, least: number) => clamp(Math.round(value), least, side);
  return {
    x: whole(box.x, -side),
    y: whole(box.y, -side),
    width: whole(box.width, 1),
    height: whole(box.height, 1),
  };
}

export function moved(object: SceneObject, by: Point): SceneObject {
  return { ...object, area: legal({ ...object.area, x: object.area.x + by.x, y: object.area.y + by.y }) };
}

/** Where a line's ends are, now that its points are stretched to its area. */
export function endsOf({ shape, area }: SceneObject): [Point, Point] | undefined {
  if (shape.kind !== "line") return undefined;
  const end = ([x, y]: [number, number], [otherX, otherY]: [number, number]) => ({
    x: area.x + (x > otherX ? area.width - 1 : 0),
    y: area.y + (y > otherY ? area.height - 1 : 0),
  });
  const [from, to] = shape.points;
  return [end(from, to), end(to, from)];
}
