// The host's end of the protocol, written from docs/bridge-protocol.md and sharing no code with any bridge.

import { crc32 } from "node:zlib";
import type { Bridge } from "./bridge.ts";

export const Kind = {
  Hello: 0x01,
  Open: 0x02,
  Ping: 0x03,
  Configure: 0x10,
  Guard: 0x11,
  Reset: 0x12,
  Command: 0x13,
  Data: 0x14,
  Packed: 0x15,
  Read: 0x16,
  Wait: 0x17,
  Delay: 0x18,
  Sense: 0x19,
  I2c: 0x1a,
  Pwm: 0x1b,
  Switch: 0x1c,
  Identity: 0x81,
  Status: 0x82,
  Gap: 0x83,
  Damaged: 0x84,
  Failed: 0x85,
  Done: 0x90,
  Waited: 0x91,
  Level: 0x92,
  Bytes: 0x93,
  NoAck: 0x94,
} as const;

export type Message = { kind: number; body: number[] };
export type Frame = Message & { session: number; seq: number };

export const u16 = (value: number) => [value & 0xff, (value >> 8) & 0xff];
export const u32 = (value: number) => [...u16(value), ...u16(value >>> 16)];
export const number = (bytes: number[]) => bytes.reduceRight((sum, byte) => sum * 256 + byte, 0);

export function encode({ kind, session, seq, body }: Frame): Uint8Array {
  const covered = [kind, session, ...u16(seq), ...body];
  const wire = [0, 1];
  let code = 1;
  for (const byte of [...covered, ...u32(crc32(Uint8Array.from(covered)))]) {
    if (byte !== 0) {
      wire.push(byte);
      wire[code]++;
    }
    if (byte === 0 || wire[code] === 0xff) code = wire.push(1) - 1;
  }
  return Uint8Array.from([...wire, 0]);
}

/** Takes the bytes between two zeros. */
export function decode(cobs: number[]): Frame | undefined {
  const bytes: number[] = [];
  for (let at = 0; at < cobs.length; at += cobs[at]) {
    const next = at + cobs[at];
    if (next > cobs.length) return undefined;
    bytes.push(...cobs.slice(at + 1, next));
    if (cobs[at] < 0xff && next < cobs.length) bytes.push(0);
  }
  const crc = number(bytes.splice(-4));
  if (bytes.length < 4 || crc !== crc32(Uint8Array.from(bytes))) return undefined;
  return { kind: bytes[0], session: bytes[1], seq: number(bytes.slice(2, 4)), body: bytes.slice(4) };
}

export function parseIdentity(body: number[]) {
  const rest = [...body];
  const take = (count: number) => rest.splice(0, count);
  return {
    magic: Buffer.from(take(4)).toString(),
    version: number(take(1)),
    capabilities: number(take(4)),
    maxBody: number(take(2)),
    window: number(take(1)),
    history: number(take(2)),
    pins: take(number(take(1))),
    name: Buffer.from(take(number(take(1)))).toString(),
  };
}

/** The longest that a test waits for a reply, in emulated time. */
const PATIENCE_MS = 3000;
const RETRY_MS = 60;

export class Host {
  /** Replies that no test has taken yet. */
  readonly inbox: Frame[] = [];
  session = 0;
  seq = 0;
  /** What the line does to bytes, in both directions. */
  line: (bytes: Uint8Array) => Uint8Array = (bytes) => bytes;

  constructor(private readonly bridge: Bridge) {
    const pending: number[] = [];
    bridge.onSerial = (bytes) => {
      for (const byte of this.line(bytes)) {
        const frame = byte === 0 && decode(pending.splice(0));
        if (frame) this.inbox.push(frame);
        if (byte !== 0) pending.push(byte);
      }
    };
  }

  /** Sends with any number, and waits for nothing. */
  post(message: Message, seq = 0, session = this.session): void {
    this.bridge.write(this.line(encode({ ...message, session, seq })));
  }

  /** Sends with the next numbers, and waits for nothing. */
  queue(...messages: Message[]): void {
    for (const message of messages) this.post(message, this.seq++);
  }

  next(): Frame {
    const frame = this.poll(PATIENCE_MS);
    if (!frame) throw new Error(`no reply in ${PATIENCE_MS} ms`);
    return frame;
  }

  poll(ms: number): Frame | undefined {
    this.bridge.run(ms, () => this.inbox.length > 0);
    return this.inbox.shift();
  }

  ask(message: Message): Frame {
    this.queue(message);
    return this.next();
  }

  /** Tries again while the board boots. */
  hello(): Frame {
    for (let tag = 0; tag < 20; tag++) {
      this.post({ kind: Kind.Hello, body: [] }, tag, 0);
      for (let frame = this.poll(RETRY_MS); frame; frame = this.poll(RETRY_MS)) {
        if (frame.kind === Kind.Identity && frame.seq === tag) return frame;
      }
    }
    throw new Error("no answer to the hello");
  }

  open(): Frame {
    this.session++;
    this.seq = 0;
    this.post({ kind: Kind.Open, body: [] });
    return this.next();
  }

  /** Sends with a full window, going back on a gap or a silence, and returns each one's own answer. */
  transfer(messages: Message[], window: number): Frame[] {
    const first = this.seq;
    const answers: Frame[] = [];
    let [oldest, next, silences, lastSeen] = [0, 0, 0, Number.POSITIVE_INFINITY];
    while (oldest < messages.length) {
      for (; next < Math.min(messages.length, oldest + window); next++) {
        if (!answers[next]) this.post(messages[next], first + next);
      }
      const frame = this.poll(RETRY_MS);
      silences = frame ? 0 : silences + 1;
      if (silences * RETRY_MS > PATIENCE_MS || frame?.kind === Kind.Failed) {
        throw new Error(`stuck at request ${oldest}: ${JSON.stringify(frame)}`);
      }
      if (!frame) {
        next = oldest;
      } else if (frame.kind === Kind.Gap) {
        // One loss brings a gap for each later request, in rising order. Go back once for them all.
        if (number(frame.body) <= lastSeen) next = frame.seq - first;
        lastSeen = number(frame.body);
      } else if (frame.kind >= Kind.Done && frame.seq >= first) {
        answers[frame.seq - first] = frame;
        while (answers[oldest]) oldest++;
      }
    }
    this.seq += messages.length;
    return answers;
  }
}
