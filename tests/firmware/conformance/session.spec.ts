// Frames and sessions: each request runs once and in order, whatever the line does.

import { expect } from "@playwright/test";
import { encode, Kind, parseIdentity, u16, u32 } from "../harness/host.ts";
import { conforms, pinsOf, seeded } from "./bench.ts";
import {
  command,
  configure,
  data,
  delay,
  Failure,
  failed,
  guard,
  i2c,
  message,
  ping,
  read,
  reset,
  sense,
  wait,
} from "./requests.ts";

conforms(
  "says what it is, and drives no pin until it is told to",
  ({ identity, target, host, bridge, pins }) => {
    expect(identity).toMatchObject({ magic: "INKW", version: 1 });
    expect(identity.capabilities & 0x1f).toBe(0x1f);
    expect(identity.history).toBeGreaterThan(320);
    expect(identity.pins.slice(0, 6)).toEqual(pinsOf(target.wiring));
    expect(host.open()).toEqual({ kind: Kind.Status, session: 1, seq: 0, body: [0, 0] });
    expect(host.ask(command(0x12))).toMatchObject(failed(Failure.NotConfigured, 0));
    expect(pins.filter((pin) => ["low", "high"].includes(bridge.chip.drive(pin)))).toEqual([]);
  },
);

conforms("finds a hello after text and noise, and says nothing of those", ({ host, bridge, identity }) => {
  const random = seeded(1);
  bridge.write(Buffer.from("ATZ\r\n".repeat(300)));
  bridge.write(Uint8Array.from({ length: 300 }, () => random(8)));
  host.post(message(Kind.Hello, 1, 2, 3), 0x1234, 0);
  const reply = host.next();
  expect(reply).toMatchObject({ kind: Kind.Identity, session: 0, seq: 0x1234 });
  expect(parseIdentity(reply.body)).toEqual(identity);
});

conforms("a hello or a repeated open leaves the session as it is", (bench) => {
  const { host, panel } = bench;
  bench.connect();
  bench.run(command(0x24, 1));
  expect(host.hello().session).toBe(1);
  host.post(message(Kind.Open));
  expect(host.next()).toMatchObject({ kind: Kind.Status, seq: 2, body: u16(2) });
  bench.run(data(2));
  expect(panel.trace).toBe("<24> 01 02");
});

conforms("refuses frames of any other session", (bench) => {
  const { host, panel } = bench;
  const refuses = (request: ReturnType<typeof message>, session: number) => {
    host.post(request, 1, session);
    expect(host.next()).toEqual({ ...failed(Failure.NoSession, 0), session, seq: 1 });
  };
  refuses(ping, 0);
  refuses(command(0x12), 1);
  bench.connect();
  refuses(command(0x12), 2);
  refuses(message(Kind.Open), 0);
  bench.run(command(0x20));
  expect(panel.trace).toBe("<20>");
});

conforms("ignores the echo of its replies, and unknown unnumbered requests", (bench) => {
  bench.connect();
  bench.host.post(message(Kind.Done), 1);
  bench.host.post(message(0x0f), 1);
  bench.run(command(0x20));
});

conforms("answers a repeat as before, without running it again", (bench) => {
  const { host, panel, identity } = bench;
  bench.connect();
  panel.answers = [0x19, 0x80, 0xee, 0xee];
  const requests = [command(0x1b), read(2), ...Array.from({ length: identity.window - 2 }, () => data(7))];
  const answers = host.transfer(requests, identity.window);
  const trace = panel.trace;
  for (const [index, request] of requests.entries()) {
    host.post(request, 1 + index);
    expect(host.next()).toEqual(answers[index]);
  }
  expect(answers[1]).toMatchObject({ kind: Kind.Bytes, body: [0x19, 0x80] });
  host.post(command(0x12), 0);
  expect(host.next()).toMatchObject({ kind: Kind.Status, seq: host.seq });
  expect(panel.trace).toBe(trace);
});

conforms("drops what comes early or damaged, and says what it expects", (bench) => {
  const { host, panel, bridge, identity } = bench;
  bench.connect();
  host.post(data(2), 2);
  expect(host.next()).toMatchObject({ kind: Kind.Gap, seq: 1, body: u16(2) });
  const sound = [...encode({ ...data(0x55, 0x55), session: 1, seq: 1 })];
  const tooLong = encode({ ...data(...Array(identity.maxBody + 1).fill(1)), session: 1, seq: 1 });
  for (const wire of [
    sound.with(6, 0x54),
    sound.toSpliced(6, 1),
    sound.toSpliced(6, 0, 0x55),
    tooLong,
    [1, 0],
  ]) {
    bridge.write(Uint8Array.from(wire));
    expect(host.next()).toMatchObject({ kind: Kind.Damaged, seq: 1 });
  }
  bench.run(data(1), data(2));
  expect(panel.bytes).toEqual([1, 2]);
});

