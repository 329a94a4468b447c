/** Homework tests that need a browser: real workers, pictures and accessibility. The rest is in `tests/dom`. */

import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { PNG } from "pngjs";
import { button, control, expectAccessible, saved, test, visit } from "./page";

const released = (name: string) =>
  JSON.parse(readFileSync(`tests/fixtures/version-1/${name}.json`, "utf8"));
const asFile = (name: string, value: object) => ({
  name,
  mimeType: "",
  buffer: Buffer.from(JSON.stringify(value)),
});

test("a scene that would run for hours is stopped, and the next student is marked", async ({
  page,
}) => {
  await visit(page);
  const endless = released("hand-in");
  endless.work[2].scene.method.courant = 0.001;
  endless.work[2].scene.mesh.h = 0.02;
  const blank = { ...released("hand-in"), id: "u2", work: [] };
  await page
    .locator("#files")
    .setInputFiles([
      asFile("sheet.json", { ...released("sheet"), time_limit: 3 }),
      asFile("a.json", endless),
      asFile("b.json", blank),
    ]);
  await expect(button(page, "Save the marks (CSV)")).toBeEnabled({ timeout: 30_000 });
  await expect(page.locator(".class-marks tbody .remarks")).toHaveText([
    /Exercise 3: The scene ran past the time limit of 3 s/,
    "",
  ]);
  await expect(page.locator(".class-marks .total").last()).toHaveText("0");
  await expectAccessible(page);
  await button(page, "Mark").last().click();
  await expect(control(page, "Mark")).toBeVisible();
  await expectAccessible(page);
});

test("a large picture is shrunk into a lesson, and a student sees it with no request", async ({
  page,
}) => {
  await visit(page);
  for (const name of ["Lessons", "Write a lesson", "Add a step of text alone"])
    await button(page, name).click();
  const photo = new PNG({ width: 2800, height: 100 });
  photo.data.fill(200);
  const buffer = PNG.sync.write(photo, { deflateLevel: 0 });
  await page
    .locator("#picture")
    .setInputFiles({ name: "cavity.png", mimeType: "image/png", buffer });
  await expect(page.getByAltText("cavity")).toHaveJSProperty("naturalWidth", 1400);
  await control(page, "Text").fill(
    `${await control(page, "Text").inputValue()} ![far](${page.url().split("#")[0]}far.png)`,
  );
  await control(page, "Exercise").selectOption("written");
  await control(page, "Marks").fill("2");
  await expect(control(page, "Students' link")).toBeVisible();
  await expectAccessible(page);

  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await button(page, "Try it as a student").click();
  await control(page, "Your name").fill("अनिल कुमार");
  await control(page, "Your ID").fill("../7");
  await expectAccessible(page);
  await page.keyboard.press("Enter");
  await expect(page.getByAltText("cavity")).toBeVisible();
  await expect(page.getByRole("region", { name: "Lesson", exact: true })).toBeFocused();
  await expectAccessible(page);
  expect(requests.filter((url) => url.includes("far.png"))).toEqual([]);
  expect(JSON.parse(await saved(page, () => button(page, "Save my hand-in").click())).name).toBe(
    "अनिल कुमार",
  );
});
