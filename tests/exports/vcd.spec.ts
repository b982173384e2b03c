// The VCD export, decoded by sigrok-cli; and what sigrok-cli writes, imported.

import { expect, test } from "@playwright/test";
import { awkwardStream, bytesOf, exported, firstDifference, inkwire, run } from "./support.ts";

const STREAM = awkwardStream("gdeh0154d67", 2000, 100).replace("read 2\n", "");

function decode(file: string, options: string, row: "mosi" | "miso"): number[] {
  const decoder = `spi:clk=CLK:mosi=MOSI:cs=CS:${options}`;
  const lines = run("sigrok-cli", "-i", file, "-I", "vcd", "-P", decoder, "-A", `spi=${row}-data`)
    .trim()
    .split("\n");
  return lines.map((line) => Number.parseInt(line.replace("spi-1: ", ""), 16));
}

function event(isData: unknown, word: number): string {
  return `${isData ? "data" : "cmd"} ${(word & 0xff).toString(16).padStart(2, "0").toUpperCase()}`;
}

test("sigrok decodes the 4-wire VCD to the stream's bytes", () => {
  const file = exported(STREAM, "label.vcd");
  // With D/C as MISO, each byte comes with its level.
  const levels = decode(file, "miso=DC", "miso");
  const events = decode(file, "miso=DC", "mosi").map((byte, index) => event(levels[index], byte));
  expect(firstDifference(events, bytesOf(STREAM))).toBeUndefined();
});

test("sigrok decodes the 3-wire VCD to the stream's bytes", () => {
  const words = decode(exported(STREAM, "label.vcd", "--format", "vcd-3wire"), "wordsize=9", "mosi");
  const events = words.map((word) => event(word & 0x100, word));
  expect(firstDifference(events, bytesOf(STREAM))).toBeUndefined();
});

for (const [file, format] of [
  ["capture.sr", "srzip"],
  ["capture.vcd", "vcd"],
  ["capture.csv", "csv:label=channel"],
] as const) {
  test(`sigrok's own ${file} is imported with its reset, waits and delay`, () => {
    const stream = "epd 1\nreset\ncmd 12\nwait\ncmd 01 C7 00 00\ndelay 20\ncmd 24 00 5A FF\ncmd 10 01\n";
    run(
      "sigrok-cli",
      "-i",
      exported(stream, "label.vcd", "--panel", "gdeh0154d67"),
      "-I",
      "vcd",
      "-O",
      format,
      "-o",
      file,
    );
    expect(inkwire("convert", file, "-o", "-", "--format", "epd").replace(/^#.*\n/gm, "")).toBe(stream);
  });
}
