// Shows the messages of `notify` and `report`.

import { X } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { dismiss, messages } from "../state/notices.ts";
import { Button, Notice } from "../ui/index.ts";

export function Toasts() {
  const ref = useRef<HTMLElement>(null);
  const shown = messages.value;
  useLayoutEffect(() => {
    // Showing it anew lifts it over a dialog that has opened since.
    ref.current?.togglePopover(false);
    ref.current?.togglePopover(shown.length > 0);
  }, [shown]);
  return (
    <section ref={ref} class="toasts" popover="manual" aria-label="Messages">
      {shown.map((message) => {
        const { text, tone, action } = message;
        const act = () => {
          dismiss(message);
          action?.run();
        };
        const actions = (
          <>
            {action && <Button onClick={act}>{action.label}</Button>}
            <Button variant="quiet" icon={X} label="Dismiss" onClick={() => dismiss(message)} />
          </>
        );
        return (
          <Notice key={text} tone={tone} actions={actions}>
            {text}
          </Notice>
        );
      })}
    </section>
  );
}
