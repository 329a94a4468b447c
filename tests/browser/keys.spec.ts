/** Keys and clickers. */

import { expect, type Page } from "@playwright/test";
import { button, control, PLAYING, readout, test, time, visit } from "./page";

const isFullScreen = (page: Page) => page.evaluate(() => !!document.fullscreenElement);

/** A key as some layout or clicker sends it. Returns whether the browser is left to act on it. */
function send(page: Page, init: KeyboardEventInit) {
  return page.evaluate(
    (init) =>
      document.activeElement?.dispatchEvent(
        new KeyboardEvent("keydown", { ...init, bubbles: true, cancelable: true }),
      ),
    init,
  );
}

test("a clicker walks a lesson in projector mode, and the other keys work", async ({ page }) => {
  await visit(page, "#lesson=refine&step=3");
  const card = page.getByRole("region", { name: "Lesson" });
  await expect(card.locator(".katex").first()).toBeVisible();
  await page.keyboard.press("p");
  await expect.poll(() => page.evaluate(() => !!document.fullscreenElement)).toBe(true);
  await expect(page.getByRole("region", { name: "Controls" }).locator("input, select")).toHaveCount(
    1,
  );
  await control(page, "Mesh size").focus();
  await page.keyboard.press("PageDown");
  await expect(card).toContainText("What will the two errors be");
  await page.keyboard.press("PageDown");
  await expect.poll(() => readout(page, "Cells")).toBe(735);
  await page.keyboard.press("PageUp");
  await page.keyboard.press("PageUp");
  await expect(card).toContainText("3 of 5");
  await expect(page).toHaveURL(/lesson=refine&step=3/);

  await visit(page, "", PLAYING);
  await page.keyboard.press("Space");
  await expect(button(page, "Play")).toBeVisible();
  await page.keyboard.press("r");
  await expect.poll(() => time(page)).toBe(0);
  await page.keyboard.press("s");
  await expect.poll(() => time(page)).toBeGreaterThan(0);
  await page.keyboard.press("]");
  await expect.poll(() => readout(page, "Cells")).toBeLessThan(600);
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog")).toContainText("Page Down");
});

test("projector mode outlasts full screen, and a dialog's key closes it", async ({ page }) => {
  await visit(page);
  await page.keyboard.press("p");
  for (const comeBack of [
    () => button(page, "Full screen").click(),
    () => page.keyboard.press("F5"),
  ]) {
    await expect.poll(() => isFullScreen(page)).toBe(true);
    await page.evaluate(() => document.exitFullscreen());
    await expect(button(page, "Full screen")).toBeVisible();
    await expect(page.locator("html")).toHaveClass(/projector/);
    await comeBack();
  }
  await expect.poll(() => isFullScreen(page)).toBe(true);

  for (const key of ["l", "q", "?"]) {
    await page.keyboard.press(key);
    await expect(page.getByRole("dialog")).toBeVisible();
    if (key === "q") await control(page, "Link").focus();
    await page.keyboard.press(key);
    await expect(page.getByRole("dialog")).toHaveCount(0);
  }
  await page.keyboard.press("p");
  await expect(page.locator("html")).not.toHaveClass(/projector/);
});

test("a clicker's other keys neither reload a projected lesson nor lose its place", async ({
  page,
}) => {
  await visit(page, "#lesson=refine&step=2");
  const card = page.locator(".lesson");
  expect(await send(page, { key: "F5" })).toBe(true);
  await page.keyboard.press("p");
  expect(await send(page, { key: "F5" })).toBe(false);
  expect(await send(page, { key: "F5", shiftKey: true })).toBe(false);
  expect(await send(page, { key: "F5", ctrlKey: true })).toBe(true);

  const cover = page.locator("dialog.blank");
  for (const [blank, wake] of [
    [".", "PageDown"],
    ["b", "PageUp"],
    ["b", "b"],
    [".", "Escape"],
    [".", "Shift+F5"],
  ]) {
    await page.keyboard.press(blank);
    await expect
      .poll(() => cover.boundingBox())
      .toMatchObject({ x: 0, y: 0, ...page.viewportSize() });
    await page.keyboard.press(wake);
    await expect(cover).toBeHidden();
    await expect(card).toContainText("2 of 5");
  }
  await page.keyboard.press("PageDown");
  await expect(card).toContainText("3 of 5");

  await page.keyboard.press("q");
  await page.keyboard.press("b");
  await expect(cover).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(cover).toBeHidden();
  await expect(page.locator(".qr")).toBeVisible();
});

test("keys work on a Cyrillic layout, and keep their letters on Dvorak and AZERTY", async ({
  page,
}) => {
  await visit(page);
  const cells = await readout(page, "Cells");
  await send(page, { key: "ъ", code: "BracketRight" });
  await expect.poll(() => readout(page, "Cells")).toBeLessThan(cells);
  await send(page, { key: "я", code: "KeyZ", ctrlKey: true });
  await expect.poll(() => readout(page, "Cells")).toBe(cells);

  for (const key of [
    { key: "д", code: "KeyL" },
    { key: "l", code: "KeyP" },
  ]) {
    await send(page, key);
    await expect(page.getByRole("dialog", { name: "Lessons" })).toBeVisible();
    await send(page, key);
    await expect(page.getByRole("dialog")).toHaveCount(0);
  }
  expect(await send(page, { key: "a", code: "KeyQ" })).toBe(true);
  expect(await send(page, { key: "ü", code: "BracketLeft" })).toBe(true);
});

test("keys work after Enter in a number field, and not while it is typed in", async ({ page }) => {
  await visit(page);
  const field = control(page, "Mode m");
  await field.fill("3");
  await field.press("Space");
  await expect(button(page, "Play")).toBeVisible();
  await field.press("Enter");
  await field.press("Space");
  await expect(button(page, "Pause")).toBeVisible();
  await field.press("Control+z");
  await expect(field).toHaveValue("2");

  await field.fill("1");
  await field.press(".");
  await expect(page.locator("dialog.blank")).toHaveCount(0);
});
