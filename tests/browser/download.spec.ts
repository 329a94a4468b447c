/** What a visit fetches, on each back end. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import { expectRunning, visit } from "./page";

const BUDGETS: Record<string, number> = { webgpu: 2_200_000, webgl2: 2_850_000 };

function modulesAmong(files: string[]) {
  return files
    .flatMap((file) => /\/(solver|webgpu|webgl2)-[^/]+\.bin$/.exec(file)?.[1] ?? [])
    .sort();
}

test("a first visit keeps to its budget before the field moves, all from its own site", async ({
  page,
  baseURL,
}, { project }) => {
  await visit(page);
  await expectRunning(page);
  await expect(page.locator(".canvas canvas")).toHaveAttribute("data-backend", project.name);
  const { early, all } = await page.evaluate(() => {
    const fetched = performance.getEntriesByType("resource");
    const [moved] = performance.getEntriesByName("first picture");
    return {
      early: fetched
        .filter((entry) => entry.startTime <= moved.startTime)
        .map((entry) => entry.name),
      all: fetched.map((entry) => entry.name),
    };
  });
  const files = [
    "index.html",
    ...early.filter((url) => url.startsWith("http")).map((url) => new URL(url).pathname),
  ];
  expect(modulesAmong(files)).toEqual(["solver", project.name]);
  expect(modulesAmong(all)).toEqual(["solver", project.name]);
  const bytes = files.reduce(
    (sum, file) => sum + gzipSync(readFileSync(join("dist", file))).length,
    0,
  );
  console.log(`${project.name}: ${bytes} bytes before the first picture`);
  expect(bytes).toBeLessThan(BUDGETS[project.name]);
  expect(all.filter((url) => !url.replace("blob:", "").startsWith(baseURL ?? ""))).toEqual([]);
});

test.describe("with a service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("the WebGL2 renderer is stored only where it is used", async ({ page, context }, {
    project,
  }) => {
    await visit(page);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    const stored = await page.evaluate(async () => {
      const cache = await caches.open((await caches.keys())[0]);
      return (await cache.keys()).map((request) => request.url);
    });
    expect(modulesAmong(stored).includes("webgl2")).toBe(project.name === "webgl2");

    await context.setOffline(true);
    await page.reload();
    await expectRunning(page);
    await expect(page.locator(".canvas canvas")).toHaveAttribute("data-backend", project.name);
  });
});
