// The core in the page: loaded in two parts, and a trap on the main thread.

import { dropFile, expect, openPage, settled, test } from "../support/page.ts";
import { drag, drawing, inksAt, objects, openBlank, PHOTO, press } from "./editor-steps.ts";

const REST = /core-rest.*\.pack$/;

test("the rest of the core is fetched for the first picture, and again if that fails", async ({
  page,
  context,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 503/);
  let requests = 0;
  await context.route(REST, (route) =>
    ++requests === 1 ? route.fulfill({ status: 503 }) : route.continue(),
  );
  await openPage(page);
  const label = await drawing(page);
  expect(requests).toBe(0);

  await dropFile(page, "photo.png", PHOTO);
  await expect(page.getByRole("alert")).toContainText("core could not be loaded (HTTP 503)");
  expect(await drawing(page)).toEqual(label);
  await dropFile(page, "photo.png", PHOTO);
  await expect(objects(page)).toHaveText(["photo.png"]);
});

test("a core that is cut short is named, and never run", async ({ page, context }) => {
  await context.route(/core-first.*\.pack$/, async (route) => {
    const whole = await (await route.fetch()).body();
    await route.fulfill({ body: whole.subarray(0, -100) });
  });
  await page.goto("./");
  await expect(page.getByRole("alert")).toContainText(
    "core could not be loaded (its file is damaged or cut short)",
  );
});

test("a trap while drawing gives a message, and the drawing is kept", async ({ page }) => {
  await openBlank(page);
  await press(page, "Pen");
  await drag(page, [20, 20], [80, 20]);
  // The core calls this as it paints, so the error leaves its frames as a panic would.
  await page.evaluate(() => {
    Uint8ClampedArray.prototype.set = () => {
      Reflect.deleteProperty(Uint8ClampedArray.prototype, "set");
      throw new WebAssembly.RuntimeError("a test's trap");
    };
  });
  await drag(page, [20, 60], [80, 60]);
  await expect(page.getByRole("alert")).toContainText("Your work is kept.");
  await drag(page, [20, 100], [80, 100]);
  await settled(page);
  expect(await inksAt(page, [50, 20], [50, 40], [50, 60], [50, 100])).toBe("#.##");
});
