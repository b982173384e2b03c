// The sketch on an ATmega328P in avr8js, behind a serial line at the sketch's own baud rate.

import { readFileSync } from "node:fs";
import * as avr from "avr8js";
import { built, type Chip, type ChipFactory, type Drive, type Probe } from "./chip.ts";

const MHZ = 16;
const RAM_BYTES = 2048;
const RXEN = 0x10;
/** In the order of avr8js's PinState. */
const DRIVES: Drive[] = ["low", "high", "open", "pull-up"];
/** The ports of pins 0 to 7, 8 to 13 and 14 to 19. */
const PORTS = [
  { config: avr.portDConfig, count: 8 },
  { config: avr.portBConfig, count: 6 },
  { config: avr.portCConfig, count: 6 },
];

class Uno implements Chip {
  private readonly cpu: avr.CPU;
  private readonly usart: avr.AVRUSART;
  private readonly pins: { port: avr.AVRIOPort; bit: number; drive: Drive }[] = [];
  private readonly unsent: number[] = [];

  constructor(probe: Probe) {
    const flash = new Uint8Array(32 * 1024);
    flash.set(readFileSync(built("inkwire-bridge-uno.bin")));
    this.cpu = new avr.CPU(new Uint16Array(flash.buffer), RAM_BYTES);
    for (const timer of [avr.timer0Config, avr.timer1Config, avr.timer2Config])
      new avr.AVRTimer(this.cpu, timer);
    for (const { config, count } of PORTS) this.addPort(new avr.AVRIOPort(this.cpu, config), count, probe);
    this.usart = new avr.AVRUSART(this.cpu, avr.usart0Config, MHZ * 1e6);
    this.usart.onByteTransmit = (byte) => probe.serial(Uint8Array.of(byte));
    this.usart.onRxComplete = () => this.sendNext();
    this.keepReceivedFlag();
  }

  get nowUs(): number {
    return this.cpu.cycles / MHZ;
  }

  get working(): boolean {
    return this.unsent.length > 0;
  }

  /** What comes before the port is open is lost, as it is while a real board boots. */
  write(bytes: Uint8Array): void {
    if (!this.usart.rxEnable) return;
    for (const byte of bytes) this.unsent.push(byte);
    if (!this.usart.rxBusy) this.sendNext();
  }

  drive(pin: number): Drive {
    return this.pins[pin]?.drive ?? "open";
  }

  setInput(pin: number, high: boolean): void {
    this.pins[pin].port.setPin(this.pins[pin].bit, high);
  }

  runUntil(us: number): void {
    const { cpu } = this;
    for (const end = us * MHZ; cpu.cycles < end; cpu.tick()) avr.avrInstruction(cpu);
  }

  close(): void {}

  /** avr8js forgets a received byte if UCSRB is written with the receiver on, as it is for every reply. */
  private keepReceivedFlag(): void {
    const { UCSRB } = avr.usart0Config;
    const write = this.cpu.writeHooks[UCSRB];
    this.cpu.writeHooks[UCSRB] = (value, old, ...rest) => write(value, old & ~RXEN, ...rest);
  }

  private sendNext(): void {
    const byte = this.unsent.shift();
    if (byte !== undefined) this.usart.writeByte(byte);
  }

  private addPort(port: avr.AVRIOPort, count: number, probe: Probe): void {
    const first = this.pins.length;
    for (let bit = 0; bit < count; bit++) this.pins.push({ port, bit, drive: "open" });
    port.addListener(() => {
      for (let bit = 0; bit < count; bit++) {
        const [pin, drive] = [this.pins[first + bit], DRIVES[port.pinState(bit)]];
        if (drive === pin.drive) continue;
        pin.drive = drive;
        probe.pinChanged(first + bit);
      }
    });
  }
}

export const uno: ChipFactory = (probe) => new Uno(probe);
