// A button that opens a small sheet under itself. Escape, or a click or the focus elsewhere, closes it.

import type { ComponentChildren } from "preact";
import { useId, useRef } from "preact/hooks";
import { Button, type ButtonProps } from "./button.tsx";

const MARGIN = 8;

interface Props {
  button: ButtonProps;
  onOpen?: () => void;
  children: (close: () => void) => ComponentChildren;
}

export function Popover({ button, onOpen, children }: Props) {
  const id = useId();
  const ref = useRef<HTMLDivElement>(null);

  function open(anchor: HTMLElement) {
    const sheet = ref.current;
    if (!sheet) return;
    onOpen?.();
    sheet.showPopover();
    const { left, top, bottom } = anchor.getBoundingClientRect();
    const upwards = bottom + sheet.offsetHeight > innerHeight && top > sheet.offsetHeight + MARGIN;
    const y = upwards ? top - sheet.offsetHeight - MARGIN / 2 : bottom + MARGIN / 2;
    sheet.style.left = `${Math.max(MARGIN, Math.min(left, innerWidth - sheet.offsetWidth - MARGIN))}px`;
    sheet.style.top = `${y}px`;
    sheet.style.maxHeight = `${innerHeight - y - MARGIN}px`;
  }

  function closeIfLeft({ relatedTarget: next }: FocusEvent) {
    const sheet = ref.current;
    if (next instanceof Node && next !== sheet?.previousSibling && !sheet?.contains(next))
      sheet?.hidePopover();
  }

  return (
    <>
      <Button
        {...button}
        popoverTarget={id}
        onFocusOut={closeIfLeft}
        onClick={(event) => {
          if (ref.current?.matches(":popover-open")) return;
          // Opened here rather than by the browser, so that it is placed before it is first painted.
          event.preventDefault();
          open(event.currentTarget);
        }}
      />
      <div
        ref={ref}
        id={id}
        popover="auto"
        class="popover"
        onFocusOut={closeIfLeft}
        onToggle={(event) => event.newState === "closed" && event.currentTarget.removeAttribute("style")}
      >
        {children(() => ref.current?.hidePopover())}
      </div>
    </>
  );
}
