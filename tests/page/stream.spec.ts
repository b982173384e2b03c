// The stream as an editor: explanations, findings, hand edits, stepping, and the way from a pixel to its byte.

import { choosePanel, dropFile, expect, openPage, settled, test } from "../support/page.ts";
import { expectInk, glass, openTab, SMALL_STREAM, streamRow, streamText } from "../support/workbench.ts";

test("the largest panel's pixels are folded, and open on a click", async ({ page }) => {
  await openPage(page, "js1020hn01");
  const write = streamRow(page, "cmd 24");
  await expect(write).toContainText("76800 bytes");
  await expect(streamRow(page, /^data/)).toHaveCount(0);
  await write.getByTitle("Show all the data").click();
  await expect(streamRow(page, /^data/).first()).toBeVisible();
  expect(await page.locator(".cm-line").count()).toBeLessThan(200);
  await write.getByTitle("Fold the data").click();
  await expect(streamRow(page, /^data/)).toHaveCount(0);
});

test("typing changes the glass and the findings, and outlasts a change to the drawing", async ({ page }) => {
  await openPage(page);
  await dropFile(page, "small.epd", SMALL_STREAM.replaceAll("\n", "\r\n"));
  await expect(page.getByRole("button", { name: /^Panel:/ })).toContainText("GDEH0154D67");
  await expectInk(page, 8, 1, "black");
  await expectInk(page, 16, 1, "white");

  await streamRow(page, "cmd 24").getByText("24", { exact: true }).click();
  await page.keyboard.press("End");
  await page.keyboard.press("Backspace");
  await page.keyboard.press("Backspace");
  await page.keyboard.type("0x7f");
  await expectInk(page, 16, 1, "black");

  await page.keyboard.press("Control+End");
  await page.keyboard.type("cmd 20");
  await page.getByRole("button", { name: /error Line 21 · while-asleep/ }).click();
  await expect(page.locator(".finding-mark.error")).toBeVisible();
  await expect(page.locator(".cm-line.current")).toContainText("ignored");

  await dropFile(
    page,
    "plain.svg",
    '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9"/></svg>',
  );
  await expect(streamRow(page, "0x7f")).toBeVisible();
  await page.getByRole("button", { name: "Back to the drawing" }).click();
  await expectInk(page, 100, 100, "black");
  await page.getByRole("button", { name: "Bring it back" }).click();
  await expect(streamRow(page, "0x7f")).toBeVisible();
  await expectInk(page, 100, 100, "white");

  await choosePanel(page, "gdey027t91");
  await expect(page.getByText("This stream is for gdeh0154d67")).toBeVisible();
  await expect(streamRow(page, "0x7f")).toBeVisible();
});

test("a broken stream is named with its line, and costs nothing", async ({ page }) => {
  await openPage(page, "gdey027t91");
  await dropFile(page, "bad.epd", SMALL_STREAM.replace("cmd 11 03", "cmd 11 <i>"));
  await expect(page.getByRole("alert")).toContainText(
    'bad.epd was not opened. Line 8: "<i>" is not a hex byte',
  );
  await expect(streamRow(page, "panel gdey027t91")).toBeVisible();

  await page.getByRole("button", { name: "Open it to mend it" }).click();
  await expect(page.getByRole("region", { name: "Stream" }).getByRole("alert")).toContainText("Line 8:");
  await page.getByRole("button", { name: "Show", exact: true }).click();
  await expect(streamText(page)).toBeFocused();
  await page.keyboard.press("Shift+End");
  await page.keyboard.type("cmd 11 03");
  await settled(page);
  await expect(page.getByRole("alert")).toHaveCount(0);
  await page.getByRole("button", { name: "Switch to it" }).click();
  await expectInk(page, 8, 1, "black");
});

test("stepping shows the registers, the window, the counter and RAM", async ({ page }) => {
  await openPage(page);
  await dropFile(page, "small.epd", SMALL_STREAM);
  const details = await openTab(page, "Registers");
  await streamRow(page, "cmd 4F").click();
  await expect(details).toContainText("Window X 8..23, Y 1..1 · Counter X 8, Y 1");
  await expect(details.getByRole("row", { name: /^44 01 02/ })).toContainText("line 12");

  const next = page.getByRole("button", { name: "Next command" });
  await next.click();
  await expect(details).toContainText("After line 16");
  await expect(page.locator(".glass .window")).toHaveAttribute("style", /left: 4%; top: 0.5%; width: 8%/);
  await next.click();
  await next.click();
  await expect(details).toContainText("BUSY");
  await expectInk(page, 8, 1, "white");
  await next.click();
  await expectInk(page, 8, 1, "black");

  await openTab(page, "RAM");
  await expect(details.getByRole("figure").first()).not.toContainText("never written");
  await expect(details.getByRole("figure").last()).toContainText("5,000 bytes never written");
});

test("a pixel leads to its byte, by pointer and by key", async ({ page }) => {
  await openPage(page);
  const rows = Array.from(
    { length: 200 },
    (_, y) => `data ${"ff, ".repeat(24)}${y === 150 ? "0x3C" : "FF"} # ${y}`,
  );
  const whole = SMALL_STREAM.replace(
    /cmd 44.*cmd 24 0F FF/s,
    `cmd 4E 00\ncmd 4F 00 00\ncmd 24\n${rows.join("\n")}`,
  );
  await dropFile(page, "rows.epd", whole);
  await page.getByRole("combobox", { name: "Glass zoom" }).selectOption("2×");
  await glass(page)
    .locator("..")
    .click({ position: { x: 2 * 194 + 1, y: 2 * 150 + 1 } });
  const readout = page.getByLabel("Pointed pixel");
  await expect(readout).toContainText(/^194, 150 .* cmd 24 byte 3,774 = 3C & 20/);
  await expect(page.locator(".pointed-byte")).toHaveText("0x3C");
  await expect(page.locator(".pointed-byte")).toBeInViewport();

  await page.keyboard.press("ArrowLeft");
  await expect(readout).toContainText(/^193, 150 .* = 3C & 40/);
});
