/** Exported pictures, and the view of a 3D scene, on both back ends. */

import { expect, type Page } from "@playwright/test";
import { PNG } from "pngjs";
import {
  button,
  control,
  MAINLY_WEBGL2,
  PIXELS,
  placeAt,
  savedFromShare,
  test,
  visit,
} from "./page";

test.use(PIXELS);

const picture = async (page: Page) => PNG.sync.read(await savedFromShare(page, "Picture (PNG)"));

function pixel({ data, width }: PNG, x: number, y: number) {
  return data.readUInt32BE(4 * (y * width + x));
}

/** How many pixels of the first are near black, and are not in the second. */
function addedInk(marked: PNG, plain: PNG) {
  const isInk = ({ data }: PNG, k: number) => data.readUInt32BE(4 * k) === 0x10161fff;
  const all = Array.from({ length: marked.width * marked.height }, (_, k) => k);
  return all.filter((k) => isInk(marked, k) && !isInk(plain, k)).length;
}

test("a picture is drawn at twice the screen's size, not scaled up", async ({ page }) => {
  await visit(page, "#scene=square&method.flux=godunov&mesh.h=0.2&view.mesh=false");
  const canvas = page.locator(".canvas canvas");
  const clear = await page.locator(".clear").boundingBox();
  await page.evaluate(() => {
    const draw = CanvasRenderingContext2D.prototype.drawImage;
    CanvasRenderingContext2D.prototype.drawImage = function (source, ...box) {
      window.copied = { ratio: source.width / source.clientWidth, from: box[2], to: box[6] };
      draw.call(this, source, ...box);
    };
  });
  const png = await picture(page);
  const { ratio, from, to } = await page.evaluate(() => window.copied);
  expect(ratio).toBeCloseTo(2, 2);
  expect(from).toBe(to);
  expect(Math.abs(to - 2 * (clear?.width ?? 0))).toBeLessThan(2);

  const row = Array.from({ length: to }, (_, x) => pixel(png, x, Math.round(0.3 * png.height)));
  expect(new Set(row).size).toBeGreaterThan(6);
  await expect
    .poll(() =>
      canvas.evaluate((element: HTMLCanvasElement) => element.width / element.clientWidth),
    )
    .toBeCloseTo(1, 2);
});

test("a picture shows the probes, the line and the sources", MAINLY_WEBGL2, async ({ page }) => {
  const bare = "#scene=point-source&mesh.h=0.2&view.range=1&view.line=null&sources=[]";
  await visit(page, bare);
  const plain = await picture(page);
  for (const mark of [
    "probes=[[1,1]]",
    "view.line=[[-1,0],[1,0]]",
    'sources=[{"kind":"point","at":[0,0],"wavelength":1}]',
  ]) {
    await visit(page, `${bare}&${mark}`);
    await button(page, "Live").click();
    expect(addedInk(await picture(page), plain), mark).toBeGreaterThan(20);
  }
});

test(
  "a 3D scene has axes that turn with it, in its picture too",
  MAINLY_WEBGL2,
  async ({ page }) => {
    await visit(page, "#scene=cube&mesh.h=0.25&view.arrows=false");
    const names = page.locator(".triad text");
    await expect(names).toHaveText(["x", "y", "z"]);
    const before = await picture(page);
    const x = await names.first().getAttribute("x");

    await page.getByRole("application").focus();
    for (let k = 0; k < 5; k++) await page.keyboard.press("Shift+ArrowRight");
    await expect(names.first()).not.toHaveAttribute("x", x ?? "");
    expect(addedInk(await picture(page), before)).toBeGreaterThan(100);

    await control(page, "Scene").selectOption("disc");
    await expect(names).toHaveCount(0);
  },
);

for (const isCutAway of [true, false]) {
  test(
    `a ${isCutAway ? "cut-away" : "cutting plane"} faces the viewer along each axis`,
    MAINLY_WEBGL2,
    async ({ page }) => {
      await visit(page, `#scene=cube&mesh.h=0.25&view.cut=0.5&view.cut_away=${isCutAway}`);
      const box = await page.locator(".clear").boundingBox();
      if (!box) throw new Error("There is no field.");
      for (const [k, axis] of ["x", "y", "z"].entries()) {
        await control(page, "Along").selectOption(axis);
        await expect(page).toHaveURL(axis === "z" ? /^(?!.*cut_axis)/ : new RegExp(`axis=${axis}`));
        // Seen from behind or edge-on, these would meet an outer wall, or nothing.
        for (const offset of [-50, 50]) {
          const at = await placeAt(
            page,
            box.x + box.width / 2 + offset,
            box.y + box.height / 2 + offset,
          );
          expect(at[k]).toBeCloseTo(0.5, 3);
        }
        await expect(button(page, "Fit the view")).toHaveCount(0);
      }
    },
  );
}
