// A bridge on the bench: firmware on a chip, a serial line to it, and a panel on its pins.
//
//   const bridge = new Bridge(rp2040(), panel, PICO_EPAPER);
//   bridge.onSerial = (bytes) => toHost(bytes);
//   bridge.start();
//   bridge.write(fromHost);

import type { Chip, ChipFactory } from "./chip.ts";
import { I2cPort } from "./i2c-port.ts";
import { type Panel, PanelPort, type Wiring } from "./panel-port.ts";

export const PICO_EPAPER: Wiring = { clock: 10, data: 11, select: 9, dataCommand: 8, reset: 12, busy: 13 };
export const FEATHER_THINKINK: Wiring = {
  clock: 22,
  data: 23,
  select: 19,
  dataCommand: 18,
  reset: 17,
  busy: 16,
};

/** How often the panel is asked for BUSY. */
const STEP_US = 1000;
/** The wall time that `start` takes from the event loop at once, and the most that it makes up for. */
const TURN_MS = 20;

export class Bridge {
  readonly chip: Chip;
  readonly port: PanelPort;
  onSerial: (bytes: Uint8Array) => void = () => {};
  onPinChange: (pin: number) => void = () => {};
  private i2c: I2cPort | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    makeChip: ChipFactory,
    private readonly panel: Panel,
    wiring: Wiring,
  ) {
    this.chip = makeChip({
      serial: (bytes) => this.onSerial(bytes),
      pinChanged: (pin) => {
        this.port.pinChanged(pin);
        this.i2c?.pinChanged(pin);
        this.onPinChange(pin);
      },
      spiByte: (byte, bus) => {
        if (bus.reaches(this.port.wiring.clock, this.port.wiring.data)) this.port.spiByte(byte, bus.hz);
      },
    });
    this.port = new PanelPort(this.chip, panel, wiring);
  }

  get nowMs(): number {
    return this.chip.nowUs / 1000;
  }

  attachI2c(pins: { sda: number; scl: number }, address: number): I2cPort {
    this.i2c = new I2cPort(this.chip, pins, address);
    return this.i2c;
  }

  /** Bytes from the host. Any number may wait their turn. */
  write(bytes: Uint8Array): void {
    this.chip.write(bytes);
  }

  /** Runs for so much emulated time, or until `done`. Time in which the RP2040 sleeps costs next to nothing. */
  run(ms: number, done: () => boolean = () => false): void {
    const end = this.chip.nowUs + ms * 1000;
    while (this.chip.nowUs < end && !done()) {
      this.port.updateBusy();
      this.chip.runUntil(Math.min(end, this.chip.nowUs + STEP_US));
    }
  }

  /**
   * Runs in the background, for a host that lives by the wall clock. Emulated time races while the chip or the panel
   * is at work. Otherwise it is no faster than the wall clock, so that a slow host is not taken for a vanished one.
   */
  start(): void {
    let last = performance.now();
    this.timer ??= setInterval(() => {
      const began = performance.now();
      const isUp = () => performance.now() - began > TURN_MS;
      this.run(Math.min(began - last, TURN_MS), isUp);
      this.run(Number.POSITIVE_INFINITY, () => isUp() || !(this.chip.working || this.panel.isBusy?.()));
      last = performance.now();
    }, 1);
  }

  /** Pulls the plug. */
  close(): void {
    clearInterval(this.timer);
    this.chip.close();
  }
}
