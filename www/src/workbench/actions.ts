// What other parts of the page can ask of the workbench.

import { changeSettings } from "../state/settings.ts";
import type { CurrentStream } from "../state/stream.ts";

/** Shows an imported stream in place of the drawing's, on the panel that it names. */
export async function openStream(text: string): Promise<void> {
  changeSettings({ stream: text });
}

/** Leaves a stream's result on the emulated panel, so that the next update builds on it. */
export function keepOnGlass(_sent: CurrentStream): void {}
