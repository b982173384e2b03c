// The edited waveform in the settings. It counts only on the panel, and in the mode, that it was made for.

import { computed } from "@preact/signals";
import type { Mode, Waveform } from "inkwire";
import { changeSettings, mode, panel, settings } from "../state/settings.ts";

interface Stored {
  panel: string;
  mode: Mode;
  waveform: Waveform;
}

const json = computed(() => settings.value.waveform);

/** Empty if the text is damaged. The core checks the waveform itself when it encodes it. */
const stored = computed((): Partial<Stored> | null => {
  if (json.value === null) return null;
  try {
    const entry: Stored = JSON.parse(json.value);
    const groups = entry.waveform.tables.flatMap((table) => table.groups);
    return entry.waveform.frameRatesHz.length > 0 && groups.every((group) => group.phases.length > 0)
      ? entry
      : {};
  } catch {
    return {};
  }
});

export const storedWaveform = computed(() =>
  stored.value?.panel === panel.value.id && stored.value.mode === mode.value.mode
    ? stored.value.waveform
    : undefined,
);

/** Says what an edited waveform that is not in use was made for. */
export const idleWaveform = computed(() => {
  if (!stored.value || storedWaveform.value) return null;
  const { panel, mode } = stored.value;
  return panel
    ? `Your waveform for ${panel} in ${mode} mode is kept, but not used here.`
    : "The saved waveform is damaged.";
});

export function storeWaveform(waveform: Waveform | null): void {
  const entry = waveform && { panel: panel.peek().id, mode: mode.peek().mode, waveform };
  changeSettings({ waveform: entry && JSON.stringify(entry satisfies Stored) });
}
