// Finds the system's Chromium, so that Playwright need not download one.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { LaunchOptions } from "@playwright/test";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const ON_MACOS = [
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];

const folders = (process.env.PATH ?? "").split(delimiter);
const candidates = [...NAMES.flatMap((name) => folders.map((folder) => join(folder, name))), ...ON_MACOS];

/** `CHROMIUM` names the program outright. With none found, Playwright looks for its own. */
export const launchOptions: LaunchOptions = {
  executablePath: process.env.CHROMIUM || candidates.find((path) => existsSync(path)),
  args: ["--disable-gpu"],
};
