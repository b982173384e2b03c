// The keys of the stream's editor.

import { dropFile, expect, openPage, test } from "../support/page.ts";

test("the usual keys move, select, delete and undo", async ({ page }) => {
  await openPage(page, "gdeh0154d67");
  await dropFile(page, "short.epd", "panel gdeh0154d67\ndelay 125");
  const lastLine = page.locator(".cm-line").last();
  const type = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await page.getByRole("textbox", { name: "Stream text" }).focus();
  await type("ControlOrMeta+End", "Backspace", "ArrowLeft", "Delete");
  await expect(lastLine).toHaveText(/^delay 1Delay 1 ms$/);
  await type("Enter", "w", "a", "i", "t");
  await expect(lastLine).toContainText("Wait for BUSY");
  await type("Shift+Home", "Backspace", "Backspace", "0");
  await expect(lastLine).toHaveText(/^delay 10Delay 10 ms$/);
  await type("ControlOrMeta+a", "Delete");
  await expect(page.locator(".cm-line")).toHaveText([""]);
  await type("ControlOrMeta+z");
  await expect(lastLine).toContainText("delay 10");
});
