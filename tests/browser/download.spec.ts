/** What a visit fetches, on each back end. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, type Page } from "@playwright/test";
import { EXHAUSTIVE, PLAYING, RENDERER, takeSteps, test, visit } from "./page";

test.use(RENDERER);

const BUDGETS: Record<string, number> = { webgpu: 2_700_000, webgl2: 3_300_000 };

function modulesAmong(files: string[]) {
  return files
    .flatMap((file) => /\/(solver|webgpu|webgl2)-[^/]+\.bin$/.exec(file)?.[1] ?? [])
    .sort();
}

/** The addresses that the page has fetched, and those of them that came before the first picture. */
function fetched(page: Page) {
  return page.evaluate(() => {
    const all = performance.getEntriesByType("resource");
    const [moved] = performance.getEntriesByName("first picture");
    const early = all.filter((entry) => entry.startTime <= moved.startTime);
    return { all: all.map(({ name }) => name), early: early.map(({ name }) => name) };
  });
}

test(
  "the published site keeps to its budget before the first picture",
  EXHAUSTIVE,
  async ({ page }, { project }) => {
    await visit(page, "", PLAYING);
    const { early } = await fetched(page);
    const files = [
      "index.html",
      ...early.filter((url) => url.startsWith("http")).map((url) => new URL(url).pathname),
    ];
    expect(modulesAmong(files)).toEqual(["solver", project.name]);
    const bytes = files.reduce(
      (sum, file) => sum + gzipSync(readFileSync(join("dist", file))).length,
      0,
    );
    console.log(`${project.name}: ${bytes} bytes before the first picture`);
    expect(bytes, "the build must be that of `npm run build`").toBeLessThan(BUDGETS[project.name]);
  },
);

test.describe("with a service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("a visit fetches and stores only the renderer that it uses, all from its own site", async ({
    page,
    context,
    baseURL,
  }, { project }) => {
    await visit(page);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    const { all } = await fetched(page);
    expect(modulesAmong(all)).toEqual(["solver", project.name]);
    expect(all.filter((url) => !url.replace("blob:", "").startsWith(baseURL))).toEqual([]);

    const stored = await page.evaluate(async () => {
      const cache = await caches.open((await caches.keys())[0]);
      return (await cache.keys()).map((request) => request.url);
    });
    expect(modulesAmong(stored).includes("webgl2")).toBe(project.name === "webgl2");

    await context.setOffline(true);
    await page.reload();
    await takeSteps(page, 1);
    await expect(page.locator(".canvas canvas")).toHaveAttribute("data-backend", project.name);
  });
});
