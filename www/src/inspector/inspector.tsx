// The right column: the stream, over tabs for what it does to the controller.

import "./inspector.css";
import { signal } from "@preact/signals";
import { StreamPane } from "../stream/stream-pane.tsx";
import { Tabs } from "../ui/index.ts";
import { RamTab, RegistersTab } from "./controller.tsx";
import { FindingCount, FindingsTab } from "./findings.tsx";
import { PanelTab } from "./panel-facts.tsx";
import { WaveformTab } from "./waveform/waveform-tab.tsx";

const TABS = [
  {
    value: "findings",
    label: (
      <>
        Findings <FindingCount />
      </>
    ),
    Content: FindingsTab,
  },
  { value: "registers", label: "Registers", Content: RegistersTab },
  { value: "ram", label: "RAM", Content: RamTab },
  { value: "waveform", label: "Waveform", Content: WaveformTab },
  { value: "panel", label: "Panel", Content: PanelTab },
] as const;

const chosen = signal<(typeof TABS)[number]["value"]>("findings");

export function Inspector() {
  const { Content } = TABS.find(({ value }) => value === chosen.value) ?? TABS[0];
  return (
    <div class="inspector" data-tab={chosen.value}>
      <StreamPane />
      <Tabs label="Details" tabs={TABS} value={chosen.value} onChange={(value) => (chosen.value = value)}>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, which the keyboard must be able to do. */}
        <div key={chosen.value} class="details" tabIndex={0}>
          <Content />
        </div>
      </Tabs>
    </div>
  );
}
