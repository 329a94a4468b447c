/** A smoke test in Firefox, where that is installed. */

import { expect } from "@playwright/test";
import { button, control, EXHAUSTIVE, number, RENDERER, readout, takeSteps, test } from "./page";

test.use(RENDERER);

test(
  "in Firefox the page runs, changes its mesh and finds the order",
  EXHAUSTIVE,
  async ({ page }) => {
    await page.goto("./#scene=square&mesh.h=0.1&mode=[1,1]");
    await expect(page.locator("#boot")).toHaveCount(0);
    await takeSteps(page, 2);
    const cells = await readout(page, "Cells");
    await control(page, "Mesh size").press("ArrowLeft");
    await expect.poll(() => readout(page, "Cells")).toBeGreaterThan(cells);
    await button(page, "Convergence study").click();
    await expect(page.getByText("The study took")).toBeVisible();
    expect(await number(page, ".finding")).toBeCloseTo(2, 0);

    // Without a display's drivers Firefox has no WebGL2, and the page must then say so.
    const hasWebGl = await page.evaluate(
      () => !!document.createElement("canvas").getContext("webgl2"),
    );
    if (hasWebGl) await expect(page.locator(".canvas canvas")).toBeVisible();
    else await expect(page.getByRole("alert")).toContainText("hardware acceleration");
  },
);
