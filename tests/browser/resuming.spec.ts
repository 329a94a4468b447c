/** What a real history and real frames keep apart, and bring back. */

import { expect } from "@playwright/test";
import { button, control, test, visit } from "./page";

const COARSE = "#scene=square&mesh.h=0.25&mode=[1,1]";

test("two embeds of one scene each keep their own study through their host's reload", async ({
  page,
  baseURL,
}) => {
  const frame = `<iframe src="${baseURL}?embed${COARSE}" width="1000" height="600"></iframe>`;
  await page.emulateMedia({ reducedMotion: "reduce" });
  await page.route("**/course.html", (route) =>
    route.fulfill({ contentType: "text/html", body: frame + frame }),
  );
  await page.goto("./course.html");
  const [first, second] = [0, 1].map((k) => page.locator("iframe").nth(k).contentFrame());

  await first.getByLabel("Figure", { exact: true }).selectOption("convergence");
  await second.getByLabel("Figure", { exact: true }).selectOption("convergence");
  await second.locator(".caption h2").click();
  await page.keyboard.press("c");
  await expect(second.locator(".pick")).toHaveCount(4);

  await page.reload();
  await expect(second.locator(".pick")).toHaveCount(4);
  await expect(first.getByText("A study solves this problem")).toBeVisible();
});

test("Back brings a scene's study back, and so does a reload", async ({ page }) => {
  await visit(page, COARSE);
  await button(page, "Convergence study").click();
  await expect(page.locator(".pick")).toHaveCount(4);
  await control(page, "Scene").selectOption("disc");
  await expect(page).toHaveURL(/scene=disc/);
  await page.reload();
  await expect(page.locator(".caption h2")).toHaveText("Disc cavity");
  await page.goBack();
  await expect(page.locator(".pick")).toHaveCount(4);
});
