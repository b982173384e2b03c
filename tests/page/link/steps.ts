// Steps and checks that the tests of the link share.

import type { Locator, Page } from "@playwright/test";
import { PNG } from "pngjs";
import { button, expect, openPage } from "../../support/page.ts";
import type { Bench } from "./bench.ts";

export const card = (page: Page) => page.getByRole("region", { name: "Bridge" });

/** Opens the page on a panel, and connects it to a board with that panel. */
export async function openConnected(page: Page, bench: Bench, id: string): Promise<void> {
  await openPage(page, id);
  bench.powerUp(id);
  await connect(page);
}

export async function connect(page: Page): Promise<void> {
  await button(page, "Connect").click();
  await expect(button(page, "Connected")).toBeVisible();
}

export async function send(page: Page): Promise<void> {
  await button(page, "Send").click();
  await expect(card(page)).toContainText(/Sent [\d,]+ bytes/, { timeout: 90_000 });
}

/** The dithered picture as RGBA. It comes from the drawing, and has been through no encoder or emulator. */
export function ditheredPicture(page: Page): Promise<Buffer> {
  return pixelsOf(page.locator("canvas.editor-pixels"));
}

export async function pixelsOf(canvas: Locator): Promise<Buffer> {
  const url = await canvas.evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  return PNG.sync.read(Buffer.from(url.slice(url.indexOf(",")), "base64")).data;
}

export function countDifferences(shown: Uint8Array, wanted: Uint8Array): number {
  expect(shown.length).toBe(wanted.length);
  const [a, b] = [shown, wanted].map((rgba) => new Uint32Array(Uint8Array.from(rgba).buffer));
  return a.filter((pixel, index) => pixel !== b[index]).length;
}

export async function expectDrawingOnPanel(page: Page, bench: Bench): Promise<void> {
  expect(countDifferences(bench.panel.emulator.picture(), await ditheredPicture(page))).toBe(0);
  expectAsleep(bench);
}

export function expectAsleep({ panel: { emulator } }: Bench): void {
  expect({ asleep: emulator.isAsleep, booster: emulator.boosterOn }).toEqual({
    asleep: true,
    booster: false,
  });
}
