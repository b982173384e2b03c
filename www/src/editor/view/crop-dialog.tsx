// Chooses the part of a picture to keep, by dragging or by numbers.

import { useSignal } from "@preact/signals";
import type { Rect } from "inkwire";
import { useRef } from "preact/hooks";
import { Button, Dialog, NumberField } from "../../ui/index.ts";
import { placeOver } from "../../ui/outline.tsx";
import type { Source } from "../calls.ts";
import { around, clamp, holds, type Point } from "../model/boxes.ts";
import { Undithered } from "./split.tsx";

const PREVIEW = { width: 486, height: 360 };

interface Props {
  source: Source;
  size: { width: number; height: number };
  crop: Rect | undefined;
  onCrop: (crop: Rect | undefined) => void;
  onClose: () => void;
}

export function CropDialog({ source, size, crop, onCrop, onClose }: Props) {
  const whole = { x: 0, y: 0, ...size };
  const box = useSignal(crop ?? whole);
  const grabbed = useRef<{ at: Point; moving?: Rect }>(null);
  const scale = Math.min(PREVIEW.width / size.width, PREVIEW.height / size.height);
  const [width, height] = [Math.ceil(size.width * scale), Math.ceil(size.height * scale)];

  function follow(event: PointerEvent & { currentTarget: HTMLElement }) {
    const shown = event.currentTarget.getBoundingClientRect();
    const pixel = (offset: number, length: number, pixels: number) =>
      clamp(Math.floor((offset * pixels) / length), 0, pixels - 1);
    const at = {
      x: pixel(event.clientX - shown.left, shown.width, size.width),
      y: pixel(event.clientY - shown.top, shown.height, size.height),
    };
    if (event.type === "pointerdown") {
      event.currentTarget.setPointerCapture(event.pointerId);
      const isInside = holds(box.value, around([at])) && !holds(box.value, whole);
      grabbed.current = { at, moving: isInside ? box.value : undefined };
    } else if (grabbed.current && event.currentTarget.hasPointerCapture(event.pointerId)) {
      const { at: from, moving } = grabbed.current;
      if (moving) put({ ...moving, x: moving.x + at.x - from.x, y: moving.y + at.y - from.y });
      else put(around([from, at]));
    }
  }

  function put({ x, y, width, height }: Rect) {
    box.value = { x: clamp(x, 0, size.width - width), y: clamp(y, 0, size.height - height), width, height };
  }

  function apply() {
    onCrop(holds(box.value, whole) ? undefined : box.value);
    onClose();
  }

  const field = (label: string, name: keyof Rect, min: number, max: number) => (
    <NumberField
      {...{ label, min, max }}
      value={box.value[name]}
      onChange={(value) => put({ ...box.value, [name]: value })}
    />
  );
  const footer = (
    <>
      <Button onClick={() => put(whole)}>Whole picture</Button>
      <Button variant="primary" onClick={apply}>
        Apply
      </Button>
    </>
  );
  return (
    <Dialog title="Crop" {...{ onClose, footer }}>
      <p class="muted">Drag out the part to keep. Drag inside it to move it.</p>
      <div
        class="editor-crop"
        style={{ width: `${width}px`, aspectRatio: `${width} / ${height}` }}
        onPointerDown={follow}
        onPointerMove={follow}
      >
        <Undithered placing={{ source, settings: { placement: { fit: "stretch" } }, width, height }} />
        <div style={placeOver(box.value, size)} />
      </div>
      <div class="editor-pairs">
        {field("Left", "x", 0, size.width - box.value.width)}
        {field("Top", "y", 0, size.height - box.value.height)}
        {field("Width", "width", 1, size.width)}
        {field("Height", "height", 1, size.height)}
      </div>
    </Dialog>
  );
}
