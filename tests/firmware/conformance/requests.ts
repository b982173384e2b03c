// The queued requests and the failures, as docs/bridge-protocol.md lays them out.

import { Kind, type Message, u16, u32 } from "../harness/host.ts";

export const NO_PIN = 0xff;
export const Role = {
  Clock: 0,
  Data: 1,
  Select: 2,
  DataCommand: 3,
  Reset: 4,
  Busy: 5,
  Power: 6,
  Sda: 7,
  Scl: 8,
  I2cReset: 9,
  Pwm: 10,
} as const;
export const Failure = {
  NoSession: 1,
  Unsupported: 2,
  Malformed: 3,
  NotConfigured: 4,
  BadPin: 5,
  BusyTimeout: 6,
  HostSilent: 7,
} as const;

export const message = (kind: number, ...body: number[]): Message => ({ kind, body });

export interface Settings {
  threeWire?: boolean;
  selectEachByte?: boolean;
  writeHz?: number;
  readHz?: number;
}

export function configure(
  pins: number[],
  { threeWire, selectEachByte, writeHz = 1e7, readHz = 2.5e6 }: Settings = {},
) {
  return message(
    Kind.Configure,
    (threeWire ? 1 : 0) | (selectEachByte ? 2 : 0),
    ...u32(writeHz),
    ...u32(readHz),
    ...pins,
  );
}

export const guard = (silenceMs: number, idleHigh: boolean, timeoutMs: number, resetMs = 2) =>
  message(Kind.Guard, ...u32(silenceMs), Number(idleHigh), ...u32(timeoutMs), ...u16(resetMs));
export const disarm = message(Kind.Guard);
export const reset = (lowMs: number, recoveryMs: number) =>
  message(Kind.Reset, ...u16(lowMs), ...u16(recoveryMs));
export const command = (code: number, ...bytes: number[]) => message(Kind.Command, code, ...bytes);
export const data = (...bytes: number[]) => message(Kind.Data, ...bytes);
export const packed = (...tokens: number[]) => message(Kind.Packed, ...tokens);
export const read = (count: number) => message(Kind.Read, ...u16(count));
export const wait = (untilHigh: boolean, settleMs: number, timeoutMs: number) =>
  message(Kind.Wait, Number(untilHigh), ...u16(settleMs), ...u32(timeoutMs));
export const delay = (ms: number) => message(Kind.Delay, ...u32(ms));
export const sense = message(Kind.Sense);
export const i2c = (address: number, count: number, ...bytes: number[]) =>
  message(Kind.I2c, address, count, ...bytes);
export const pwm = (duty: number) => message(Kind.Pwm, ...u16(duty));
export const ping = message(Kind.Ping);

export const failed = (code: number, detail: number) => message(Kind.Failed, code, ...u32(detail));
