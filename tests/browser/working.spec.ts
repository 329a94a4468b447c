/** What needs a real layout in the figures of a method's working: their type, their fit and the pointer. */

import { expect } from "@playwright/test";
import { button, control, expectAccessible, test, visit } from "./page";
import { expectNothingCut } from "./screen";

/** The least height of a sum's type on a small projector, in pixels. */
const BACK_ROW_TYPE = 16;

test.use({ viewport: { width: 1024, height: 768 } });

test("on a small projector a cell's figures fit, in large type and with no table", async ({
  page,
}) => {
  await visit(page, "#scene=square&mesh.h=0.2&figure=update&inspect=[0.3,0.35]");
  await page.keyboard.press("p");
  for (const figure of ["One cell", "Stencil", "Time line"]) {
    await control(page, "Figure").selectOption({ label: figure });
    await expect(page.locator(".showcase .chart text").first()).toBeVisible();
    await expectNothingCut(page, figure);
    await expect(page.locator("table")).toHaveCount(0);
    const sizes = await page
      .locator(".showcase :is(.sums, .time-line) > text")
      .evaluateAll((texts) => texts.map((text) => Number(text.getAttribute("font-size"))));
    expect(Math.min(...sizes), figure).toBeGreaterThan(BACK_ROW_TYPE);
    expect(sizes.length).toBeGreaterThan(3);
  }
  await expectAccessible(page);
});

test("a drag turns a tetrahedron", async ({ page }) => {
  await visit(page, "#scene=cube&mesh.h=0.5&figure=update");
  const face = page.locator('.sketch [data-part="side 1"] path').first();
  const before = await face.getAttribute("d");
  await page.locator(".sketch").hover();
  await page.mouse.down();
  await page.mouse.move(300, 300, { steps: 2 });
  await page.mouse.up();
  await expect(face).not.toHaveAttribute("d", before);
});

test("a large matrix shows its numbers on zooming in, and a click lights a row", async ({
  page,
}) => {
  const entries = page.locator(".entries text");
  const square = '{"shape":"rectangle","min":[0,0],"max":[1,1]}';
  await visit(
    page,
    `#scene=charge-4&exact=null&domain=${square}&mesh.kind=structured&mesh.h=0.05&figure=matrix`,
  );
  await expect(page.locator(".showcase .matrix")).toBeVisible();
  await expect(entries).toHaveCount(0);
  await page.getByRole("slider", { name: "Row of the matrix" }).click();
  await expect(page.locator(".showcase .hint")).toContainText("has 5 entries that are not zero");
  for (const rows of [147, 49, 16]) {
    await button(page, "Zoom in on the matrix").click();
    await expect(page.locator(`.showcase .matrix[data-rows="${rows}"]`)).toBeVisible();
  }
  // The five-point stencil.
  expect(await entries.allTextContents()).toEqual(expect.arrayContaining(["4", "−1"]));
  await expectAccessible(page);
});
