// The panel behind the virtual bridge: its picture, its front light, and the pointer as a finger.

import type { PanelInfo } from "inkwire";
import { useLayoutEffect, useRef } from "preact/hooks";
import { touchVirtual } from "./session.ts";
import { extras, virtualLight, virtualPicture } from "./state.ts";

/** How bright a panel with a front light looks when that is off. */
const UNLIT = 0.8;

export function VirtualGlass({ panel }: { panel: PanelInfo }) {
  const { width, height } = panel;
  const ref = useRef<HTMLCanvasElement>(null);
  const picture = virtualPicture.value;
  useLayoutEffect(() => {
    if (picture?.length !== width * height * 4) return;
    ref.current?.getContext("2d")?.putImageData(new ImageData(new Uint8ClampedArray(picture), width), 0, 0);
  }, [picture, width, height]);

  function press(event: PointerEvent) {
    const box = ref.current?.getBoundingClientRect();
    if (!box || event.buttons === 0) return;
    ref.current?.setPointerCapture(event.pointerId);
    const x = ((event.clientX - box.left) / box.width) * width;
    const y = ((event.clientY - box.top) / box.height) * height;
    touchVirtual(Math.max(0, Math.floor(x)), Math.max(0, Math.floor(y)));
  }

  const finger = { onPointerDown: press, onPointerMove: press, onLostPointerCapture: () => touchVirtual() };
  const isTouchable = panel.touch && extras.value.touch;
  return (
    <div class="link-glass">
      <canvas
        ref={ref}
        role="img"
        aria-label="The virtual panel"
        class={isTouchable ? "touchable" : ""}
        style={{ filter: panel.frontLight ? `brightness(${UNLIT + (1 - UNLIT) * virtualLight.value})` : "" }}
        {...{ width, height }}
        {...(isTouchable && finger)}
      />
    </div>
  );
}
