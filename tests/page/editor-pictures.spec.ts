// Pictures in the page: how they come in, their controls, and files that are no use.

import type { Page } from "@playwright/test";
import { dropFile, expect, openPage, settled, test } from "../support/page.ts";
import {
  drawing,
  enter,
  expectArea,
  fixture,
  greyPng,
  inksAt,
  objects,
  openBlank,
  PHOTO,
  press,
  startFrom,
} from "./editor-steps.ts";

const CORNERS = [
  [50, 50],
  [150, 50],
  [50, 150],
  [150, 150],
] as const;
const BLACK_TOP_LEFT = greyPng(200, 200, (x, y) => (x < 100 && y < 100 ? 0 : 255));

const count = async (page: Page, sign: string) => (await drawing(page)).join("").split(sign).length - 1;
const choose = (page: Page, name: string, label: string) =>
  page.getByRole("combobox", { name }).selectOption({ label });
const slide = (page: Page, name: string, value: number) =>
  page.getByRole("slider", { name, exact: true }).fill(String(value));

test("a dropped photo fills the panel in the starter's place, and undo brings the starter back", async ({
  page,
}) => {
  const fetched: string[] = [];
  page.on("request", (request) => fetched.push(request.url()));
  await openPage(page);
  const label = await drawing(page);
  expect(label.join("")).toContain("R");
  await dropFile(page, "photo.JPG", PHOTO);
  await expect(objects(page)).toHaveText(["photo.JPG"]);
  await expectArea(page, { X: 0, Y: 0, Width: 640, Height: 384 });
  const photo = await drawing(page);
  await page.keyboard.press("Control+z");
  expect(await drawing(page)).toEqual(label);

  expect(fetched.join()).not.toContain("coffee");
  await startFrom(page, "Photo");
  expect(await drawing(page)).toEqual(photo);
});

test("a picture is pasted, turned, mirrored, cropped, fitted and compared", async ({ page }) => {
  await openBlank(page);
  await page.evaluate(
    (bytes) => {
      const clipboardData = new DataTransfer();
      clipboardData.items.add(new File([Uint8Array.from(bytes)], "image.png"));
      document.body.dispatchEvent(
        new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }),
      );
    },
    [...BLACK_TOP_LEFT],
  );
  expect(await inksAt(page, ...CORNERS)).toBe("#...");
  await press(page, "Rotate the picture");
  expect(await inksAt(page, ...CORNERS)).toBe(".#..");
  await press(page, "Mirror");
  expect(await inksAt(page, ...CORNERS)).toBe("#...");
  await press(page, "Rotate the picture");
  expect(await inksAt(page, ...CORNERS)).toBe(".#..");

  await press(page, "Crop");
  await enter(page.getByRole("dialog"), { Width: 100, Height: 50 });
  await press(page, "Apply");
  expect(await inksAt(page, [0, 0], [100, 100], [199, 199])).toBe("###");
  await choose(page, "Scale", "Fit inside");
  expect(await inksAt(page, [100, 49], [100, 50], [100, 149], [100, 150])).toBe(".##.");
  await page.getByRole("checkbox", { name: "Invert" }).check();
  expect(await count(page, "#")).toBe(0);

  await press(page, "Before and after");
  const middle = (canvas: HTMLCanvasElement) =>
    canvas.getContext("2d")?.getImageData(100, 100, 1, 1).data.join();
  await expect.poll(() => page.locator("canvas.editor-undithered").evaluate(middle)).toBe("0,0,0,255");
});

test("a chosen picture joins the drawing at its own size, and its white can be clear", async ({ page }) => {
  await openPage(page, "gdeh0154d67");
  await startFrom(page, "Vertical stripes");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Add picture")]);
  await chooser.setFiles({ name: "logo.png", mimeType: "image/png", buffer: greyPng(60, 20, () => 255) });
  await expectArea(page, { X: 70, Y: 90, Width: 60, Height: 20 });
  expect(await inksAt(page, [90, 100], [90, 80])).toBe(".#");
  await page.getByRole("checkbox", { name: "White is clear" }).check();
  expect(await inksAt(page, [90, 100])).toBe("#");
});

