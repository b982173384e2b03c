// Messages to the user, which the shell shows in a corner.

import { signal } from "@preact/signals";
import { Cancelled } from "../core/client.ts";

export type Tone = "info" | "success" | "warning" | "error";

export interface Message {
  text: string;
  tone: Tone;
  action?: { label: string; run: () => void };
}

const MOST_SHOWN = 4;
const BRIEF_MS = 6000;

export const messages = signal<readonly Message[]>([]);

export function dismiss(message: Message): void {
  messages.value = messages.peek().filter((other) => other !== message);
}

/** Shows a message. Warnings, errors and those with an action stay until they are dismissed. */
export function notify(text: string, tone: Tone = "info", action?: Message["action"]): void {
  const message = { text, tone, action };
  messages.value = [...messages.peek().filter((other) => other.text !== text), message].slice(-MOST_SHOWN);
  if (!action && (tone === "info" || tone === "success")) setTimeout(() => dismiss(message), BRIEF_MS);
}

/** An error or the core's lower-case message as a sentence. */
export function sentence(error: unknown): string {
  const text = (error instanceof Error ? error.message : String(error)).trim();
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.!?]\)?$|\)$/.test(text) ? "" : ".");
}

/** Shows a failure, after `context` such as "photo.png was not opened". */
export function report(error: unknown, context?: string): void {
  if (!(error instanceof Cancelled)) notify(`${context ? `${context}. ` : ""}${sentence(error)}`, "error");
}
