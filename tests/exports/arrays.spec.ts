// The array exports, read by their consumers where those are at hand, and else by their compilers.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { PNG } from "pngjs";
import { folder, inkwire, run, rustc, save } from "./support.ts";

const [WIDTH, HEIGHT] = [122, 250];
const isBlack = (index: number) => (index * index) % 7 < 2;
const PIXELS = Array.from({ length: WIDTH * HEIGHT }, (_, index) => (isBlack(index) ? "#" : ".")).join("");

function array(format: string, file: string): string {
  const png = new PNG({ width: WIDTH, height: HEIGHT });
  png.data = Buffer.from(
    [...PIXELS].flatMap((pixel) => (pixel === "#" ? [0, 0, 0, 255] : [255, 255, 255, 255])),
  );
  inkwire(
    "encode",
    save("in.png", PNG.sync.write(png)),
    "--panel",
    "gdey0213b74",
    "--format",
    format,
    "-o",
    file,
  );
  return file;
}

test("ImageMagick reads the XBM as the picture", () => {
  run("mogrify", "-format", "gray", "-depth", "8", array("xbm", "label.xbm"));
  const grey = readFileSync(join(folder(), "label.gray"));
  expect([...grey].map((level) => (level ? "." : "#")).join("") === PIXELS).toBe(true);
});

test("embedded-graphics reads the ImageRaw as the picture", () => {
  array("embedded-graphics", "label.rs");
  const main = `mod label;
    use embedded_graphics::{image::GetPixel, prelude::*};
    fn main() {
        for point in label::LABEL_BLACK.bounding_box().points() {
            print!("{}", if label::LABEL_BLACK.pixel(point).unwrap().is_on() { '#' } else { '.' });
        }
    }`;
  rustc("embedded-graphics", save("main.rs", main));
  expect(run("./main") === PIXELS).toBe(true);
});

test("the headers compile as C and as C++", () => {
  for (const format of ["gxepd2", "adafruit-gfx", "waveshare-c"]) {
    const check = "int main(void) { return sizeof label_black != 4000 || LABEL_WIDTH != 122; }";
    save("main.c", `#include "${array(format, "label.h")}"\n${check}\n`);
    for (const language of ["c", "c++"]) {
      run("cc", "-Wall", "-Werror", "-x", language, "main.c");
      expect(run("./a.out")).toBe("");
    }
  }
});

test("the Python modules hold writable buffers", () => {
  save("framebuf.py", "MONO_HLSB = 3\nFrameBuffer = lambda *values: values");
  const script = "import label; print(type(label.label_black).__name__, len(label.label_black), label.WIDTH)";
  for (const format of ["waveshare-py", "framebuf"]) {
    array(format, "label.py");
    expect(run("python3", "-B", "-c", script)).toBe("bytearray 4000 122\n");
  }
});