test("each tone control changes the picture its own way", async ({ page }) => {
  await openPage(page, "gdey0213z98");
  await dropFile(page, "photo.png", PHOTO);
  const [white, plain] = [await count(page, "."), await drawing(page)];
  for (const [name, value, check] of [
    ["Brightness", 40, async () => expect(await count(page, ".")).toBeGreaterThan(white)],
    ["Gamma", 0.5, async () => expect(await count(page, ".")).toBeLessThan(white)],
    ["Red", 0, async () => expect(await count(page, "R")).toBe(0)],
    ["Contrast", 50, async () => expect(await drawing(page)).not.toEqual(plain)],
    ["Sharpen", 80, async () => expect(await drawing(page)).not.toEqual(plain)],
  ] as const) {
    await slide(page, name, value);
    await check();
    await press(page, "Reset the tones");
  }
  expect(await drawing(page)).toEqual(plain);

  await dropFile(
    page,
    "grey.png",
    greyPng(8, 8, () => 100),
  );
  await choose(page, "Dither", "Threshold");
  expect(await count(page, ".")).toBe(0);
  await slide(page, "Threshold", 90);
  expect(await count(page, "#")).toBe(0);
});

test("the best dither shows its progress, can be cancelled, and finishes", async ({ page }) => {
  await openPage(page, "js1020hn01");
  await dropFile(page, "photo.png", PHOTO);
  const plain = (await drawing(page)).join();
  // Pressed by the page itself as soon as it shows, so that a fast machine cannot finish first.
  await page.evaluate(() => {
    const observer = new MutationObserver(() => {
      const cancel = document.querySelector<HTMLElement>("progress[aria-label=Dithering] + button");
      if (cancel) observer.disconnect();
      cancel?.click();
    });
    observer.observe(document.body, { childList: true, subtree: true });
  });
  await choose(page, "Dither", "Best (slow)");
  await settled(page);
  await expect(page.getByRole("combobox", { name: "Dither" }).locator(":checked")).toHaveText(
    "Floyd-Steinberg",
  );
  expect((await drawing(page)).join() === plain).toBe(true);

  await enter(page, { Width: 120, Height: 90 });
  const small = (await drawing(page)).join();
  await choose(page, "Dither", "Best (slow)");
  expect((await drawing(page)).join() === small).toBe(false);
  await expect(page.getByRole("progressbar", { name: "Dithering" })).toBeHidden();
});

test("an SVG is drawn on white, and runs and fetches nothing", async ({ page, baseURL }) => {
  await openBlank(page);
  const fetched: string[] = [];
  page.on("request", (request) => fetched.push(request.url()));
  const body = `<script>document.getElementById("r").setAttribute("width", 10)</script>
    <image href="${baseURL}icon.svg?from-picture" width="1" height="1"/><rect id="r" width="5" height="5"/></svg>`;
  for (const size of ['viewBox="0 0 10 10"', 'width="10" height="10"']) {
    await dropFile(
      page,
      "logo",
      `<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg" ${size}>${body}`,
    );
    expect(await inksAt(page, ...CORNERS, [98, 98], [101, 98]), size).toBe("#...#.");
    await press(page, "Undo");
  }
  expect(fetched.join()).not.toContain("from-picture");
});

test("a format that only the browser decodes is opened through it", async ({ page }) => {
  await openBlank(page);
  await dropFile(page, "corner.avif", fixture("corner.avif"));
  expect(await inksAt(page, ...CORNERS)).toBe("#...");
});

test("a bad file gets its cause, and changes nothing", async ({ page }) => {
  await openPage(page, "gdeh0154d67");
  await startFrom(page, "Name badge");
  const before = await drawing(page);
  const project = fixture("version-1.inkwire").toString();
  for (const [name, content, cause] of [
    ["cut.png", PHOTO.subarray(0, 9000), "truncated"],
    ["junk.jpg", Buffer.alloc(300, 7), "not a picture"],
    ["broken.svg", "<svg xmlns='http://www.w3.org/2000/svg'><rect", "damaged"],
    ["cut.ttf", fixture("frame.ttf").subarray(0, 300), "damaged or cut short"],
    ["<b>web.woff2", "wOF2....", "use its TTF or OTF"],
    ["other.inkwire", "{}", "not an Inkwire project"],
    ["cut.inkwire", project.slice(0, 2000), "cut short"],
    ["newer.inkwire", project.replace('"version": 1', '"version": 2'), "from a newer Inkwire"],
    ["picture.inkwire", project.replace("iVBOR", "AAAAA"), 'picture "marks.png" cannot be used'],
  ] as const) {
    await dropFile(page, name, content);
    await expect(page.getByRole("alert").filter({ hasText: `${name} was not opened` })).toContainText(cause);
  }
  expect(await drawing(page)).toEqual(before);
  await press(page, "Undo");
  await expect(objects(page).filter({ hasText: "Espresso beans" })).toBeVisible();
});
