// Choosing a panel.

import { choosePanel, expect, openPage, test } from "../support/page.ts";

test("a panel is found by an alias", async ({ page }) => {
  await openPage(page);
  await choosePanel(page, "waveshare 2.7");
  await expect(page.getByRole("button", { name: /^Panel:/ })).toContainText("GDEY027T91");
});
