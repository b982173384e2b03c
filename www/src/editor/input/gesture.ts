// What every drag on the canvas has in common.

import { signal } from "@preact/signals";
import type { Area } from "inkwire";
import type { Point } from "../model/boxes.ts";
import { snap } from "../model/sketchpad.ts";
import { snapping } from "../model/tools.ts";
import { commit, draft } from "../model/work.ts";

/** The pixel under the pointer, and the keys that are held. */
export interface Pointer extends Point {
  shift: boolean;
  alt: boolean;
  /** How many canvas pixels count as near, at this zoom and for this kind of pointer. */
  reach: number;
}

export interface Gesture {
  /** The places that the pointer has passed since the last call, the newest last. */
  move(pointer: Pointer, passed: readonly Point[]): void;
  end(): void;
}

/** The lines that the drag has snapped to. */
export const guides = signal<Partial<Point>>({});
/** The box that is being dragged out to select with. */
export const marquee = signal<Area | null>(null);

/** How far to move a box so that it lines up with something. Alt turns this off. */
export function snapShift(box: Area, pointer: Pointer, moving: readonly number[]): Point {
  const found = snapping.peek() && !pointer.alt ? snap(box, moving, pointer.reach) : undefined;
  guides.value = { x: found?.x?.guide, y: found?.y?.guide };
  return { x: found?.x?.shift ?? 0, y: found?.y?.shift ?? 0 };
}

export function snapped(point: Point, pointer: Pointer, moving: readonly number[]): Point {
  const shift = snapShift({ x: point.x, y: point.y, width: 0, height: 0 }, pointer, moving);
  return { x: point.x + shift.x, y: point.y + shift.y };
}

/** Whether the pointer has gone far enough for a drag, rather than an unsteady click. */
export function hasLeft(start: Pointer, pointer: Pointer): boolean {
  return draft.peek() !== null || Math.hypot(pointer.x - start.x, pointer.y - start.y) > start.reach / 2;
}

/** The nearest end for a line that is level, upright or at 45 degrees. */
export function straightened(from: Point, to: Point): Point {
  const [x, y] = [to.x - from.x, to.y - from.y];
  if (Math.abs(x) > 2 * Math.abs(y)) return { x: to.x, y: from.y };
  if (Math.abs(y) > 2 * Math.abs(x)) return { x: from.x, y: to.y };
  return { x: to.x, y: from.y + Math.sign(y) * Math.abs(x) };
}

export function commitDraft(): void {
  const next = draft.peek();
  if (next) commit(next);
}

/** Takes away all that a gesture shows while it lasts. */
export function clearGesture(): void {
  draft.value = null;
  guides.value = {};
  marquee.value = null;
}
