// What requests do at the pins: SPI in both directions and widths, reset, I2C and PWM.

import { expect } from "@playwright/test";
import { FEATHER_THINKINK } from "../harness/bridge.ts";
import { Kind } from "../harness/host.ts";
import { type Bench, conforms, expectBetween, pinsOf, RP2040, seeded } from "./bench.ts";
import {
  command,
  configure,
  data,
  delay,
  disarm,
  Failure,
  failed,
  i2c,
  message,
  NO_PIN,
  pwm,
  Role,
  read,
  reset,
} from "./requests.ts";

function writesAndReads(bench: Bench): void {
  const { host, panel } = bench;
  panel.events.length = 0;
  panel.answers = [0xa5, 0x01, 0x80];
  bench.run(command(0x44, 0x00, 0xff), data(0x81), command(0x1b));
  expect(host.ask(read(2))).toMatchObject({ kind: Kind.Bytes, body: [0xa5, 0x01] });
  expect(host.ask(read(1))).toMatchObject({ kind: Kind.Bytes, body: [0x80] });
  bench.run(data(0x7e), disarm);
  expect(panel.trace).toBe("<44> 00 ff 81 | <1b> r r r | 7e |");
}

for (const threeWire of [false, true]) {
  const bus = threeWire ? "3-wire" : "4-wire";

  conforms(`${bus}: a command and its read are one transfer`, (bench) => {
    bench.connect({ threeWire });
    writesAndReads(bench);
  });

  conforms(`${bus}: chip select can rise between all bytes`, (bench) => {
    bench.connect({ threeWire, selectEachByte: true });
    bench.panel.answers = [0x12, 0x34];
    bench.run(command(0x70, 1, 2));
    expect(bench.host.ask(read(2)).body).toEqual([0x12, 0x34]);
    expect(bench.panel.trace).toBe("<70> | 01 | 02 | r | r");
  });

  conforms(`${bus}: the clocks stay within their limits`, (bench) => {
    const { fastestHz } = bench.bridge.port;
    for (const [writeHz, readHz] of [
      [1e5, 2e5],
      [240_000, 1e5],
      [999_999, 6e5],
      [1e6, 1e6],
      [1e7, 2.5e6],
      [2e7, 2.5e6],
    ]) {
      bench.connect({ threeWire, writeHz, readHz });
      Object.assign(fastestHz, { write: 0, read: 0 });
      writesAndReads(bench);
      expectBetween(fastestHz.write, 40_000, writeHz * 1.0001);
      expectBetween(fastestHz.read, 40_000, readHz * 1.0001);
    }
  });
}

conforms("3-wire needs no D/C pin", (bench) => {
  bench.connect({ threeWire: true }, bench.pins.with(Role.DataCommand, NO_PIN));
  writesAndReads(bench);
});

conforms("lets go of the data line after a command, which the panel may answer at once", (bench) => {
  bench.connect();
  bench.run(command(0x2f));
  expect(bench.bridge.chip.drive(bench.pins[Role.Data])).toBe("pull-up");
});

conforms("reads of every awkward length arrive whole", (bench) => {
  const { host, panel, identity } = bench;
  bench.connect();
  const random = seeded(4);
  // Bytes other than zero make COBS's longest runs, and the others end a reply at a full USB packet.
  for (const count of [0, 53, 54, 117, 249, 250, 253, 254, 255, identity.maxBody].filter(
    (count) => count <= identity.maxBody,
  )) {
    const bytes = Array.from({ length: count }, () => 1 + random(255));
    panel.answers = [...bytes];
    expect(host.ask(read(count))).toMatchObject({ kind: Kind.Bytes, body: bytes });
  }
});

conforms("a reset and a delay last as long as asked", (bench) => {
  const { host, panel } = bench;
  bench.connect();
  for (const [lowMs, recoveryMs] of [
    [2, 10],
    [25, 3],
  ]) {
    host.transfer([reset(lowMs, recoveryMs), delay(20), command(0x12)], 3);
    const [{ fellMs, lowMs: measured }] = panel.resets.splice(0);
    expectBetween(measured, lowMs - 0.005, lowMs + 0.6);
    expectBetween(panel.lastCommandMs - fellMs - measured, recoveryMs + 20, recoveryMs + 23);
  }
});

conforms("pins start at their levels, and setting them again moves none", (bench) => {
  const { bridge, pins } = bench;
  bench.connect();
  const levels = "low low high low high pull-up high pull-up pull-up high low";
  expect(pins.map((pin) => bridge.chip.drive(pin)).join(" ")).toBe(levels);
  const moved: number[] = [];
  bridge.onPinChange = (pin) => moved.push(pin);
  bench.connect({ writeHz: 1e6 });
  expect(moved).toEqual([]);
  expect(bench.panel.trace).toBe("");
});

