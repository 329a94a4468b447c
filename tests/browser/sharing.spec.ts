import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { deflateSync, unzipSync } from "fflate";
import { PNG } from "pngjs";
import {
  button,
  control,
  expectRunning,
  openFile,
  readout,
  saved,
  savedFromShare,
  sceneOf,
  takeSteps,
  test,
  visit,
} from "./page";

test.use({ deviceScaleFactor: 1 });

const fixture = (name: string) => readFileSync(`tests/fixtures/${name}`);

test("a drawn scatterer can be undone, shared, and gives the same numbers elsewhere", async ({
  page,
  browser,
}) => {
  await visit(page, "#scene=point-source&mesh.h=0.1", { still: true });
  const empty = await readout(page, "Cells");
  await button(page, "Draw").click();
  await button(page, "Add a disc").click();
  await control(page, "Centre x").fill("1");
  await control(page, "Centre y").fill("0.5");
  const grip = await page.getByRole("button", { name: /^conductor 1/ }).boundingBox();
  const [x, y] = [
    (grip?.x ?? 0) + (grip?.width ?? 0) / 2,
    (grip?.y ?? 0) + (grip?.height ?? 0) / 2,
  ];
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x, y + 90, { steps: 4 });
  await page.mouse.up();
  const dragged = await control(page, "Centre y").inputValue();
  expect(Number(dragged)).toBeLessThan(0);
  await page.getByRole("button", { name: /^Radius/ }).press("ArrowRight");
  await expect(control(page, "Radius")).toHaveValue("0.55");
  await button(page, "Delete").click();
  await expect(control(page, "Selected").locator("option")).toHaveCount(3);
  await button(page, "Undo").click();
  await button(page, "Undo").click();
  await button(page, "Redo").click();
  await button(page, "Done").click();
  await expect.poll(() => readout(page, "Cells")).not.toBe(empty);
  const scene = await sceneOf(page);
  expect(scene.domain.of[1]).toEqual({
    shape: "disc",
    centre: [1, Number(dragged)],
    radius: 0.55,
    name: "conductor 1",
  });

  await button(page, "Share and save").click();
  await expect(page.getByRole("img", { name: "A QR code of the link" })).toBeVisible();
  await expect(control(page, "Link")).toHaveValue(/0\.55|packed/);
  const other = await browser.newPage();
  await visit(other, await control(page, "Link").inputValue(), { still: true });
  await button(page, "Close").click();
  expect(await sceneOf(other)).toEqual(scene);
  for (const each of [page, other]) await takeSteps(each, 4);
  expect(await readout(page, "Energy")).toBeGreaterThan(0);
  expect(await readout(other, "Energy")).toBe(await readout(page, "Energy"));
});

test("a clicked wall takes a condition, and formulas and JSON mark their mistakes", async ({
  page,
}) => {
  await visit(page, "#scene=disc", { still: true });
  await button(page, "Draw").click();
  const box = await page.locator(".figure").boundingBox();
  await page.mouse.click((box?.x ?? 0) + 3, (box?.y ?? 0) + (box?.height ?? 0) / 2);
  await control(page, "Wall “shape 1”").selectOption("absorbing");
  await expect(page).toHaveURL(/absorbing/);

  await page.getByText("Problem", { exact: true }).click();
  await control(page, "Starting Ez").fill("2x + sinn(y)");
  await expect(page.locator(".formula mark")).toHaveText("s");
  await expect(page.getByText('did you mean "sin"')).toBeVisible();
  await control(page, "Starting Ez").fill("2x + sin(y)");
  await expect(page.locator(".formula mark")).toHaveCount(0);

  await button(page, "JSON").click();
  await control(page, "JSON").fill('{"domain": {"shape": "disc", "radus": 2}}');
  await expect(page.getByText('Did you mean "radius"?')).toBeVisible();
  await control(page, "JSON").fill('{"title": "Mine", "domain": {"shape": "disc", "radius": 2},}');
  await expect(page).toHaveTitle(/^Mine/);
});

test("links are short, and reload, back and forward keep the scene", async ({ page }) => {
  await visit(page, "", { still: true });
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
  await visit(page, "", { still: true });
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

  await visit(page, "", { still: true });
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
  await visit(page, "", { still: true });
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

test("every export is what it says", async ({ page }) => {
  await visit(page, "#scene=square&method.name=fetd&mesh.h=0.1");
  const picture = PNG.sync.read(await savedFromShare(page, "Picture (PNG)"));
  const inBar = 4 * (Math.round(0.305 * picture.height) * picture.width + picture.width - 36);
  expect(picture.data[inBar]).toBeGreaterThan(3 * picture.data[inBar + 1]);
  expect((await savedFromShare(page, "Field (CSV)")).toString()).toMatch(/^x,y,weight,ez,hx,hy\n/);
  expect((await savedFromShare(page, "Mesh (Gmsh)")).toString()).toMatch(/^\$MeshFormat/);
  expect(Object.keys(unzipSync(await savedFromShare(page, "Matrices (MTX)")))).toEqual([
    "G.mtx",
    "T.mtx",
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
  for (let k = 0; k < 8; k++) await expectRunning(page);
  const film = await saved(page, () => button(page, "Stop recording").click());
  expect([film.readUInt32BE(0), film.length > 2000]).toEqual([0x1a45dfa3, true]);
});

test("a bad link says what is wrong, and the page still runs", async ({ page }) => {
  const bomb = Buffer.from(deflateSync(Buffer.alloc(40 << 20, " "))).toString("base64url");
  for (const [hash, words] of [
    ["scene=nowhere", "no built-in scene"],
    ["packed=AAAA", "damaged"],
    [`packed=${bomb}`, "16 MB"],
    ["version=9", "version 9"],
    ["scene=disc&method.flx=1", 'Did you mean "flux"'],
  ]) {
    await visit(page, `#${hash}`);
    await expect(page.getByRole("alert")).toContainText(words);
    await expectRunning(page);
  }
  await visit(page, "#scene=disc&mesh.h=0.00001");
  await expect(page.getByRole("alert")).toContainText("limit of 2000000");
});

test("the first version's scene file, links and lesson still open whole", async ({ page }) => {
  const scene = JSON.parse(fixture("version-1/scene.json").toString());
  const [named, packed] = fixture("version-1/links.txt").toString().trim().split("\n");
  await visit(page, packed, { still: true });
  expect(await sceneOf(page)).toMatchObject(scene);
  await visit(page, named, { still: true });
  expect(await sceneOf(page)).toMatchObject({
    title: "Disc cavity",
    mesh: { h: 0.125 },
    method: { flux: "geometric" },
    mode: [3, 1],
    probes: [[0.5, 0]],
  });
  await openFile(page, "scene.json", fixture("version-1/scene.json"));
  await expect(page.locator(".caption h2")).toHaveText(scene.title);
  expect(await sceneOf(page)).toMatchObject(scene);
  await openFile(page, "lesson.json", fixture("version-1/lesson.json"));
  await button(page, "Reveal").click();
  await expect(control(page, "Flux")).toHaveValue("godunov");
  await expect(page).toHaveURL(/packed-lesson.*godunov/);
  await page.reload();
  await expect(page.getByRole("region", { name: "Lesson" })).toContainText("A lesson of our own");
});
