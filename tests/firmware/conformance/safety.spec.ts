// What keeps a panel safe: BUSY, stopping at a failure, aborting, and the guard.

import { expect } from "@playwright/test";
import { Kind, number } from "../harness/host.ts";
import { conforms, expectBetween } from "./bench.ts";
import {
  command,
  delay,
  disarm,
  Failure,
  failed,
  guard,
  ping,
  read,
  reset,
  sense,
  wait,
} from "./requests.ts";

const PULL_DOWN = 0x20;

conforms("tells a driven BUSY from a floating one, if it can pull down", (bench) => {
  bench.connect();
  const levels = [false, true, undefined].map((level) => {
    bench.panel.busy = () => level;
    return bench.host.ask(sense);
  });
  const floating = bench.identity.capabilities & PULL_DOWN ? 2 : 1;
  expect(levels).toMatchObject([0, 1, floating].map((level) => ({ kind: Kind.Level, body: [level] })));
});

for (const idleHigh of [false, true]) {
  const level = idleHigh ? "high" : "low";

  conforms(`times a wait for ${level}, and is not fooled by a BUSY that comes late`, (bench) => {
    const { host, panel } = bench;
    bench.connect();
    panel.busy = (now) => (now > panel.lastCommandMs + 7 && now < panel.lastCommandMs + 60) !== idleHigh;
    host.queue(delay(10), command(0x20), wait(idleHigh, 10, 1000));
    const [, , waited] = [host.next(), host.next(), host.next()];
    expect(waited.kind).toBe(Kind.Waited);
    expectBetween(number(waited.body), 58_500, 61_500);
  });

  conforms(`a loose BUSY wire does not pass for ${level}`, (bench) => {
    bench.connect();
    bench.panel.busy = () => undefined;
    expect(bench.host.ask(wait(idleHigh, 0, 20))).toMatchObject(failed(Failure.BusyTimeout, 20));
  });

  conforms(`when the host vanishes it waits for BUSY to go ${level}, then resets the panel once`, (bench) => {
    const { host, panel, bridge } = bench;
    bench.connect();
    bench.run(guard(30, idleHigh, 1000, 3), command(0x12));
    const idleAt = bridge.nowMs + 100;
    panel.busy = (now) => now < idleAt !== idleHigh;
    bridge.run(200);
    expect(panel.trace).toBe("<12> | reset");
    expectBetween(panel.resets[0].fellMs, idleAt, idleAt + 2);
    expectBetween(panel.resets[0].lowMs, 2.995, 3.6);
    expect(host.next()).toMatchObject(failed(Failure.HostSilent, 30));
    expect(host.ask(command(0x20))).toMatchObject(failed(Failure.HostSilent, 30));
  });
}

conforms("nothing runs after a time-out, though results from before it can still be had", (bench) => {
  const { host, panel, bridge } = bench;
  bench.connect();
  panel.answers = [0x42];
  panel.busy = () => true;
  const start = bridge.nowMs;
  host.queue(read(1), wait(false, 10, 40), command(0x10, 1));
  const [result, failure] = [host.next(), host.next()];
  expect(failure).toMatchObject({ ...failed(Failure.BusyTimeout, 40), seq: 2 });
  expectBetween(bridge.nowMs - start, 40, 48);
  panel.busy = () => false;
  for (const [request, seq, reply] of [
    [ping, 0, failure],
    [wait(false, 10, 40), 2, failure],
    [command(0x20), 4, failure],
    [read(1), 1, result],
  ] as const) {
    host.post(request, seq);
    expect(host.next()).toEqual(reply);
  }
  host.open();
  bench.run(command(0x02));
  expect(panel.trace).toBe("r | <02>");
});

for (const [name, request] of Object.entries({ wait: wait(false, 0, 60_000), delay: delay(60_000) })) {
  conforms(`a new session breaks a ${name} and drops the queue`, (bench) => {
    const { host, panel, bridge } = bench;
    bench.connect();
    panel.busy = () => true;
    host.queue(request, command(0x20));
    bridge.run(10);
    expect(host.open()).toMatchObject({ kind: Kind.Status, session: 2, seq: 0 });
    bench.run(command(0x02));
    panel.busy = () => false;
    expect(host.poll(10)).toBeUndefined();
    expect(panel.trace).toBe("<02>");
  });
}

conforms("an abort does not cut a reset short, nor leave RST low", (bench) => {
  bench.connect();
  bench.host.queue(reset(30, 0));
  bench.bridge.run(5);
  bench.host.open();
  bench.run(command(0x12));
  expect(bench.panel.trace).toBe("reset <12>");
  expectBetween(bench.panel.resets[0].lowMs, 29.99, 31);
});

conforms("the guard is quiet through long requests, pings, and once disarmed", (bench) => {
  const { host, panel, bridge } = bench;
  bench.connect();
  bench.run(guard(20, false, 100), delay(50));
  for (let count = 0; count < 4; count++) {
    bridge.run(10);
    host.post(ping);
    expect(host.next().kind).toBe(Kind.Status);
  }
  bench.run(disarm);
  expect(host.poll(60)).toBeUndefined();
  expect(panel.trace).toBe("");
});

conforms("the guard outlives a failure and an abort, and resets a panel that stays busy", (bench) => {
  const { host, panel, bridge } = bench;
  bench.connect();
  panel.busy = () => true;
  bench.run(guard(20, false, 50));
  expect(host.ask(wait(false, 0, 5)).kind).toBe(Kind.Failed);
  host.open();
  const start = bridge.nowMs;
  bridge.run(90);
  expectBetween(panel.resets[0].fellMs - start, 67, 72);
});

conforms("a host that comes back queues behind the guard's reset", (bench) => {
  const { host, panel, bridge } = bench;
  bench.connect();
  panel.busy = () => true;
  bench.run(guard(10, false, 1000));
  expect(host.next()).toMatchObject(failed(Failure.HostSilent, 10));
  host.open();
  host.queue(command(0x12));
  bridge.run(30);
  expect(panel.trace).toBe("");
  panel.busy = () => false;
  expect(host.next().kind).toBe(Kind.Done);
  expect(panel.trace).toBe("reset <12>");
});
