/** Opening, saving and sharing: the file picker, drops, downloads and the address bar. */

import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { unzipSync } from "fflate";
import { PNG } from "pngjs";
import {
  button,
  control,
  expectRunning,
  openFile,
  PIXELS,
  readout,
  saved,
  savedFromShare,
  test,
  visit,
} from "./page";

const fixture = (name: string) => readFileSync(`tests/fixtures/${name}`);

test("links are short, and reload, back and forward keep the scene", async ({ page }) => {
  await visit(page);
  await expect(page).toHaveURL(/#version=1&scene=square$/);
  await control(page, "Flux").selectOption("truly-upwind");
  await expect(page).toHaveURL(/truly-upwind/);
  await control(page, "Time stepper").selectOption("rk4");
  await control(page, "Mesh size").press("ArrowRight");
  await control(page, "Arrows").check();
  await expect(page).toHaveURL(/arrows/);
  expect(page.url().length).toBeLessThan(200);
  await page.reload();
  await expect(control(page, "Time stepper")).toHaveValue("rk4");
  await page.goBack();
  await expect(control(page, "Arrows")).not.toBeChecked();
  await expect(control(page, "Flux")).toHaveValue("truly-upwind");
  await page.goForward();
  await expect(control(page, "Arrows")).toBeChecked();
});

test("an imported mesh saves as one file and survives a reload; a bad file loses nothing", async ({
  page,
}) => {
  await visit(page);
  await openFile(page, "coax.msh", fixture("meshes/coax-4.1-binary.msh"));
  await expect.poll(() => readout(page, "Cells")).toBe(202);
  await expect(page).toHaveURL(/packed/);
  const unrefined = page.url();
  await control(page, "Mesh size").press("ArrowLeft");
  await expect.poll(() => readout(page, "Cells")).toBe(808);
  const file = await savedFromShare(page, "Scene (JSON)");
  await expect(page).not.toHaveURL(unrefined);
  await page.reload();
  await expect.poll(() => readout(page, "Cells")).toBe(808);

  await openFile(page, "cut.msh", fixture("meshes/coax-2.2.msh").subarray(0, 3000));
  await expect(page.getByRole("alert")).toContainText(/cut.msh: line \d+.*truncated/);
  expect(await readout(page, "Cells")).toBe(808);

  await visit(page);
  await openFile(page, "scene.json", file);
  await expect.poll(() => readout(page, "Cells")).toBe(808);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["1;2;3\n1;3;4"], "t.csv"));
    transfer.items.add(new File(["x;y\n0;0\n1,5;0\n1,5;1\n0;1"], "p.csv"));
    return transfer;
  });
  await page.dispatchEvent(".surface", "drop", { dataTransfer });
  await expect.poll(() => readout(page, "Cells")).toBe(2);
});

test("markup in a title or a group's name stays text", async ({ page }) => {
  const markup = "=1+1 <img src=x onerror=alert(1)></title><script>alert(2)</script>&amp;";
  page.on("dialog", () => expect.soft(true, "the markup ran").toBe(false));
  await visit(page);
  const gmsh = fixture("meshes/slab-with-quads.msh").toString().replace("glass", markup);
  await openFile(
    page,
    "scene.json",
    JSON.stringify({ title: markup, mesh: { gmsh }, initial: { ez: "x" } }),
  );
  await expect(page.locator(".caption h2")).toHaveText(markup);
  await button(page, "Draw").click();
  await expect(control(page, `Fill “${markup}”`)).toBeVisible();
  await expect(page.locator("#app img, #app script")).toHaveCount(0);
  expect((await savedFromShare(page, "Field (VTU)")).toString()).not.toContain("<script>");
});

test("a link too long for Firefox to bookmark says so, and offers the file", async ({ page }) => {
  await visit(page);
  const noise = Array.from({ length: 12_000 }, (_, k) => Math.sin(k).toFixed(14)).join("");
  const gmsh = `${readFileSync("tests/fixtures/meshes/coax-2.2.msh")}$Comments\n${noise}\n$EndComments\n`;
  await openFile(page, "scene.json", JSON.stringify({ title: "Long", mesh: { gmsh } }));
  await expect.poll(() => page.url().length).toBeGreaterThan(65_536);
  await button(page, "Share and save").click();
  await expect(page.getByRole("dialog")).toContainText("Firefox cannot bookmark more than 65,536");
  const file = await saved(page, () => button(page, "Save the scene as a file").click());
  expect(JSON.parse(file.toString()).title).toBe("Long");
});

test("a report card saves as a picture", async ({ page }) => {
  await visit(page, "#scene=square&mesh.h=0.2");
  await control(page, "Flux").selectOption({ label: "Write your own…" });
  await expect(page.locator('.grades tr:has(th:text-is("Consistent")) td').first()).toHaveText(
    "yes",
  );
  const picture = PNG.sync.read(await saved(page, () => button(page, "PNG").click()));
  expect(picture.width).toBeGreaterThan(800);
});

test.describe("with the field drawn", () => {
  test.use(PIXELS);

  test("every export is what it says", async ({ page }) => {
    await visit(page, "#scene=square&method.name=fetd&mesh.h=0.1");
    const picture = PNG.sync.read(await savedFromShare(page, "Picture (PNG)"));
    const inBar = 4 * (Math.round(0.305 * picture.height) * picture.width + picture.width - 36);
    expect(picture.data[inBar]).toBeGreaterThan(3 * picture.data[inBar + 1]);
    expect((await savedFromShare(page, "Field (CSV)")).toString()).toMatch(
      /^x,y,weight,ez,hx,hy\n/,
    );
    expect((await savedFromShare(page, "Mesh (Gmsh)")).toString()).toMatch(/^\$MeshFormat/);
    expect(Object.keys(unzipSync(await savedFromShare(page, "Matrices (MTX)")))).toEqual([
      "G.mtx",
      "T.mtx",
      "A.mtx",
    ]);

    const svg = (await saved(page, () => button(page, "SVG").first().click())).toString();
    const texts = await page.evaluate(
      (text) =>
        [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("text")].map(
          (node) => node.textContent,
        ),
      svg,
    );
    expect(texts).toEqual(expect.arrayContaining(["Time", "Error"]));

    await button(page, "Share and save").click();
    await button(page, "Record (WebM)").click();
    await button(page, "Play").click();
    for (let k = 0; k < 8; k++) await expectRunning(page);
    const film = await saved(page, () => button(page, "Stop recording").click());
    expect([film.readUInt32BE(0), film.length > 2000]).toEqual([0x1a45dfa3, true]);
  });
});
