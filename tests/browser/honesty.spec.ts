import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { button, control, number, openFile, readout, sceneOf, test, visit } from "./page";

const fault = (name: string) => readFileSync(`tests/fixtures/faults/${name}.json`);

test("a reflection is greyed, and says what it waits for, until it has settled", async ({
  page,
}) => {
  await visit(page, "#scene=open-ends&compare=[]&view.speed=8", { still: true });
  await button(page, "Measure").click();
  await expect(page.getByText(/has not settled: it waits until t = /)).toBeVisible();
  await button(page, "Play").click();
  await expect(page.locator(".finding.unsettled")).toContainText("so far");
  await expect(page.locator(".finding:not(.unsettled)")).toContainText(/Reflection 0\.1\d/, {
    timeout: 60_000,
  });
  await expect(page.getByText("has not settled")).toHaveCount(0);
  expect(await number(page, ".finding")).toBeCloseTo(0.17, 1);
});

test("electrodes that touch have a reason in place of a capacitance", async ({ page }) => {
  await visit(page, "", { still: true });
  await openFile(page, "lid.json", fault("lid"));
  await expect(page.getByText(/the electrodes touch at/)).toBeVisible();
  await expect(page.locator(".readouts")).not.toContainText("× ε₀");
});

test("a plate that the mesh misses is named, and the offer of a sheet mends it", async ({
  page,
}) => {
  await visit(page, "", { still: true });
  await openFile(page, "plate.json", fault("thin-plate-vanishes"));
  await expect(page.locator(".message.warning").first()).toContainText("The mesh misses");
  await button(page, "Make it a sheet").click();
  await expect.poll(() => readout(page, "k")).toBeCloseTo(2.9, 1);
  await expect(page.locator(".message.warning")).toHaveCount(0);
});

test("Draw adds a sheet and an ellipse, and each changes the answer", async ({ page }) => {
  await visit(page, "#scene=square&mode=null&method.name=modes&method.basis=scalar");
  const empty = await readout(page, "k");
  expect(empty).toBeCloseTo(Math.PI * Math.SQRT2, 1);
  await button(page, "Draw").click();
  await button(page, "+ Sheet").click();
  await button(page, "Done").click();
  await expect.poll(() => readout(page, "k")).toBeGreaterThan(1.1 * empty);
  expect((await sceneOf(page)).sheets).toHaveLength(1);

  await button(page, "Draw").click();
  await button(page, "Undo").click();
  await button(page, "Add an ellipse").click();
  await control(page, "Angle (degrees)").fill("30");
  await button(page, "Done").click();
  await expect.poll(() => readout(page, "k")).toBeGreaterThan(1.1 * empty);
  const { sheets, domain } = await sceneOf(page);
  expect(sheets ?? []).toEqual([]);
  expect(domain.of[1]).toMatchObject({ shape: "ellipse", angle: 30 });
});
