// The import in progress: its file, how far it has been read, and what came of it.

import { signal } from "@preact/signals";
import { proxy } from "comlink";
import type { Channels, Import } from "inkwire";
import { panel } from "../state/settings.ts";
import { importer } from "./core.ts";

export interface ImportJob {
  file: File;
  /** The share of the file that has been read, while it is being read. */
  progress: number | null;
  /** The last result, which stays in view while other channels are tried. */
  result: Import | null;
}

export const importing = signal<ImportJob | null>(null);

/** Also gives back the memory that a large capture took. */
export function endImport(): void {
  importer.stop();
  importing.value = null;
}

/** Reads the file, in place of any reading that still goes on. If it fails, the dialog closes. */
export async function beginImport(file: File, channels: Channels = {}): Promise<void> {
  const before = importing.peek();
  importer.stop();
  let job: ImportJob = { file, progress: 0, result: before?.file === file ? before.result : null };
  importing.value = job;
  const update = (change: Partial<ImportJob>) => {
    if (importing.peek() !== job || job.progress === null) return;
    job = { ...job, ...change };
    importing.value = job;
  };
  try {
    const onProgress = proxy((progress: number) => update({ progress }));
    update({
      result: await importer.call.import(file, channels, panel.peek().source, onProgress),
      progress: null,
    });
  } catch (error) {
    if (importing.peek() === job) endImport();
    throw error;
  }
}
