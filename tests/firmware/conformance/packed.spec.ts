// Packed data, against examples worked from the specification and against a plain decoder of it.

import { expect } from "@playwright/test";
import { Kind, u16 } from "../harness/host.ts";
import { conforms, seeded } from "./bench.ts";
import { command, data, Failure, failed, packed, ping } from "./requests.ts";

const MALFORMED = failed(Failure.Malformed, Kind.Packed);

/** What the tokens add to `earlier`, or undefined if they are bad. */
function unpack(tokens: number[], earlier: number[], history: number): number[] | undefined {
  const out = [...earlier];
  let at = 0;
  const take = () => tokens[at++] ?? 0;
  const count = (short: number, limit: number) => {
    const first = short < limit ? 0 : take();
    return short + (first < 0x80 ? first : (first - 0x80) * 256 + take());
  };
  for (let far = 1; at < tokens.length; ) {
    const head = take();
    const [source, literals, copy] = [head >> 6, count((head >> 4) & 3, 3), count(head & 15, 15)];
    if (source === 3) far = take() + take() * 256;
    const distance = source === 1 ? 1 : source === 2 ? take() : far;
    for (let index = 0; index < literals; index++) out.push(take());
    if (at > tokens.length || (copy > 0 && (distance === 0 || distance > Math.min(history, out.length))))
      return undefined;
    for (let index = 0; index < copy; index++) out.push(out[out.length - distance]);
  }
  return out.slice(earlier.length);
}

conforms("every kind of token", (bench) => {
  bench.connect();
  bench.run(command(0x10, 1, 2), data(3));
  const cases = [
    { tokens: [0x84, 3], bytes: [1, 2, 3, 1] },
    { tokens: [0x52, 9], bytes: [9, 9, 9] },
    { tokens: [0x30, 1, 4, 5, 6, 7], bytes: [4, 5, 6, 7] },
    { tokens: [0xc1, 4, 0, 0x41, 0x12, 8], bytes: [4, 4, 8, 7, 4] },
    { tokens: [0x02], bytes: [4, 4] },
    { tokens: [0x4f, 2], bytes: Array(17).fill(4) },
    { tokens: [0x5f, 0x81, 0x30, 0x33], bytes: Array(320).fill(0x33) },
    { tokens: [], bytes: [] },
  ];
  for (const { tokens, bytes } of cases) {
    bench.panel.bytes.length = 0;
    bench.run(packed(...tokens));
    expect(bench.panel.bytes).toEqual(bytes);
  }
});

conforms("copies from the far end of the history, and from no further", (bench) => {
  const { host, panel, identity } = bench;
  bench.connect();
  const random = seeded(5);
  const blocks = Array.from({ length: identity.history / 128 + 1 }, () =>
    Array.from({ length: 128 }, () => random(256)),
  );
  host.transfer([command(0x10, 0), ...blocks.map((block) => data(...block))], identity.window);
  bench.run(packed(0xcf, 0x7f, ...u16(identity.history)));
  expect(panel.bytes.slice(-142)).toEqual(blocks.flat().slice(128, 128 + 142));
  expect(host.ask(packed(0xc1, ...u16(identity.history + 1)))).toMatchObject(MALFORMED);
});

conforms("a command and a new session each empty the history", (bench) => {
  bench.connect();
  bench.run(command(0x10, 1, 2, 3), command(0x13, 4));
  expect(bench.host.ask(packed(0x81, 2))).toMatchObject(MALFORMED);
  bench.host.open();
  expect(bench.host.ask(packed(0x41))).toMatchObject(MALFORMED);
  expect(bench.panel.bytes).toEqual([1, 2, 3, 4]);
});

conforms("random tokens are sent whole or not at all", (bench) => {
  const { host, panel, identity } = bench;
  bench.connect();
  const random = seeded(6);
  const outcomes = { sent: 0, refused: 0 };
  while (Math.min(outcomes.sent, outcomes.refused) < 40) {
    const earlier = Array.from({ length: 12 }, () => random(256));
    const tokens = Array.from({ length: 1 + random(8) }, () => (random(2) ? random(256) : random(4)));
    const bytes = unpack(tokens, earlier, identity.history);
    const outcome = bytes ? "sent" : "refused";
    if (outcomes[outcome] === 40 || (bytes?.length ?? 0) > 1000) continue;
    outcomes[outcome]++;
    host.open();
    panel.bytes.length = 0;
    bench.run(command(0x10, ...earlier));
    expect(host.ask(packed(...tokens)), `${tokens}`).toMatchObject(bytes ? { kind: Kind.Done } : MALFORMED);
    expect(panel.bytes, `${tokens}`).toEqual([...earlier, ...(bytes ?? [])]);
  }
});

conforms("answers, and can be aborted, in the middle of a long copy", (bench) => {
  const { host, panel, bridge } = bench;
  bench.connect({ writeHz: 1e6 });
  host.queue(packed(0x5f, 0xff, 0xff, 0x33));
  bridge.run(100, () => panel.bytes.length > 0);
  host.post(ping);
  expect(host.next()).toMatchObject({ kind: Kind.Status, body: u16(1) });
  host.open();
  const sent = panel.bytes.length;
  bench.run(command(0x02));
  expect(sent).toBeLessThan(2000);
  expect(panel.trace).toBe(`${"33 ".repeat(sent)}| <02>`);
});
