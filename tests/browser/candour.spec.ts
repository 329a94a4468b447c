/** The screen never misleads: old curves, changes of method, refusals and colour scales. */

import { expect, type Page } from "@playwright/test";
import { button, control, expectRunning, number, sceneOf, test, time, visit } from "./page";

const curveNames = (page: Page) => page.locator("figure:has(h3:text-is('Convergence')) .legend li");

async function study(page: Page, curves: number) {
  await button(page, "Convergence study").click();
  await expect(curveNames(page)).toHaveCount(curves, { timeout: 60_000 });
  await expect(button(page, "Convergence study")).toBeVisible({ timeout: 60_000 });
}

test("every curve is named, is marked once it is old, and survives a reload", async ({ page }) => {
  await visit(page, "#scene=square&method.flux=godunov", { still: true });
  await study(page, 1);
  await expect(curveNames(page)).toHaveText([/Godunov.*: order 0\.\d\d$/]);
  await control(page, "Method").selectOption("fetd");
  await expect(curveNames(page)).toHaveText([/Godunov.*\(old\)$/]);
  await study(page, 2);
  const names = await curveNames(page).allInnerTexts();
  expect(names[1]).toMatch(/: order [12]\.\d\d$/);

  await page.reload();
  await button(page, "Order").click();
  await expect(curveNames(page)).toHaveText(names);
  await page.getByText("Problem", { exact: true }).click();
  await control(page, "Polarisation").selectOption("te");
  await expect(curveNames(page)).toHaveText([/another problem/, /another problem/]);
});

test("Compare shows each pane's error, and a study runs every pane", async ({ page }) => {
  await visit(page, "#scene=square");
  await button(page, "Compare").click();
  await control(page, "Flux").selectOption("godunov");
  const errorIn = (pane: number) => number(page, `.panes tbody tr:nth-child(${pane})`);
  // The change restarts the clock, which may still show the old run's time at first.
  await expect(async () => {
    expect(await time(page)).toBeGreaterThan(0.3);
    const error = await errorIn(1);
    expect(error).toBeGreaterThan(0);
    expect(await errorIn(2)).toBeGreaterThan(3 * error);
  }).toPass({ timeout: 20_000 });
  await study(page, 2);
  await expect(curveNames(page)).toHaveText([
    /MUSCL.*order [12]\.\d\d$/,
    /Godunov.*order 0\.\d\d$/,
  ]);
});

test("on the horn every method runs at once, says what changed, and can be undone", async ({
  page,
}) => {
  await visit(page, "#scene=horn", { still: true });
  const before = await sceneOf(page);
  for (const method of ["fetd", "mimetic", "poisson", "modes"]) {
    await control(page, "Method").selectOption(method);
    const note = page.locator(".message", { hasText: "Changed to suit" });
    await expect(note).toContainText(/(Walls|Kind of mesh) from .+ to .+/);
    await expect(page.getByRole("alert")).toHaveCount(0);
    const after = await sceneOf(page);
    expect([after.method.name, after.charge]).toEqual([method, undefined]);
    await note.getByRole("button", { name: "Undo" }).click();
    await expect(control(page, "Method")).toHaveValue("fvtd");
    await expect.poll(() => sceneOf(page)).toEqual(before);
  }
});

test("a refusal dims what is stale, and is in the controls' words", async ({ page }) => {
  await visit(page, "#scene=square");
  const opacity = (selector: string) =>
    page.locator(selector).evaluate((element) => {
      let seen = 1;
      for (let at = element; at; at = at.parentElement)
        seen *= Number(getComputedStyle(at).opacity);
      return seen;
    });
  await button(page, "Draw").click();
  await button(page, "Add a disc").click();
  await control(page, "Radius").fill("5");
  await control(page, "Radius").press("Enter");
  await expect(page.getByRole("alert")).toContainText(/^The domain: /);
  await button(page, "Done").click();
  for (const stale of [".canvas canvas", ".readouts"])
    await expect.poll(() => opacity(stale)).toBeLessThan(0.6);

  await button(page, "Go back").click();
  await expect.poll(() => opacity(".canvas canvas")).toBe(1);
});

const bars = (page: Page) => page.locator(".colour-bar");

test("the colour scale holds while the scheme changes, and follows the method", async ({
  page,
}) => {
  await visit(page, "#scene=square&method.flux=godunov&mesh.h=0.1&view.speed=1");
  const atFirst = await bars(page).getAttribute("aria-label");
  expect(atFirst).toContain("to 1");
  await expect.poll(() => time(page)).toBeGreaterThan(1);
  for (const change of [
    () => control(page, "Flux").selectOption("centred"),
    () => control(page, "Time stepper").selectOption("rk4"),
    () => control(page, "Courant number").press("ArrowLeft"),
  ]) {
    await change();
    await expectRunning(page);
    await page.waitForTimeout(400);
    await expect(bars(page)).toHaveAttribute("aria-label", atFirst);
  }

  await button(page, "Compare").click();
  await control(page, "Method").selectOption("poisson");
  await button(page, "Add a uniform charge").click();
  // A unit charge density raises the middle of a unit square to 0.0737.
  await expect(bars(page).nth(1)).toHaveAttribute("aria-label", /of 2: .*, from 0 to 0\.0(75|8)$/);
  await expect(bars(page).first()).toHaveAttribute("aria-label", /of 1: Ez, from −1 to 1$/);
});
