// The worker that encodes and emulates, and the count of its restarts.

import { signal } from "@preact/signals";
import { Core } from "./client.ts";

export const restarts = signal(0);
export const core = new Core("workbench", () => restarts.value++);
