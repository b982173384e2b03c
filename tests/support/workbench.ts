// Steps and readings for the stream, the glass and the modes.

import type { Page } from "@playwright/test";
import { expect, settled } from "./page.ts";

export const streamText = (page: Page) => page.getByRole("textbox", { name: "Stream text" });
export const streamRow = (page: Page, text: string | RegExp) => page.locator(".cm-line", { hasText: text });
export const glass = (page: Page) => page.getByRole("img", { name: "The emulated glass" });

export async function openTab(page: Page, name: string) {
  await page.getByRole("tab", { name }).click();
  return page.getByRole("tabpanel");
}

/** Does something in the sheet of refresh modes, and closes it. */
export async function inModeSheet(page: Page, action: () => Promise<unknown>): Promise<void> {
  await page.getByRole("button", { name: /^Mode:/ }).click();
  await action();
  await page.keyboard.press("Escape");
  await settled(page);
}

export function chooseMode(page: Page, name: string): Promise<void> {
  return inModeSheet(page, () => page.getByRole("radio", { name: new RegExp(`^${name}`) }).check());
}

/** The red, green and blue of a pixel of the glass. */
export function glassColour(page: Page, x: number, y: number): Promise<number[]> {
  return glass(page).evaluate(
    (canvas: HTMLCanvasElement, [x = 0, y = 0]) => {
      const context = new OffscreenCanvas(1, 1).getContext("2d");
      context?.drawImage(canvas, -x, -y);
      return [...(context?.getImageData(0, 0, 1, 1).data.slice(0, 3) ?? [])];
    },
    [x, y],
  );
}

/** Waits until a pixel of the glass passes for this ink. */
export async function expectInk(page: Page, x: number, y: number, ink: "black" | "white" | "red") {
  const name = ([red = 0, green = 0]: number[]) =>
    red - green > 60 ? "red" : green > 190 ? "white" : green < 110 ? "black" : "grey";
  await expect.poll(async () => name(await glassColour(page, x, y))).toBe(ink);
}

/** A stream for the 1.54" panel, written from its datasheet: white, with black at x 8..11 of the second row. */
export const SMALL_STREAM = `epd 1
panel gdeh0154d67
reset
wait
cmd 12
wait
cmd 01 C7 00 00
cmd 11 03
cmd 18 80
cmd 47 D5
wait
cmd 44 01 02
cmd 45 01 00 01 00
cmd 4E 01
cmd 4F 01 00
cmd 24 0F FF
cmd 22 F7
cmd 20
wait
cmd 10 01
`;
