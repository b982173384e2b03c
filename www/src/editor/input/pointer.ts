// Turns mouse, pen and touch events on the canvas into gestures.

import { batch } from "@preact/signals";
import { clamp, type Point } from "../model/boxes.ts";
import { selection } from "../model/edits.ts";
import { tool, wantsTyping } from "../model/tools.ts";
import { scene } from "../model/work.ts";
import { startArranging } from "./arranging.ts";
import { startDrawing } from "./drawing.ts";
import { clearGesture, type Gesture, type Pointer } from "./gesture.ts";

/** In CSS pixels. */
const MOUSE_REACH = 5;
const TOUCH_REACH = 10;
/** How far past the canvas's edge a drag is followed, in canvas pixels. */
const MARGIN = 1000;
const MIDDLE_BUTTON = 1;
const STYLUS_ERASER = 5;

type CanvasEvent = PointerEvent & { currentTarget: HTMLElement };

let active: { pointerId: number; pointerType: string; gesture: Gesture } | undefined;
/** The last place on screen of the pointer that scrolls the view. */
let panning: (Point & { pointerId: number }) | undefined;

function locate(event: PointerEvent, box: DOMRect): Pointer {
  const { width, height } = scene.peek();
  const scale = box.width / width;
  return {
    x: clamp(Math.floor((event.clientX - box.left) / scale), -MARGIN, width + MARGIN),
    y: clamp(Math.floor((event.clientY - box.top) / scale), -MARGIN, height + MARGIN),
    shift: event.shiftKey,
    alt: event.altKey,
    reach: Math.round((event.pointerType === "touch" ? TOUCH_REACH : MOUSE_REACH) / scale),
  };
}

/** Drops the drag that is under way, and tells whether there was one. */
export function cancelGesture(): boolean {
  const wasActive = active !== undefined;
  active = undefined;
  batch(clearGesture);
  return wasActive;
}

export const isDragging = () => active !== undefined;

function onPointerDown(event: CanvasEvent): void {
  const { pointerId, pointerType, button, currentTarget } = event;
  // A palm that lands while a stylus draws is no second finger.
  if (active && active.pointerType !== pointerType) return;
  if (active || button === MIDDLE_BUTTON) {
    cancelGesture();
    panning = { pointerId, x: event.clientX, y: event.clientY };
  } else if (button === 0 || button === STYLUS_ERASER) {
    // First, so that a half-typed number reaches the object that it was meant for.
    currentTarget.focus({ preventScroll: true });
    getSelection()?.removeAllRanges();
    const start = locate(event, currentTarget.getBoundingClientRect());
    const kind = button === STYLUS_ERASER ? "eraser" : tool.peek();
    const handle = (event.target as HTMLElement).dataset.handle;
    active = {
      pointerId,
      pointerType,
      gesture: kind === "select" ? startArranging(start, handle) : startDrawing(kind, start),
    };
  } else {
    return;
  }
  event.preventDefault();
  currentTarget.setPointerCapture(pointerId);
}

function onPointerMove(event: CanvasEvent): void {
  const { pointerId, clientX: x, clientY: y } = event;
  if (panning?.pointerId === pointerId) {
    event.currentTarget.closest(".viewport")?.scrollBy(panning.x - x, panning.y - y);
    panning = { pointerId, x, y };
  }
  if (active?.pointerId !== pointerId) return;
  const box = event.currentTarget.getBoundingClientRect();
  // Browsers send one event a frame, and only secure pages get the places in between.
  const passed = [...(event.getCoalescedEvents?.() ?? []), event].map((each) => locate(each, box));
  batch(() => active?.gesture.move(locate(event, box), passed));
}

function onPointerUp(event: PointerEvent): void {
  if (panning?.pointerId === event.pointerId) panning = undefined;
  if (active?.pointerId !== event.pointerId) return;
  const { gesture } = active;
  batch(() => {
    if (event.type === "pointerup") gesture.end();
    cancelGesture();
  });
}

function onDblClick(): void {
  wantsTyping.value = selection.peek().some(({ shape }) => shape.kind === "text" || shape.kind === "code");
}

export const pointerHandlers = {
  onPointerDown,
  onPointerMove,
  onPointerUp,
  onPointerCancel: onPointerUp,
  onDblClick,
};
