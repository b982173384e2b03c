// The tests' own codec, which every bridge is held to, against the examples in the specification.

import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { decode, encode, number } from "./harness/host.ts";

test("the tests' codec gives the specification's examples", () => {
  const text = readFileSync(new URL("../../docs/bridge-protocol.md", import.meta.url), "utf8");
  const rows = [...text.slice(text.indexOf("## Examples")).matchAll(/`([\dA-F ]+)` \| `([\dA-F ]+)`/g)];
  expect(rows.length).toBeGreaterThan(10);
  for (const row of rows) {
    const [plain, wire] = row.slice(1).map((hex) => [...Buffer.from(hex.replaceAll(" ", ""), "hex")]);
    const frame = { kind: plain[0], session: plain[1], seq: number(plain.slice(2, 4)), body: plain.slice(4) };
    expect([...encode(frame)]).toEqual(wire);
    expect(decode(wire.slice(1, -1))).toEqual(frame);
  }
});
