/** The lecture hall: lessons, keys, phones, accessibility, and things going wrong. */

import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import AxeBuilder from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";
import sirv from "sirv";
import { button, control, expectRunning, placeAt, readout, test, time, visit } from "./page";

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

  await visit(page);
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

test("every lesson opens from the list", async ({ page }) => {
  await visit(page, "", { still: true });
  for (const file of readdirSync("lessons")) {
    const { title, steps } = JSON.parse(readFileSync(`lessons/${file}`, "utf8"));
    await button(page, "Lessons").click();
    await page.getByRole("button", { name: title }).first().click();
    await expect(page).toHaveURL(/step=1&/);
    await expect(page.locator(".lesson")).toContainText(steps[0].text.split("$")[0]);
    await expect(page.locator(".katex-error, [role=alert]")).toHaveCount(0);
  }
});

test("every built-in scene is in the gallery with its picture", async ({ page }) => {
  await visit(page, "", { still: true });
  await button(page, "Gallery").click();
  await expect(page.locator(".cards img[src*='.webp']")).toHaveCount(readdirSync("scenes").length);
  await page.getByRole("button", { name: /^Double slit/ }).click();
  await expect(page.locator(".caption h2")).toHaveText("Double slit");
});

async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(
    violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 150)}`)),
  ).toEqual([]);
}

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds no violation in the ${colorScheme} theme`, async ({ page }) => {
    test.setTimeout(180_000);
    await page.emulateMedia({ colorScheme });
    await visit(page, "#scene=square&mesh.h=0.2&method.courant=2", { still: true });
    for (const fold of ["Mesh", "Problem", "View"])
      await page.getByText(fold, { exact: true }).click();
    await button(page, "Table").first().click();
    await expectAccessible(page);
    for (const [name, sign] of [
      ["Convergence study", ".pick"],
      ["Stability", ".pairs"],
      ["Compare", ".pane-label"],
      ["Draw", ".figure"],
      ["Add a polygon", ".grip"],
      ["Share and save", ".qr"],
    ]) {
      await button(page, name).click();
      await expect(page.locator(sign).first()).toBeVisible();
      await expectAccessible(page);
    }
    for (const address of ["#scene=spurious", "#lesson=assembly&step=2", "?embed#scene=guide"]) {
      await visit(page, address, { still: true });
      await expectAccessible(page);
    }
  });
}

test("the field can be worked by keyboard", async ({ page }) => {
  await visit(page, "", { still: true });
  expect(await time(page)).toBe(0);
  const field = page.getByRole("application");
  await field.press("ArrowRight");
  await expect(page.locator(".reading")).toContainText("Ez");
  await field.press("Enter");
  await expect(button(page, "Predictor")).toBeVisible();
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("nothing spills sideways, a pinch zooms, and a finger drags a shape", async ({ page }) => {
    await visit(page, "", { still: true });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await expect(button(page, "Play")).toBeInViewport();
    const session = await page.context().newCDPSession(page);
    const gesture = async (from: number[][], to: number[][]) => {
      for (const [type, points] of [
        ["touchStart", from],
        ["touchMove", to],
        ["touchEnd", []],
      ] as const) {
        await session.send("Input.dispatchTouchEvent", {
          type,
          touchPoints: points.map(([x, y], id) => ({ x, y, id })),
        });
      }
    };
    const span = async () =>
      (await placeAt(page, 230, 320))[0] - (await placeAt(page, 170, 320))[0];
    const before = await span();
    await gesture(
      [
        [170, 320],
        [230, 320],
      ],
      [
        [140, 320],
        [260, 320],
      ],
    );
    expect(before / (await span())).toBeCloseTo(2, 1);

    await button(page, "Fit the view").tap();
    await button(page, "Draw").tap();
    await button(page, "Add a rectangle").tap();
    const least = Number(await control(page, "Least x").inputValue());
    // On a phone a note takes room from the field, which moves the shape.
    await expect(page.locator(".message")).toBeVisible();
    await page.evaluate(() => scrollTo(0, 0));
    const box = await page.locator(".figure.selected").boundingBox();
    const [x, y] = [(box?.x ?? 0) + (box?.width ?? 0) / 2, (box?.y ?? 0) + (box?.height ?? 0) / 2];
    await gesture([[x, y]], [[x + 50, y]]);
    await expect
      .poll(async () => Number(await control(page, "Least x").inputValue()))
      .toBeGreaterThan(least + 0.1);
    await expectAccessible(page);
  });
});

