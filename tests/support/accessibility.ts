// The check by axe.

import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { expect } from "./page.ts";

/** Fails on a serious finding in a part of the page, by default the open dialog. */
export async function expectAccessible(page: Page, part = "dialog[open]"): Promise<void> {
  // The legacy mode spares a second page, which only frames need.
  const { violations } = await new AxeBuilder({ page }).include(part).setLegacyMode().analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
}
