/** The handbook, as it is hosted. */

import { once } from "node:events";
import { createServer } from "node:http";
import { expect, type Page } from "@playwright/test";
import sirv from "sirv";
import { button, expectAccessible, RENDERER, test, visit } from "./page";

const link = (page: Page, name: string | RegExp) => page.getByRole("link", { name }).first();

test.describe("in a sub-folder", () => {
  test.use({ ...RENDERER, serviceWorkers: "allow" });

  test("it waits for the first picture, works offline, and asks no other host", async ({
    page,
    context,
  }) => {
    const FOLDER = "/course/em";
    const files = sirv("dist", { dev: true });
    const server = createServer((request, response) => {
      if (!request.url.startsWith(`${FOLDER}/`)) return response.writeHead(404).end();
      request.url = request.url.slice(FOLDER.length);
      files(request, response);
    });
    let firstAsked = Infinity;
    server.on("request", ({ url }) => {
      if (url.includes("/handbook/")) firstAsked = Math.min(firstAsked, Date.now());
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const site = `http://127.0.0.1:${server.address().port}${FOLDER}/`;
    const asked: string[] = [];
    context.on("request", (request) => asked.push(request.url()));
    try {
      await visit(page, `${site}#scene=square`);
      await page.waitForFunction(() => navigator.serviceWorker.controller);
      const firstPicture = await page.evaluate(
        () => performance.timeOrigin + performance.getEntriesByName("first picture")[0].startTime,
      );
      expect(firstAsked).toBeGreaterThan(firstPicture);
    } finally {
      await new Promise((resolve) => server.close(resolve).closeAllConnections());
    }

    await page.goto(`${site}handbook/index.html`);
    await link(page, "Laplace's equation in a trough").click();
    await expect(page.locator(".katex-display").first()).toBeVisible();
    await page.waitForLoadState();
    const fonts = await page.evaluate(async () =>
      [...(await document.fonts.ready)].flatMap(({ family, status }) =>
        status === "loaded" ? [family] : [],
      ),
    );
    expect(fonts.join()).toMatch(/Inter.*KaTeX_Main/);
    await expect(page.locator("main img")).toHaveJSProperty("naturalWidth", 1280);
    await page.locator("main img").click();
    await expect(page.locator(".caption h2")).toHaveText("A trough with its lid at 1 V");
    expect(asked.filter((url) => !url.startsWith(site) && !/^(blob|data):/.test(url))).toEqual([]);
  });
});

test("it fits a phone, is accessible in both themes, and shares its theme with the simulator", async ({
  page,
}) => {
  await page.setViewportSize({ width: 360, height: 740 });
  for (const name of ["scenes", "how-to/slab", "methods/dg"]) {
    await page.goto(`./handbook/${name}.html`);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(360);
  }
  await expectAccessible(page);
  await button(page, "Light or dark theme").click();
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(23, 30, 39)");
  await expectAccessible(page);
  await link(page, "Contents").click();
  await expect(link(page, "A first drawing")).toBeInViewport();
  await link(page, /^Simulator$/).click();
  await expect(page.locator(".caption h2")).toHaveText("Square cavity");
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
});
