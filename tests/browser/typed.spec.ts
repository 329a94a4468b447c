/** Writing a flux and a stepper, as a student would. */

import { readFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import { button, test, time, visit } from "./page";
import { expectNothingCut } from "./screen";

const value = (page: Page) => page.getByLabel("What a cell gives an edge");
const choose = (page: Page, control: string, label: string) =>
  page.getByLabel(control, { exact: true }).selectOption({ label });

/** The student's own mark on one line of the card, or a rival's. */
const mark = (page: Page, line: string, column = 0) =>
  page.locator(`.grades tr:has(th:text-is("${line}")) td`).nth(column);

test("an edit changes the card, and the link holds the scheme", async ({ page, browser }) => {
  await visit(page, "#scene=square&method.flux=godunov");
  await choose(page, "Flux", "Write your own…");
  await expect(value(page)).toHaveValue("q");
  await expect(mark(page, "Order")).toHaveText(/^0\.89/);
  await expect(mark(page, "Order", 1)).toHaveText(await mark(page, "Order").innerText());

  await value(page).fill("q + (2/3)*slope + (qn - q)/6");
  await expect(mark(page, "Speed / c")).toHaveText("1.0000");
  await expect(mark(page, "Consistent")).toHaveText("yes");
  await expect(page).toHaveURL(/slope/);

  const saving = page.waitForEvent("download");
  await button(page, "PNG").click();
  const picture = readFileSync(await (await saving).path());
  expect(picture.subarray(1, 4).toString()).toBe("PNG");
  expect(picture.readUInt32BE(16)).toBeGreaterThan(800);

  const other = await (await browser.newContext()).newPage();
  await other.goto(page.url());
  await button(other, "Edit your scheme").click();
  await expect(value(other)).toHaveValue("q + (2/3)*slope + (qn - q)/6");
  await expect(mark(other, "Speed / c")).toHaveText("1.0000");
  await other.context().close();
});

test("a fault is marked as it is typed, while the last good scheme runs on", async ({ page }) => {
  await visit(page, "#scene=square");
  await choose(page, "Flux", "Write your own…");
  await expect(value(page)).toHaveValue("q + slope");
  await value(page).fill("q + slope*qn");
  await expect(page.locator(".fault mark")).toHaveText("*");
  await expect(page.locator(".fault").first()).toContainText("not linear");
  const before = await time(page);
  await expect.poll(() => time(page)).toBeGreaterThan(before + 0.2);
  await expect(page.getByRole("alert")).toHaveCount(0);

  await value(page).fill("1.1*q + slope");
  await expect(page.locator(".message")).toContainText("changes a constant field");
  await expect(mark(page, "Consistent")).toHaveText("no");

  // What was written is kept while a built-in flux is tried.
  await choose(page, "Flux", "Godunov");
  await expect(value(page)).toHaveCount(0);
  await choose(page, "Flux", "Your own");
  await expect(value(page)).toHaveValue("1.1*q + slope");
});

test("a tableau shows its order, and fits a small projector", async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await visit(page, "#scene=square&method.name=dg&mesh.h=0.25");
  await choose(page, "Time stepper", "Write your own…");
  const order = page.locator(".editor .finding");
  await expect(order).toContainText("Order 4");
  await expect(page.locator("figure", { hasText: "Stable region" })).toBeVisible();
  await page.getByLabel("a32").fill("1/3");
  await expect(order).toContainText("Σ bᵢ cᵢ is 0.444, and should be 1/2");
  await expect(mark(page, "Order in time")).toHaveText(/^(1\.0|0\.9)/);
  await page.getByLabel("b1").fill("1/");
  await expect(page.locator(".tableau .fault")).toContainText("ends too soon");
  await page.getByLabel("b1").fill("1/6");

  for (let stage = 4; stage < 8; stage++) await button(page, "Add a stage").click();
  await expect(button(page, "Add a stage")).toBeDisabled();
  await page.keyboard.press("p");
  await expect(page.locator(".showcase .tableau")).toBeVisible();
  await expectNothingCut(page, "eight stages");
});
