// The middle column: the canvas and the glass, side by side or stacked, whichever shows them larger.

import { signal } from "@preact/signals";
import { Columns2, Monitor, PenLine } from "lucide-preact";
import { EditorCanvas } from "../editor/index.tsx";
import { GlassPane, shownSize } from "../glass/glass-pane.tsx";
import { Timeline } from "../glass/timeline.tsx";
import { Button, Notice, Segmented } from "../ui/index.ts";
import { useRoom } from "../ui/room.ts";
import { replaceStream } from "../workbench/actions.ts";
import { typedText } from "../workbench/pipeline.ts";

const VIEWS = [
  { value: "canvas", label: "Canvas only", icon: PenLine },
  { value: "both", label: "Canvas and glass", icon: Columns2 },
  { value: "glass", label: "Glass only", icon: Monitor },
] as const;
/** What a pane's header needs in width, and what it and the padding take from the picture. */
const PANE = { leastWidth: 340, frameWidth: 24, frameHeight: 62 };

const view = signal<(typeof VIEWS)[number]["value"]>("both");

export function ViewSwitch() {
  return (
    <div class="view-switch">
      <Segmented
        bare
        label="View"
        options={VIEWS}
        value={view.value}
        onChange={(value) => (view.value = value)}
      />
    </div>
  );
}

function Detached() {
  if (typedText.value === null) return null;
  return (
    <Notice actions={<Button onClick={() => replaceStream(null)}>Back to the drawing</Button>}>
      The glass shows an opened or edited stream, not the drawing.
    </Notice>
  );
}

export function Stage() {
  const [ref, { width, height }] = useRoom<HTMLDivElement>();
  const size = shownSize();
  const scale = (across: number, down: number) =>
    Math.min(
      (width / across - PANE.frameWidth) / size.width,
      (height / down - PANE.frameHeight) / size.height,
    );
  const sideBySide = width / 2 >= PANE.leastWidth && scale(2, 1) > scale(1, 2);
  return (
    <div class="stage">
      <Detached />
      <div
        ref={ref}
        class={sideBySide ? "views side-by-side" : "views"}
        data-view={view.value}
        style={{ "--aspect": size.height / size.width }}
      >
        <EditorCanvas />
        <GlassPane />
      </div>
      <Timeline />
    </div>
  );
}
