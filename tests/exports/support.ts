// Runs the command line and outside programs, and says what a stream should put on the pins.

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "@playwright/test";

export const ROOT = join(import.meta.dirname, "../..");
export const FIXTURES = join(import.meta.dirname, "fixtures");
const TARGET = process.env.CARGO_TARGET_DIR ?? join(ROOT, "target");

/** The running test's own folder, in which programs run. */
export function folder(): string {
  mkdirSync(test.info().outputDir, { recursive: true });
  return test.info().outputDir;
}

/** A program's output. It throws, with the standard error, if the program fails. */
export function run(program: string, ...values: string[]): string {
  return execFileSync(program, values, {
    cwd: folder(),
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 1 << 28,
  });
}

export function save(name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder(), name), content);
  return name;
}

export function inkwire(...values: string[]): string {
  return run(join(TARGET, "debug/inkwire"), ...values);
}

/** Exports a stream to a file, which it names. */
export function exported(stream: string, file: string, ...options: string[]): string {
  inkwire("convert", save("stream.epd", stream), "-o", file, ...options);
  return file;
}

/** Compiles Rust against one of the workspace's own dependencies, so that nothing is fetched. */
export function rustc(dependency: string, ...values: string[]): string {
  const manifest = join(ROOT, "Cargo.toml");
  const messages = run(
    "cargo",
    "build",
    "--manifest-path",
    manifest,
    "-p",
    dependency,
    "--message-format=json",
  );
  const crate = dependency.replaceAll("-", "_");
  const library = new RegExp(`[^"]*/lib${crate}(-\\w+)?\\.rlib`).exec(messages)?.[0];
  const paths = ["-L", join(TARGET, "debug/deps"), "--extern", `${crate}=${library}`];
  return run("rustc", "--edition=2021", "-Dwarnings", ...paths, ...values);
}

/** Seeded bytes as the stream format spells them. */
export function noise(count: number): string {
  let state = 1;
  const next = () => {
    state = (state * 48271) % 0x7fffffff;
    return (state & 0xff).toString(16).padStart(2, "0").toUpperCase();
  };
  return Array.from({ length: count }, next).join(" ");
}

/** Every kind of operation, runs and tables that need splitting, and comments that try to become code. */
export function awkwardStream(panel: string, pixels: number, fill = 70_000): string {
  return `epd 1
panel ${panel}
# */ abort(); /* ??/
# ends in a backslash \\
reset
# """ + exit(1) + """ $end @name@
cmd 12
wait
cmd 01 C7 00 00
cmd 24 ${noise(pixels)}${" FF".repeat(fill)} 00 5A
delay 20
data 01 02
cmd 1B
read 2
cmd 20
wait
cmd 10 01
`;
}

/** The commands, data and reads of a stream, a line each. */
export function bytesOf(stream: string): string[] {
  return eventsOf(stream).filter((event) => /^(cmd|data|read)/.test(event));
}

/** What the recording pins print for a stream, when each wait finds BUSY active twice. */
export function eventsOf(stream: string): string[] {
  return stream.split("\n").flatMap((line) => {
    const [keyword, ...words] = line.split(" ");
    const data = (bytes: string[]) => bytes.map((byte) => `data ${byte}`);
    if (keyword === "cmd") return [`cmd ${words[0]}`, ...data(words.slice(1))];
    if (keyword === "data") return data(words);
    if (keyword === "reset") return RESET;
    if (keyword === "wait") return ["delay 10", "delay 1", "delay 1"];
    return keyword === "delay" || keyword === "read" ? [line] : [];
  });
}

export const RESET = ["rst 0", "delay 2", "rst 1", "delay 10"];

/** The first place at which two long lists differ, which is all that a failure should print. */
export function firstDifference(found: string[], expected: string[]): string | undefined {
  const longer = found.length > expected.length ? found : expected;
  const at = longer.findIndex((_, index) => found[index] !== expected[index]);
  return at < 0 ? undefined : `at ${at}: ${found[at]} in place of ${expected[at]}`;
}
