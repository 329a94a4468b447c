/** What the page does about the browser around it: its Back button, and its age. */

import { expect } from "@playwright/test";
import { button, control, test, visit } from "./page";

test("Back closes a dialog and leaves the scene, and an old browser is told so", async ({
  page,
}) => {
  await page.addInitScript(() => {
    const { supports } = CSS;
    CSS.supports = (query: string) => !query.includes("zoom") && supports(query);
  });
  await visit(page, "#scene=square&mesh.h=0.25");
  await expect(page.getByRole("alert")).toContainText("Firefox 126");
  await button(page, "Continue anyway").click();
  await expect(page.getByRole("alert")).toHaveCount(0);

  const flux = control(page, "Flux");
  await flux.selectOption("godunov");
  await expect(page).toHaveURL(/godunov/);
  await button(page, "Gallery").click();
  await expect(page.getByRole("dialog")).toBeVisible();
  await page.evaluate(() => history.back());
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(page).toHaveURL(/godunov/);
  await expect(flux).toHaveValue("godunov");

  // A dialog that is closed by its button costs no press of Back.
  await button(page, "Gallery").click();
  await button(page, "Close").click();
  await page.evaluate(() => history.back());
  await expect(flux).toHaveValue("muscl");
  await page.evaluate(() => history.forward());
  await expect(flux).toHaveValue("godunov");

  await button(page, "Gallery").click();
  await button(page, /^Disc cavity/).click();
  await expect(page).toHaveURL(/scene=disc/);
  await page.evaluate(() => history.back());
  await expect(flux).toHaveValue("godunov");
  await page.evaluate(() => history.back());
  await expect(flux).toHaveValue("muscl");
});
