/** What axe finds of the page, and working the field by keyboard. */

import { expect } from "@playwright/test";
import { button, EXHAUSTIVE, expectAccessible, test, time, visit } from "./page";

for (const colorScheme of ["light", "dark"] as const) {
  test.describe(`in the ${colorScheme} theme`, () => {
    test.use({ colorScheme });

    test("axe finds no violation in the controls, the plots and the messages", async ({ page }) => {
      await visit(page, "#scene=square&mesh.h=0.2&method.courant=2");
      for (const fold of ["Mesh", "Problem", "View"])
        await page.getByText(fold, { exact: true }).click();
      await button(page, "Table").first().click();
      await expectAccessible(page);
    });

    test("axe finds no violation in the other views", EXHAUSTIVE, async ({ page }) => {
      test.setTimeout(180_000);
      await visit(page, "#scene=square&mesh.h=0.2&method.courant=2");
      for (const [name, sign] of [
        ["Convergence study", ".pick"],
        ["Stability", ".pairs"],
        ["Compare", ".pane-label"],
        ["Draw", ".figure"],
        ["Add a polygon", ".grip"],
        ["Share and save", ".qr"],
      ]) {
        await button(page, name).click();
        await expect(page.locator(sign).first()).toBeVisible();
        await expectAccessible(page);
      }
      for (const address of ["#scene=spurious", "#lesson=assembly&step=2", "?embed#scene=guide"]) {
        await visit(page, address);
        await expectAccessible(page);
      }
    });
  });
}

test("the field can be worked by keyboard", async ({ page }) => {
  await visit(page);
  expect(await time(page)).toBe(0);
  const field = page.getByRole("application");
  await field.press("ArrowRight");
  await expect(page.locator(".reading")).toContainText("Ez");
  const ring = await page
    .locator(".stage")
    .evaluate((stage) => getComputedStyle(stage, "::after").borderTopWidth);
  expect(Number.parseFloat(ring)).toBeGreaterThanOrEqual(2);
  await field.press("Enter");
  await expect(button(page, "Predictor")).toBeVisible();
});
