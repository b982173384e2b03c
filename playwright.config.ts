// The tests that need a browser or outside programs. They use www/dist and pkg as they were last built.

import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/support/chromium.ts";

export default defineConfig({
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: !!process.env.CI,
  reporter: "list",
  use: { viewport: { width: 1440, height: 900 }, actionTimeout: 20_000, launchOptions },
  projects: ["page", "firmware", "exports"].map((name) => ({ name, testDir: `tests/${name}` })),
});
