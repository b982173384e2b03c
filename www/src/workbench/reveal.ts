// Asks the stream's editor to show a line or a byte.

import { signal } from "@preact/signals";
import { core } from "../core/workbench.ts";
import { report } from "../state/notices.ts";
import { pointed, rowAtLine, step, timeMs } from "./state.ts";

export const revealed = signal<{ line: number; offset?: number } | null>(null);

export function revealLine(line: number): void {
  step.value = rowAtLine(line);
  revealed.value = { line };
}

/** Shows the pointed pixel's byte; asked again, its byte in the next plane. */
export async function revealPointedByte(): Promise<void> {
  const at = pointed.peek();
  const seen = at && (await core.call.pixel(at.x, at.y, timeMs.peek()).catch(report));
  const places = (seen ? seen.bytes : []).flatMap(({ line, offset }) => (line ? [{ line, offset }] : []));
  const last = revealed.peek();
  const shown = places.findIndex(({ line, offset }) => line === last?.line && offset === last.offset);
  revealed.value = places[(shown + 1) % places.length] ?? null;
}