conforms("any pins serve, and those given up are let go", (bench) => {
  const { bridge, pins, host, panel } = bench;
  bench.connect();
  writesAndReads(bench);
  const others = [...pins.slice(Role.Power), pins[Role.Clock]];
  host.ask(configure(others));
  bench.connect({}, others);
  panel.busy = () => true;
  writesAndReads(bench);
  const givenUp = pins.slice(Role.Data, Role.Power).map((pin) => bridge.chip.drive(pin));
  expect(givenUp.filter((drive) => drive === "low" || drive === "high")).toEqual([]);
});

conforms(
  "the Feather ThinkInk's pins get the SPI peripheral",
  (bench) => {
    bench.connect({ writeHz: 2e7 }, pinsOf(FEATHER_THINKINK));
    writesAndReads(bench);
    expect(bench.bridge.port.fastestHz.write).toBe(125e6 / 8);
  },
  [RP2040],
);

conforms("names the role whose pin is wrong, and keeps the pins that it had", (bench) => {
  const { host, pins } = bench;
  bench.connect({}, pins.slice(0, 6));
  const cases = [
    [configure(pins.with(Role.Select, NO_PIN)), Role.Select],
    [configure(pins.with(Role.DataCommand, NO_PIN)), Role.DataCommand],
    [configure(pins.slice(0, 5)), Role.Busy],
    [configure(pins.with(Role.Reset, 99)), Role.Reset],
    [configure(pins.with(Role.Pwm, pins[Role.Clock])), Role.Pwm],
    [i2c(0x38, 1), Role.Sda],
    [pwm(1), Role.Pwm],
    [message(Kind.Switch, Role.Power, 0), Role.Power],
  ] as const;
  for (const [request, role] of cases) {
    host.open();
    expect(host.ask(request)).toMatchObject(failed(Failure.BadPin, role));
  }
  host.open();
  writesAndReads(bench);
});

conforms("switches the supply and the I2C device's reset", (bench) => {
  bench.connect();
  for (const role of [Role.Power, Role.I2cReset]) {
    for (const [level, drive] of ["low", "high"].entries()) {
      bench.run(message(Kind.Switch, role, level));
      expect(bench.bridge.chip.drive(bench.pins[role])).toBe(drive);
    }
  }
});

conforms("I2C writes, reads after a repeated start, and outlives an absent or stuck device", (bench) => {
  const { host, bridge, pins } = bench;
  bench.connect();
  const touch = bridge.attachI2c({ sda: pins[Role.Sda], scl: pins[Role.Scl] }, 0x38);
  touch.registers.set([0x01, 0x80, 0x5a, 0x33], 2);
  const cases = [
    [i2c(0x38, 3, 0x02), message(Kind.Bytes, 0x01, 0x80, 0x5a), "S 70+ 02+ S 71+ 01+ 80+ 5a- P"],
    [i2c(0x38, 1), message(Kind.Bytes, 0x33), "S 71+ 33- P"],
    [i2c(0x38, 0, 0x80, 0x16), message(Kind.Bytes), "S 70+ 80+ 16+ P"],
    [i2c(0x38, 0), message(Kind.Bytes), "S 70+ P"],
    [i2c(0x39, 2, 0x02), message(Kind.NoAck), "S 72- P"],
  ] as const;
  for (const [request, answer, log] of cases) {
    expect(host.ask(request)).toMatchObject(answer);
    expect(touch.log.splice(0).join(" ")).toBe(log);
  }
  expectBetween(touch.fastestHz, 10_000, 100_001);
  touch.stuck = true;
  expect(host.ask(i2c(0x38, 1, 0x80)).kind).toBe(Kind.NoAck);
  touch.stuck = false;
  expect(host.ask(i2c(0x38, 1, 0x80)).body).toEqual([0x16]);
});

conforms("PWM has the duty asked for, from steady low to steady high", (bench) => {
  const { chip } = bench.bridge;
  const pin = bench.pins[Role.Pwm];
  bench.connect();
  for (const duty of [0x4000, 0xffff, 0xc000, 0]) {
    bench.run(pwm(duty));
    bench.bridge.run(5);
    let high = 0;
    for (let sample = 0; sample < 1000; sample++) {
      if (!chip.duty) chip.runUntil(chip.nowUs + 37);
      high += chip.duty?.(pin) ?? Number(chip.drive(pin) === "high");
    }
    const margin = duty % 0xffff === 0 ? 0 : 0.02;
    expectBetween(high / 1000, duty / 0xffff - margin, duty / 0xffff + margin);
  }
});
