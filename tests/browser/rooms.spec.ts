/** Real rooms and browsers: a laptop as the server, clickers, keyboards, frames and disks. */

import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, type Page } from "@playwright/test";
import { encode } from "uqr";
import { button, control, expectRunning, openFile, readout, saved, test, visit } from "./page";

/** Runs `curlscope-serve` with made-up interfaces. It listens only on loopback, whatever the host. */
async function withServer(host: string, use: (printed: () => string, port: string) => unknown) {
  const mock = ["--import", "./tests/fixtures/interfaces.js"];
  const server = spawn(process.execPath, [...mock, "bin/serve.js", "--port", "0", "--host", host]);
  let output = "";
  server.stdout.on("data", (chunk) => {
    output += chunk;
  });
  try {
    await expect.poll(() => output).toContain("Curlscope is at");
    await use(() => output, /:(\d+)\//.exec(output)?.[1] ?? "");
  } finally {
    server.kill();
  }
}

const isFullScreen = (page: Page) => page.evaluate(() => !!document.fullscreenElement);

/** A key as some layout or clicker sends it. Returns whether the browser is left to act on it. */
function send(page: Page, init: KeyboardEventInit) {
  return page.evaluate(
    (own) =>
      document.activeElement?.dispatchEvent(
        new KeyboardEvent("keydown", { ...own, bubbles: true, cancelable: true }),
      ),
    init,
  );
}

/** A course page with one frame in it. */
async function framed(page: Page, source: string, attributes = "") {
  await page.goto("./scene.schema.json");
  await page.setContent(
    `<iframe src="${source}" width="1200" height="680" ${attributes}></iframe>`,
  );
  return page.frameLocator("iframe");
}

test("the server prints the addresses that the room can reach, best first", async () => {
  const expected = {
    "0.0.0.0": ["localhost", "192.168.1.23", "172.17.0.1"],
    "::": ["localhost", "192.168.1.23", "[2001:db8::5]", "172.17.0.1"],
    "::1": ["[::1]"],
  };
  for (const [host, hosts] of Object.entries(expected))
    await withServer(host, (printed, port) =>
      expect
        .poll(() => printed().match(/http:\S+/g))
        .toEqual(hosts.map((own) => `http://${own}:${port}/`)),
    );
});

test("opened on localhost, the link and the QR code hold the room's address", async ({ page }) => {
  await withServer("0.0.0.0", async (_, port) => {
    await visit(page, `http://127.0.0.1:${port}/`, { still: true });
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
  await visit(page, "", { still: true });
  await page.keyboard.press("q");
  await expect(control(page, "Link")).toHaveValue(/^http:\/\/127\.0\.0\.1/);
  await expect(page.getByRole("dialog")).toContainText("works only on this computer");
  expect(failed).toEqual([]);
});

test("projector mode outlasts full screen, and a dialog's key closes it", async ({ page }) => {
  await visit(page, "", { still: true });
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
  await visit(page, "#lesson=refine&step=2", { still: true });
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
  await visit(page, "", { still: true });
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
  await visit(page, "", { still: true });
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
  await visit(page, "#scene=disc", { still: true });
  await button(page, "Share and save").click();
  const code = control(page, "Embed code");
  await expect(code).toHaveValue(/^<iframe src="http:[^"]+\?embed#[^"]*scene=disc/);
  await button(page, "Copy embed code").click();
  await expect(page.getByRole("dialog")).toContainText("would not copy");
  expect(
    await code.evaluate((own: HTMLTextAreaElement) => own.selectionEnd - own.selectionStart),
  ).toBe((await code.inputValue()).length);
});

test("from a disk, index.html says why it cannot start, and links to the single file", async ({
  page,
}) => {
  await page.goto(`${pathToFileURL("dist/index.html")}#scene=disc`);
  await expect(page.getByRole("status")).toContainText("cannot start from a disk");
  await page.getByRole("link", { name: "curlscope.html" }).click();
  await expect(page.locator(".caption h2")).toHaveText("Disc cavity");
  await expectRunning(page);
});

test("in a sandboxed frame it does too, and the single file works there", async ({ page }) => {
  const frame = await framed(page, "./index.html#scene=disc", 'sandbox="allow-scripts"');
  await expect(frame.getByRole("status")).toContainText("sandboxed frame");
  await frame.getByRole("link", { name: "curlscope.html" }).click();
  await expect(frame.locator(".caption h2")).toHaveText("Disc cavity");
  await expect(frame.locator(".canvas canvas")).toBeVisible();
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

test("a link too long for Firefox to bookmark says so, and offers the file", async ({ page }) => {
  await visit(page, "", { still: true });
  const noise = Array.from({ length: 12_000 }, (_, k) => Math.sin(k).toFixed(14)).join("");
  const gmsh = `${readFileSync("tests/fixtures/meshes/coax-2.2.msh")}$Comments\n${noise}\n$EndComments\n`;
  await openFile(page, "scene.json", JSON.stringify({ title: "Long", mesh: { gmsh } }));
  await expect.poll(() => page.url().length).toBeGreaterThan(65_536);
  await button(page, "Share and save").click();
  await expect(page.getByRole("dialog")).toContainText("Firefox cannot bookmark more than 65,536");
  const file = await saved(page, () => button(page, "Save the scene as a file").click());
  expect(JSON.parse(file.toString()).title).toBe("Long");
});