test("a worker that is killed, or that throws, is replaced", async ({ page }) => {
  await visit(page, "#scene=disc&method.flux=godunov");
  for (const kill of [
    () => close(),
    () =>
      void setTimeout(() => {
        throw new Error("a test's crash");
      }),
  ]) {
    await expectRunning(page);
    const names = await Promise.all(page.workers().map((worker) => worker.evaluate(() => name)));
    const solver = page.workers()[names.indexOf("solver")];
    await Promise.all([
      solver.waitForEvent("close"),
      page.waitForEvent("worker"),
      solver.evaluate(kill),
    ]);
    await page.waitForTimeout(3200);
    await expectRunning(page);
  }
  await expect(control(page, "Flux")).toHaveValue("godunov");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("undoing a change that is slow to load brings the old scene back, running", async ({
  page,
}) => {
  await visit(page, "#scene=disc");
  const cells = await readout(page, "Cells");
  const stage = page.locator(".stage");
  await control(page, "Mesh size").press("Home");
  await expect(stage).toHaveAttribute("aria-busy", "true");
  await page.keyboard.press("Control+z");
  await expect(stage).toHaveAttribute("aria-busy", "false");
  await expectRunning(page);
  expect(await readout(page, "Cells")).toBe(cells);
});

test("a hidden tab does no work, and does not jump on return", async ({ page }) => {
  // A headless tab is never hidden, so this does what a browser does: it holds animation frames back.
  await page.addInitScript(() => {
    const request = requestAnimationFrame;
    const later = (callback: FrameRequestCallback) =>
      document.addEventListener("visibilitychange", () => request(callback), { once: true });
    window.requestAnimationFrame = (callback) =>
      request((now) => (document.hidden ? later(callback) : callback(now)));
    const post = Worker.prototype.postMessage;
    window.asked = [];
    Worker.prototype.postMessage = function (message, ...rest) {
      window.asked.push(message.request?.of?.until);
      post.call(this, message, ...rest);
    };
  });
  const setHidden = (value: boolean) =>
    page.evaluate((hidden) => {
      Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, value);
  await visit(page, "#scene=square&view.speed=1&mesh.h=0.2");
  await expect(page.getByText(/^limit/)).toBeVisible();
  await setHidden(true);
  await page.waitForTimeout(700);
  const [before, asked] = [await time(page), await page.evaluate(() => window.asked.length)];
  await page.waitForTimeout(2000);
  expect(await page.evaluate(() => window.asked.length)).toBe(asked);
  await setHidden(false);
  await expectRunning(page);
  expect((await page.evaluate((k) => window.asked[k], asked)) - before).toBeLessThan(0.5);
});

test("with no graphics at all, it says what to do and still computes", async ({ page }) => {
  await page.addInitScript(() => {
    HTMLCanvasElement.prototype.getContext = () => null;
  });
  await visit(page);
  await expect(page.getByRole("alert")).toContainText("hardware acceleration");
  await expectRunning(page);
});

test("the single file runs from disk, and asks for nothing else", async ({ page }) => {
  const asked: string[] = [];
  page.on("request", (request) => /^(blob|data):/.test(request.url()) || asked.push(request.url()));
  const address = pathToFileURL("dist/curlscope.html").href;
  await visit(page, `${address}#lesson=five-fluxes&step=2`);
  await expectRunning(page);
  await expect(page.locator(".canvas canvas")).toBeVisible();
  await expect(page.locator(".katex").first()).toBeVisible();
  expect(asked).toEqual([address]);
});

test("the solver module uses SIMD for doubles", () => {
  const multiplications = readFileSync("web/generated/solver_bg.wasm")
    .toString("latin1")
    .split("\xfd\xf2\x01").length;
  // Libraries account for some 250. The rest come only if our own kernels were vectorised.
  expect(multiplications).toBeGreaterThan(1000);
});

test.describe("hosted in a sub-folder", () => {
  test.use({ serviceWorkers: "allow" });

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
      await expectRunning(page);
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
      await expectRunning(page);
    } finally {
      await stop();
    }
  });
});
