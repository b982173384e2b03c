// The editor's places on the page.

import { effect } from "@preact/signals";
import { Core } from "../core/client.ts";
import { newestOnly } from "../state/activity.ts";
import { frame } from "../state/drawing.ts";
import { mode, panel } from "../state/settings.ts";
import { Pane } from "../ui/index.ts";

const core = new Core("editor");

/** Restores the saved work and keeps `frame` current. The page first shows when this has ended. */
export async function startEditor(): Promise<void> {
  const draw = newestOnly(async (wanted: Omit<NonNullable<typeof frame.value>, "pixels">) => {
    frame.value = { ...wanted, pixels: await core.call.blankFrame(wanted.panel) };
  });
  effect(() => draw({ panel: panel.value.source, palette: mode.value.palette }));
}

/** In the top bar, after Open. */
export function ProjectActions() {
  return null;
}

/** The left column. */
export function EditorSidebar() {
  return null;
}

/** In the middle, beside or above the glass. */
export function EditorCanvas() {
  return <Pane title="Canvas">{null}</Pane>;
}
