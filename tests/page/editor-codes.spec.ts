// Codes go through the stream and the emulated controller, and zbarimg reads them from the glass.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { enlargeWindow, expect, openPage, settled, test } from "../support/page.ts";
import { enter, press, startFrom } from "./editor-steps.ts";

const LINK = "https://example.com/сыр?€";
const SERIAL = "Z~123456q";

async function scanGlass(page: Page): Promise<string[]> {
  await settled(page);
  const glass = page.getByRole("img", { name: "The emulated glass" });
  const url = await glass.evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  const file = test.info().outputPath("glass.png");
  writeFileSync(file, Buffer.from(url.slice(url.indexOf(",")), "base64"));
  try {
    return execFileSync("zbarimg", ["--quiet", file], { encoding: "utf8", stdio: "pipe" })
      .trim()
      .split("\n")
      .sort();
  } catch (error) {
    // Its way of saying that it found nothing, as it should while the glass still flashes.
    if ((error as { status?: number }).status === 4) return [];
    throw error;
  }
}

for (const [panel, width, height] of [
  ["gdey0213b74", 122, 250],
  ["gdeh0154d67", 200, 200],
  ["js1020hn01", 960, 640],
] as const) {
  test(`zbarimg reads each kind of code from the glass of ${panel}`, async ({ page }) => {
    await enlargeWindow(page);
    await openPage(page, panel);
    await expect.poll(() => scanGlass(page)).toEqual(["EAN-13:2001234567893"]);

    // On black stripes, so that only the codes' own quiet zones can make them readable.
    await startFrom(page, "Vertical stripes");
    const serial = width < 200 ? "123456" : SERIAL;
    for (const [kind, data, top, share] of [
      ["EAN-13", "400638133393", 0, 0.25],
      ["Code 128", serial, 0.27, 0.25],
      ["QR code", LINK, 0.54, 0.46],
    ] as const) {
      await press(page, `Add ${kind}`);
      await page.keyboard.insertText(data);
      await enter(page, {
        X: 0,
        Y: Math.floor(top * height),
        Width: width,
        Height: Math.floor(share * height),
      });
    }
    await expect
      .poll(() => scanGlass(page))
      .toEqual([`CODE-128:${serial}`, "EAN-13:4006381333931", `QR-Code:${LINK}`]);
  });
}
