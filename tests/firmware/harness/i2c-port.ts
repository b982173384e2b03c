// An I2C target with 256 registers behind a pointer, as touch controllers have, at the level of its two pins.

import type { Chip } from "./chip.ts";

export class I2cPort {
  readonly registers = new Uint8Array(256);
  /** The bus as a logic analyser would print it: S, P, and each byte with + for ACK or - for NACK. */
  readonly log: string[] = [];
  fastestHz = 0;
  /** Holds the clock low for ever. */
  stuck = false;
  private state: "idle" | "address" | "pointer" | "write" | "read" = "idle";
  private pointer = 0;
  private bits = 0;
  private byte = 0;
  private sending = 0;
  private pullsData = false;
  private lines = { sda: true, scl: true };
  private lastRiseUs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly chip: Chip,
    private readonly pins: { sda: number; scl: number },
    private readonly address: number,
  ) {
    this.pinChanged(pins.sda);
  }

  pinChanged(pin: number): void {
    if (pin !== this.pins.sda && pin !== this.pins.scl) return;
    if (this.chip.drive(pin) === "high") this.log.push("driven high");
    const [was, now] = [this.lines, this.levels()];
    if (was.scl && now.scl && was.sda !== now.sda) this.onCondition(now.sda);
    else if (!was.scl && now.scl) this.onRise(now.sda);
    else if (was.scl && !now.scl) this.onFall();
    this.lines = this.levels();
    this.chip.setInput(this.pins.sda, this.lines.sda);
    this.chip.setInput(this.pins.scl, this.lines.scl);
  }

  private levels() {
    const released = (pin: number) => this.chip.drive(pin) !== "low";
    return { sda: released(this.pins.sda) && !this.pullsData, scl: released(this.pins.scl) && !this.stuck };
  }

  private onCondition(isStop: boolean): void {
    this.log.push(isStop ? "P" : "S");
    this.state = isStop ? "idle" : "address";
    this.bits = 0;
  }

  private onRise(sda: boolean): void {
    this.fastestHz = Math.max(this.fastestHz, 1e6 / (this.chip.nowUs - this.lastRiseUs));
    this.lastRiseUs = this.chip.nowUs;
    if (this.state === "idle") return;
    if (++this.bits <= 8) {
      this.byte = ((this.byte << 1) | Number(sda)) & 0xff;
      return;
    }
    this.log.push(this.byte.toString(16).padStart(2, "0") + (sda ? "-" : "+"));
    this.bits = 0;
    if (sda) this.state = "idle";
    else if (this.state === "read") this.sending = this.registers[this.pointer++ & 0xff];
  }

  private onFall(): void {
    if (this.bits === 8) this.pullsData = this.take();
    else this.pullsData = this.state === "read" && ((this.sending << this.bits) & 0x80) === 0;
  }

  /** Whether to acknowledge the byte that has just ended. */
  private take(): boolean {
    if (this.state === "address" && this.byte >> 1 === this.address) {
      this.state = this.byte & 1 ? "read" : "pointer";
    } else if (this.state === "pointer") {
      this.pointer = this.byte;
      this.state = "write";
    } else if (this.state === "write") {
      this.registers[this.pointer++ & 0xff] = this.byte;
    } else {
      return false;
    }
    return true;
  }
}
