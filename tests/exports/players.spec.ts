// The C, Rust and Python exports, compiled and run against recording pins.

import { join } from "node:path";
import { expect, test } from "@playwright/test";
import {
  awkwardStream,
  eventsOf,
  exported,
  FIXTURES,
  firstDifference,
  RESET,
  run,
  rustc,
  save,
} from "./support.ts";

const STRICT = ["-Wall", "-Wextra", "-Wconversion", "-pedantic", "-Werror"];

/** Each builds a stream's export with its recorder, and returns the command that runs it. */
const BUILDERS: Record<string, (stream: string) => [string, ...string[]]> = {
  C(stream) {
    run(
      "cc",
      "-std=c99",
      ...STRICT,
      "-I.",
      exported(stream, "label.c"),
      join(FIXTURES, "recorder.c"),
      "-o",
      "recorder",
    );
    return ["./recorder"];
  },
  Rust(stream) {
    exported(stream, "label.rs");
    rustc("embedded-hal", "--crate-type=lib", save("firmware.rs", "#![no_std]\npub mod label;"));
    rustc("embedded-hal", "--extern", "firmware=libfirmware.rlib", join(FIXTURES, "recorder.rs"));
    return ["./recorder"];
  },
  Python(stream) {
    exported(stream, "label.py");
    return ["python3", "-B", join(FIXTURES, "recorder.py")];
  },
};

for (const [language, build] of Object.entries(BUILDERS)) {
  for (const [panel, busyLevel] of [
    ["js1020hn01", "1"],
    ["js0583hnv03", "0"],
  ] as const) {
    test(`the ${language} export for ${panel} gives the stream's exact bytes, and times out`, () => {
      const stream = awkwardStream(panel, 76_800);
      const [program, ...values] = build(stream);
      const events = (polls: string) =>
        run(program, ...values, busyLevel, polls)
          .trim()
          .split("\n");
      expect(firstDifference(events("2"), [...eventsOf(stream), "done"])).toBeUndefined();

      const stuck = events("1000000").filter((event) => event !== "delay 1");
      expect(stuck).toEqual([...RESET, "cmd 12", "delay 10", ...RESET, "timeout"]);
    });
  }
}

test("two C exports with awkward names live in one C++ file", () => {
  const stream = awkwardStream("gdeh0154d67", 100);
  const includes = ["2.13 label (new).c", "int.c"].map((file) => `#include "${exported(stream, file)}"\n`);
  run("c++", ...STRICT, "-c", save("both.cpp", includes.join("")));
  expect(run("nm", "both.o")).toMatch(/T _?image_2_13_label_new_play\n(.*\n)*.*T _?int_play\n/);
});