conforms("holds a full window behind a wait, answers meanwhile, and takes no more", (bench) => {
  const { host, panel, identity } = bench;
  bench.connect();
  panel.busy = () => true;
  const blocks = Array.from({ length: identity.window - 1 }, (_, index) =>
    Array(identity.maxBody).fill(index),
  );
  host.queue(wait(false, 0, 5000), ...blocks.map((block) => data(...block)));
  host.post(data(0xee), host.seq);
  expect(host.next()).toMatchObject({ kind: Kind.Gap, seq: host.seq, body: u16(host.seq) });
  for (const probe of [ping, wait(false, 0, 5000)]) {
    host.post(probe, 1);
    expect(host.next()).toMatchObject({ kind: Kind.Status, seq: host.seq, body: u16(1) });
  }
  expect(panel.bytes).toEqual([]);
  panel.busy = () => false;
  for (let seq = 1; seq < host.seq; seq++) expect(host.next().seq).toBe(seq);
  expect(panel.bytes).toEqual(blocks.flat());
});

conforms("keeps up with a clean line", (bench) => {
  const { host, panel, identity } = bench;
  bench.connect();
  const random = seeded(2);
  const blocks = Array.from({ length: 3 * identity.window }, () =>
    Array.from({ length: identity.maxBody }, () => random(256)),
  );
  host.queue(...blocks.slice(0, identity.window).map((block) => data(...block)));
  for (const index of blocks.keys()) {
    expect(host.next()).toMatchObject({ kind: Kind.Done, seq: 1 + index });
    if (index + identity.window < blocks.length) host.queue(data(...blocks[index + identity.window]));
  }
  expect(panel.bytes).toEqual(blocks.flat());
});

conforms("delivers exactly the right bytes over a line that flips, drops and repeats them", (bench) => {
  const { host, panel, identity } = bench;
  bench.connect();
  const random = seeded(3);
  let faults = 0;
  const spoil = (byte: number) => [[byte ^ (1 << random(8))], [], [byte, byte]][faults++ % 3];
  host.line = (bytes) =>
    Uint8Array.from([...bytes].flatMap((byte) => (random(300) === 0 ? spoil(byte) : byte)));
  const blocks = Array.from({ length: 60 }, () => Array.from({ length: random(64) }, () => random(256)));
  panel.answers = [...blocks.keys()];
  const answers = host.transfer(
    blocks.flatMap((block) => [data(...block), read(1)]),
    Math.min(4, identity.window),
  );
  expect(faults).toBeGreaterThan(15);
  expect(panel.bytes).toEqual(blocks.flat());
  expect(answers.flatMap((answer) => answer.body)).toEqual([...blocks.keys()]);
});

conforms("fails what it does not fully understand", (bench) => {
  const { host, panel, pins, identity } = bench;
  bench.connect();
  const malformed = [
    message(Kind.Command),
    message(Kind.Reset, ...reset(2, 10).body, 0),
    message(Kind.Reset, 2, 0, 10),
    message(Kind.Wait, 2, ...u16(0), ...u32(1)),
    message(Kind.Sense, 0),
    message(Kind.Pwm, 0),
    message(Kind.Switch, 4, 0),
    message(Kind.Configure, 4, ...configure(pins).body.slice(1)),
    configure([...pins, 14]),
    configure(pins, { readHz: 99_999 }),
    configure(pins, { writeHz: 0 }),
    guard(0, true, 1),
    guard(1, true, 600_001),
    wait(true, 0, 600_001),
    delay(600_001),
    read(identity.maxBody + 1),
    i2c(0x80, 1),
    i2c(0x38, 33),
    i2c(0x38, 0, ...Array(33).fill(0)),
  ];
  for (const request of malformed) {
    host.open();
    expect(host.ask(request)).toMatchObject({ ...failed(Failure.Malformed, request.kind), seq: 0 });
  }
  host.open();
  expect(host.ask(message(0x7f))).toMatchObject(failed(Failure.Unsupported, 0x7f));
  host.open();
  expect(host.ask(sense).kind).toBe(Kind.Level);
  expect(panel.trace).toBe("");
});
