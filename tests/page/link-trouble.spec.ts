// What goes wrong between the page and a panel, what the user is told, and that it works again with no reload.

import { expectAccessible } from "../support/accessibility.ts";
import { button, dropFile, enlargeWindow, expect, openPage } from "../support/page.ts";
import { test } from "./link/bench.ts";
import type { FakeSerial } from "./link/fake-serial.ts";
import { card, connect, expectAsleep, expectDrawingOnPanel, openConnected, send } from "./link/steps.ts";

const SMALL = "gdeh0154d67";
const LARGE = "depg0750rh";

test("unplugging in mid-send says so, and Connect works again", async ({ page, bench }) => {
  await enlargeWindow(page);
  await openConnected(page, bench, LARGE);
  const paused = bench.pauseAfter(20_000);
  await button(page, "Send").click();
  await paused;
  await bench.serial((fake) => fake.unplug());
  bench.board?.close();
  await expect(card(page)).toContainText("The bridge was unplugged. Check the USB cable");
  await expect.poll(() => bench.serial((fake) => fake.isOpen())).toBe(false);

  bench.powerUp(LARGE);
  await bench.serial((fake) => fake.plug("unknown"));
  await connect(page);
  await send(page);
  await expectDrawingOnPanel(page, bench);
});

test("a board that restarts is found again, and Disconnect frees its port", async ({ page, bench }) => {
  await openConnected(page, bench, SMALL);
  for (const plug of [(fake: FakeSerial) => fake.plug("same"), (fake: FakeSerial) => fake.plug("new")]) {
    await bench.serial((fake) => fake.unplug());
    await expect(card(page)).toContainText("unplugged");
    bench.powerUp(SMALL);
    await bench.serial(plug);
    await expect(button(page, "Connected")).toBeVisible();
  }
  await button(page, "Disconnect").click();
  await send(page);
  await expectDrawingOnPanel(page, bench);
});

test("cancel stops the booster and puts the panel to sleep", async ({ page, bench }) => {
  await openConnected(page, bench, LARGE);
  await dropFile(
    page,
    "slow.epd",
    `panel ${LARGE}\nreset\ncmd 01 37 00\ncmd 04\nwait\ncmd 41 00\ndelay 500000\ncmd 02\nwait\ncmd 07 A5`,
  );
  await button(page, "Send").click();
  await expect.poll(() => bench.panel.commands.at(-1)).toBe(0x41);
  expect(bench.panel.emulator.boosterOn).toBe(true);
  await expect(page.getByRole("progressbar", { name: "Progress" })).toBeVisible();
  await button(page, "Cancel").click();
  await expect(card(page)).toContainText("Cancelled. The panel was powered off and put to sleep.");
  expectAsleep(bench);
  await expect(button(page, "Send")).toBeEnabled();
});

test("a panel of the wrong family gets no command, and a missing one is named", async ({ page, bench }) => {
  await openPage(page, LARGE);
  bench.powerUp(SMALL);
  await button(page, "Send").click();
  await expect(card(page)).toContainText("This is a panel of another family");
  bench.panel.busyLevel = () => undefined;
  await button(page, "Send").click();
  await expect(card(page)).toContainText("No panel seems to be connected");
  expect(bench.panel.commands).toEqual([]);
});

test("a write to OTP needs its words typed, and an error its override", async ({ page, bench }) => {
  await openConnected(page, bench, SMALL);
  await dropFile(page, "burn.epd", `panel ${SMALL}\nreset\nwait\ncmd 36\nwait\ncmd 10 01\ncmd 11 03`);
  await button(page, "Send").click();
  await button(page, "Do not send").click();

  await button(page, "Send").click();
  const dialog = page.getByRole("dialog", { name: "This stream changes the panel for good" });
  await expect(dialog).toContainText(/Line 4.*OTP.*Line 7/);
  await expectAccessible(page);
  await dialog.getByRole("textbox").fill("burn OTP");
  await expect(button(page, "Send anyway")).toBeDisabled();
  await dialog.getByRole("checkbox").check();
  await dialog.getByRole("textbox").fill("yes");
  await expect(button(page, "Send anyway")).toBeDisabled();
  expect(bench.panel.commands).toEqual([]);

  await dialog.getByRole("textbox").fill("burn OTP");
  await button(page, "Send anyway").click();
  await expect(card(page)).toContainText("Sent 5 bytes");
  expect(bench.panel.commands).toEqual([0x36, 0x10, 0x11]);
  await button(page, "Send").click();
  await expect(dialog.getByRole("textbox")).toHaveValue("");
});

test("each way in which Connect fails says what to check", async ({ page, bench }) => {
  await openPage(page, SMALL);
  const expectFailure = async (words: string) => {
    await button(page, "Connect").click();
    await expect(card(page)).toContainText(words);
  };
  await bench.serial((fake) => void Object.assign(fake, { chooser: "dismiss" }));
  await expectFailure("No port was chosen");
  await bench.serial((fake) => void Object.assign(fake, { chooser: "forbid" }));
  await expectFailure("Check the site's permissions");
  await bench.serial((fake) => void Object.assign(fake, { chooser: "choose", inUse: true }));
  await expectFailure("Close any serial monitor");
  await bench.serial((fake) => void Object.assign(fake, { inUse: false }));
  bench.toDevice = () => bench.toPage(Buffer.from("<b>GPS</b> ready\r\n"));
  await expectFailure('not an Inkwire bridge: it says "<b>GPS</b> ready');

  bench.powerUp(SMALL);
  await connect(page);
});

test("a send outlives errors of the port that are not fatal", async ({ page, bench }) => {
  await enlargeWindow(page);
  await openConnected(page, bench, LARGE);
  const paused = bench.pauseAfter(1000);
  const sent = send(page);
  const { resume } = await paused;
  await bench.serial((fake) => {
    fake.failRead("BufferOverrunError");
    fake.failWrite();
  });
  resume();
  await sent;
  await expectDrawingOnPanel(page, bench);
});

test("a send goes on while the page's timers stand still, as in a background tab", async ({
  page,
  bench,
}) => {
  await openConnected(page, bench, LARGE);
  const paused = bench.pauseAfter(1000);
  await button(page, "Send").click();
  const { resume } = await paused;
  const locks = await page.evaluate(() => {
    Object.assign(window, { setTimeout: () => 0, setInterval: () => 0, requestAnimationFrame: () => 0 });
    return navigator.locks.query();
  });
  expect(locks.held?.map(({ name }) => name)).toContain("inkwire-send");
  // The loss of a write can be found only by a timer.
  await bench.serial((fake) => fake.failWrite());
  resume();
  await expect.poll(() => bench.panel.emulator.isAsleep, { timeout: 60_000 }).toBe(true);
  expect(bench.panel.dataBytes).toBeGreaterThan(122_880);
});
