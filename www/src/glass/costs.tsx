// What an update costs: time on the wire, refresh time, charge, and from that a battery's life.

import { signal } from "@preact/signals";
import type { Usage } from "inkwire";
import { BatteryMedium } from "lucide-preact";
import { core } from "../core/workbench.ts";
import { duration, quantity } from "../ui/format.ts";
import { NumberField, Popover } from "../ui/index.ts";
import { answerTo } from "../workbench/looks.ts";

const DAYS_A_YEAR = 365.25;

const usage = signal<Usage>({ spiMhz: 4, batteryMah: 600, updatesPerDay: 24 });

const costs = answerTo(() => {
  const asked = usage.value;
  return () => core.call.cost(asked);
});

const life = (days: number) =>
  days < 2 * DAYS_A_YEAR ? quantity(days, "days") : quantity(days / DAYS_A_YEAR, "years");

export function Costs() {
  if (!costs.value) return null;
  const { cost, batteryDays } = costs.value;
  const charge = cost.chargeMas === undefined ? [] : [quantity(cost.chargeMas, "mAs")];
  const summary = [`wire ${duration(cost.wireMs)}`, `refresh ${duration(cost.refreshMs)}`, ...charge].join(
    " · ",
  );
  const field = (name: keyof Usage) => ({
    value: usage.value[name],
    onChange: (value: number) => (usage.value = { ...usage.value, [name]: value }),
  });
  return (
    <Popover
      button={{
        variant: "quiet",
        class: "costs",
        icon: BatteryMedium,
        title: "Battery life",
        children: summary,
      }}
    >
      {() => (
        <div class="stack sheet">
          <NumberField label="SPI clock" unit="MHz" min={0.1} max={50} step={0.1} {...field("spiMhz")} />
          <NumberField label="Battery" unit="mAh" min={1} max={100_000} {...field("batteryMah")} />
          <NumberField label="Updates" unit="a day" min={0} max={100_000} {...field("updatesPerDay")} />
          <output aria-label="Battery life">
            {batteryDays === undefined ? (
              "This panel's currents are not published."
            ) : (
              <b>The battery lasts {life(batteryDays)}.</b>
            )}
          </output>
          <p class="muted">
            For the panel alone, from its datasheet's currents, asleep between updates. The host and the
            battery's own losses are not counted, and the clock is held to the panel's limit.
          </p>
        </div>
      )}
    </Popover>
  );
}
