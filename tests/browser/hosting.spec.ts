/** Where the page is served from: a lecturer's laptop, a frame, a disk, and a site that goes offline. */

import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, type Page } from "@playwright/test";
import sirv from "sirv";
import { encode } from "uqr";
import { withServer } from "../support/server";
import { button, control, RENDERER, takeSteps, test, visit } from "./page";

/** A course page with one frame in it. */
async function framed(page: Page, source: string, attributes = "") {
  await page.goto("./scene.schema.json");
  await page.setContent(
    `<iframe src="${source}" width="1200" height="680" ${attributes}></iframe>`,
  );
  return page.frameLocator("iframe");
}

test("opened on localhost, the link and the QR code hold the room's address", async ({ page }) => {
  await withServer("0.0.0.0", async (_, port) => {
    await visit(page, `http://127.0.0.1:${port}/`);
    await page.keyboard.press("q");
    const link = (host: string) => `http://${host}:${port}/#version=1&scene=square`;
    await expect(control(page, "Link")).toHaveValue(link("192.168.1.23"));

    await control(page, "This computer's address").selectOption("172.17.0.1");
    await expect(control(page, "Link")).toHaveValue(link("172.17.0.1"));
    const { data } = encode(link("172.17.0.1"), { border: 4, ecc: "L" });
    const squares = (await page.locator(".qr path").getAttribute("d"))?.match(/\d+ \d+/g);
    expect(squares).toEqual(
      data.flatMap((row, y) => row.flatMap((isDark, x) => (isDark ? [`${x} ${y}`] : []))),
    );
  });
});

test("on any other host the link is the page's own, and no request fails", async ({ page }) => {
  const failed: string[] = [];
  page.on("response", (response) => response.status() >= 400 && failed.push(response.url()));
  await visit(page);
  await page.keyboard.press("q");
  await expect(control(page, "Link")).toHaveValue(/^http:\/\/127\.0\.0\.1/);
  await expect(page.getByRole("dialog")).toContainText("works only on this computer");
  expect(failed).toEqual([]);
});

test("an embedded view adds nothing to its host's history", async ({ page }) => {
  const frame = await framed(page, "./?embed#scene=square");
  const length = await page.evaluate(() => history.length);
  for (const flux of ["godunov", "centred"]) {
    await frame.getByLabel("Flux").selectOption(flux);
    await expect.poll(() => page.frames()[1].url()).toContain(flux);
  }
  expect(await page.evaluate(() => history.length)).toBe(length);
});

test("the embed code is shown, and is selected where there is no clipboard", async ({ page }) => {
  await page.addInitScript(() => {
    delete Navigator.prototype.clipboard;
    document.execCommand = () => false;
  });
  await visit(page, "#scene=disc");
  await button(page, "Share and save").click();
  const code = control(page, "Embed code");
  await expect(code).toHaveValue(/^<iframe src="http:[^"]+\?embed#[^"]*scene=disc/);
  await button(page, "Copy embed code").click();
  await expect(page.getByRole("dialog")).toContainText("would not copy");
  expect(
    await code.evaluate(
      (element: HTMLTextAreaElement) => element.selectionEnd - element.selectionStart,
    ),
  ).toBe((await code.inputValue()).length);
});

test("from a disk, index.html says why it cannot start, and links to the single file", async ({
  page,
}) => {
  await page.goto(`${pathToFileURL("dist/index.html")}#scene=disc`);
  await expect(page.getByRole("status")).toContainText("cannot start from a disk");
  await page.getByRole("link", { name: "curlscope.html" }).click();
  await expect(page.locator(".caption h2")).toHaveText("Disc cavity");
  await takeSteps(page, 1);
});

test("in a sandboxed frame it does too, and the single file works there", async ({ page }) => {
  const frame = await framed(page, "./index.html#scene=disc", 'sandbox="allow-scripts"');
  await expect(frame.getByRole("status")).toContainText("sandboxed frame");
  await frame.getByRole("link", { name: "curlscope.html" }).click();
  await expect(frame.locator(".caption h2")).toHaveText("Disc cavity");
  await expect(frame.locator(".canvas canvas")).toBeVisible();
  await frame.getByRole("button", { name: "Step", exact: true }).click();
  await expect(frame.locator(".clock data")).not.toHaveAttribute("value", "0");

  await frame.locator("body").evaluate(() => {
    history.replaceState = () => {
      throw new DOMException("Forbidden", "SecurityError");
    };
  });
  await frame.getByLabel("Flux").selectOption("godunov");
  await frame.getByRole("button", { name: "Dark theme" }).click();
  await frame.getByRole("button", { name: "Share and save" }).click();
  await expect(frame.getByLabel("Link", { exact: true })).toHaveValue(/flux=godunov/);
  await expect(frame.locator("[role=alert]")).toHaveCount(0);
});

test("the single file runs from disk, and asks for nothing else", async ({ page }) => {
  const asked: string[] = [];
  page.on("request", (request) => /^(blob|data):/.test(request.url()) || asked.push(request.url()));
  const address = pathToFileURL("dist/curlscope.html").href;
  await visit(page, `${address}#lesson=five-fluxes&step=2`);
  await takeSteps(page, 1);
  await expect(page.locator(".canvas canvas")).toBeVisible();
  await expect(page.locator(".katex").first()).toBeVisible();
  expect(asked).toEqual([address]);
});

test.describe("hosted in a sub-folder", () => {
  test.use({ ...RENDERER, serviceWorkers: "allow" });

  test("it works offline after one visit, reads edited lessons, and picks up a new release", async ({
    page,
  }, info) => {
    const site = info.outputPath("course/em");
    cpSync("dist", site, { recursive: true });
    const server = createServer(sirv(info.outputPath(), { dev: true }));
    const listen = (port: number) =>
      new Promise<void>((resolve) => server.listen(port, "127.0.0.1", resolve));
    const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
    await listen(0);
    const { port } = server.address();
    const address = `http://127.0.0.1:${port}/course/em/`;
    const edit = (file: string, from: string | RegExp, to: string) =>
      writeFileSync(join(site, file), readFileSync(join(site, file), "utf8").replace(from, to));
    // Chromium's checks for a release queue up, and one that loses its page and server never ends.
    const letChecksEnd = () =>
      page.evaluate(async () => {
        await (await navigator.serviceWorker.ready).update().catch(() => {});
      });
    try {
      edit("lessons/01-refine.json", "Refine the mesh", "Edited by hand");
      await visit(page, `${address}#lesson=lessons/01-refine.json`);
      await expect(page.locator(".lesson")).toContainText("Edited by hand");
      await page.waitForFunction(() => navigator.serviceWorker.controller);
      const [first] = await page.evaluate(() => caches.keys());
      await letChecksEnd();

      await stop();
      await visit(page, `${address}#lesson=five-fluxes&step=2`);
      await takeSteps(page, 1);
      await expect(page.locator(".katex").first()).toBeVisible();
      await letChecksEnd();

      edit("index.html", "<body>", '<body data-release="second">');
      edit("offline.js", /"name":"\w+"/, '"name":"second"');
      await listen(port);
      await visit(page, address);
      await expect(page.locator("[data-release=second]")).toHaveCount(1);
      await expect
        .poll(() => page.evaluate(() => caches.keys()))
        .toEqual([first.replace(/\w+$/, "second")]);
      await stop();
      await visit(page, address);
      await expect(page.locator("[data-release=second]")).toHaveCount(1);
      await takeSteps(page, 1);
    } finally {
      await stop();
    }
  });
});
