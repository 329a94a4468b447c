/** Help, the search and the tour on a real screen: where they stand, the focus, and touch. */

import { pathToFileURL } from "node:url";
import { expect, type Page } from "@playwright/test";
import { button, control, expectAccessible, test, time, visit } from "./page";
import { expectInView } from "./screen";

const card = (page: Page) => page.locator(".help-card");

/** Checks that the card is whole on the screen, and clear of what it rings. */
async function expectBeside(page: Page) {
  await expectInView(page, card(page));
  await expectInView(page, page.locator("[data-explained]"));
  const [one, other] = await Promise.all(
    [card(page), page.locator("[data-explained]")].map((thing) => thing.boundingBox()),
  );
  const gaps = [
    one.x - other.x - other.width,
    other.x - one.x - one.width,
    one.y - other.y - other.height,
    other.y - one.y - one.height,
  ];
  expect(Math.max(...gaps)).toBeGreaterThan(0);
}

async function takeTour(page: Page) {
  await button(page, "Take the tour").click();
  for (const onward of ["Next", "Next", "Next", "Next", "Finish"]) {
    await expectBeside(page);
    await button(page, onward).click();
  }
  await expect(card(page)).toHaveCount(0);
}

test("the tour, a hover and the search each stand beside their subject", async ({ page }) => {
  await visit(page);
  await takeTour(page);
  await page.getByText("Flux", { exact: true }).hover();
  await expect(card(page)).toContainText("numerical flux");
  await expectBeside(page);
  await expectAccessible(page);

  await page.keyboard.press("/");
  await page.keyboard.type("cfl number");
  await expect(page.getByRole("option", { name: /Handbook/ }).first()).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("option", { name: /^Courant number Control/ }).click();
  await expect(card(page)).toBeFocused();
  await expectBeside(page);
  const link = await card(page).getByRole("link").getAttribute("href");
  expect((await page.request.get(link)).ok()).toBe(true);
  await page.keyboard.press("Escape");
  await expect(control(page, "Courant number")).toBeFocused();
});

test("in a dialog, Esc closes the help first", async ({ page }) => {
  await visit(page, "#scene=square&mesh.h=0.3");
  await page.keyboard.press("q");
  await button(page, "Copy link").focus();
  await page.keyboard.press("h");
  await expect(card(page)).toBeFocused();
  await expectBeside(page);
  await page.keyboard.press("Escape");
  await expect(card(page)).toHaveCount(0);
  await expect(button(page, "Copy link")).toBeFocused();
});

test("the single file has the help and the search, and no link to a handbook", async ({ page }) => {
  await visit(page, pathToFileURL("dist/curlscope.html").href);
  await page.keyboard.press("/");
  await page.keyboard.type("courant number");
  await page.getByRole("option", { name: /^Courant number/ }).click();
  await expect(card(page).locator(".equation .katex")).toBeVisible();
  await expect(page.locator("a")).toHaveCount(0);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("a tap on a name and a long press on a button explain them, and work neither", async ({
    page,
  }) => {
    await visit(page);
    await takeTour(page);
    await page.getByText("Flux", { exact: true }).tap();
    await expectBeside(page);
    await expect(control(page, "Flux")).not.toBeFocused();
    await button(page, "Close the help").tap();

    const { x, y } = await button(page, "Step").boundingBox();
    const screen = await page.context().newCDPSession(page);
    const touchPoints = [{ x: x + 9, y: y + 9 }];
    await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints });
    await expect(card(page)).toContainText("one time step");
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await expectBeside(page);
    await expectAccessible(page);
    expect(await time(page)).toBe(0);
  });
});
