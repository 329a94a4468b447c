/** Every step of every lesson, on a projector, by Page Down alone. `SHOTS` names a folder for screenshots. */

import { readdirSync, readFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import { numbersIn } from "../support/numbers";
import { button, EXHAUSTIVE, PLAYING, RENDERER, test, time, visit } from "./page";
import { expectInView, expectNothingCut } from "./screen";

const read = (file: string) => JSON.parse(readFileSync(file, "utf8"));
const CLAIMS = read("tests/fixtures/lesson-claims.json");

const readoutOf = (name: string) => `.readouts div:has(dt:text-matches("^(${name})$"))`;

const CARD_LINES = {
  "/order": "Order",
  "/order_in_time": "Order in time",
  "/limit/courant": "CFL limit",
  "/wave/speed": "Speed / c",
  "/wave/amplitude": "Left after a period",
};

/** Where on the screen a claim's number must be. */
function placeOf({ of, at, scale, pane = 0 }, hasPanes: boolean) {
  const ofPane = (column: string) => `.panes tbody tr:nth-child(${pane + 1}) td:${column}`;
  if (of === "dispersion") return `.verdict:nth-of-type(${pane + 1})`;
  if (of === "card") return `.showcase .grades tr:has(th:text-is("${CARD_LINES[at]}")) td >> nth=0`;
  if (of === "working") return ".showcase .chart text";
  // A line's constants are quoted in pF/m and nH/m, as its table has them.
  if (scale) return `[data-figure=transmission-line] tr:has-text("${at.slice(1)}") td`;
  if (of === "values" && at === "/order") return ".finding:not(.unsettled) small";
  if (at === "/functions") return ".showcase .basis data";
  if (of === "cell")
    return at === "/stencil" || at === "/stages"
      ? ".showcase h3"
      : ".showcase td, .showcase tbody th";
  if (at.startsWith("/squares/"))
    return `.resonances li:nth-child(${Number(at.slice(9)) + 1}) data`;
  if (at.startsWith("/wavenumbers/")) return `${readoutOf("k")} data`;
  return {
    "/cells": `${readoutOf("Cells|Segments|Panels")} data`,
    "/nodes": `${readoutOf("Cells")} small`,
    "/unknowns": `${readoutOf("Unknowns")} data`,
    "/error/l2": hasPanes ? ofPane("nth-of-type(1)") : `${readoutOf("Error|L2 error")} data`,
    "/error/h1": `${readoutOf("H1 error")} data`,
    "/error/relative": hasPanes ? ofPane("nth-of-type(2)") : `${readoutOf("Error")} small`,
    "/kept": hasPanes ? ofPane("last-child") : `${readoutOf("Energy")} small`,
    "/div_b": `${readoutOf("div B")} data`,
    "/order": ".finding:not(.unsettled, :has-text('so far')) data",
    "/factor": ".finding:not(.unsettled, :has-text('so far')) data",
    "/slope": ".finding:not(.unsettled, :has-text('so far')) data",
    "/extrapolated": ".finding:not(.unsettled, :has-text('so far')) data",
    "/uncertainty": ".finding:not(.unsettled, :has-text('so far')) data",
    "/capacitance": `${readoutOf("Capacitance")} data`,
    "/impedance": `${readoutOf("Impedance")} data`,
    "/input_impedance/0": `${readoutOf("Input impedance")} data`,
    "/input_impedance/1": `${readoutOf("Input impedance")} data`,
    "/gain": `${readoutOf("Gain")} data`,
    "/condition": `${readoutOf("Condition")} data`,
    "/current_error": `${readoutOf("Current's error")} data`,
    "/estimate": `${readoutOf("Estimate")} data`,
    "/effectivity": `${readoutOf("Estimate")} small`,
    "/courant": ".slider small data",
    "/per_row": ".showcase .hint",
    "/zero_modes": ".showcase .hint",
    "/reflection": `.finding:not(.unsettled):nth-of-type(${pane + 1}) data`,
    "/pml_reflection": "[data-pml-reflection] data",
    "/transmission": ".finding:has-text('Transmission') data",
    "/te_share": ".showcase tr:has(th:text-matches('^(Ex|Ey|Hz)$')) td",
  }[at];
}

/** Whether the numbers on the screen bear a claim out, to the digits that it quotes. */
function isShown(claim, shown: number[]) {
  const scale = claim.says.includes("%") ? 100 : 1;
  if (claim.below) return shown.length > 0 && shown.every((value) => value < scale * claim.below);
  if (claim.above) return shown.some((value) => value > scale * claim.above);
  if (claim.equals) return shown.includes(claim.equals);
  const quoted = /-?\d+(?:\.(\d+))?/.exec(claim.says.replace("−", "-"));
  const rounding = 0.5001 * 10 ** -(quoted[1]?.length ?? 0);
  return shown.some((value) => Math.abs(value - Number(quoted[0])) <= rounding);
}

async function expectClaim(page: Page, claim) {
  if (claim.equals === "unstable") await expect(page.getByRole("alert")).toContainText("blew up");
  // The rest of what is said in words has no number to show.
  if (typeof claim.equals === "string" || claim.at === "/power_passed") return;
  if (claim.of === "working" && claim.near) return;
  // A number that is read off a curve has no text.
  if (claim.of === "pulse")
    return expect(page.locator(".showcase")).toContainText("The dots are", { timeout: 60_000 });
  if (claim.plotted) return expect(page.locator("[data-figure] svg path").first()).toBeAttached();
  // A claim at another value of a parameter is a point of the sweep's curve, which has no text.
  if (Object.keys(claim.set ?? {}).some((path) => path.startsWith("parameters.")))
    return expect(page.locator(".showcase [data-seconds]")).toBeVisible();
  const isBorneOut = async () => {
    const place = placeOf(claim, (await page.locator(".pane-label").count()) > 0);
    const found = page.locator(place);
    const texts = await (claim.of === "working" ? found.allTextContents() : found.allInnerTexts());
    const shown = texts.flatMap(numbersIn);
    return isShown(claim, shown) || shown;
  };
  await expect
    .poll(isBorneOut, { message: claim.says, timeout: 60_000, intervals: [150] })
    .toBe(true);
}

/** What each kind of secret would show. */
const ANSWERS = {
  error: `${readoutOf("Error")} data, figure:has(h3:text-is("Error"))`,
  limit: ".slider .limit, .pairs, .slider :text-matches('limit|stable')",
  warnings: ".message",
  energy: readoutOf("Energy"),
  impedance: readoutOf("Impedance|Input impedance"),
  gain: readoutOf("Gain"),
  dispersion: ".verdict",
  entries: ".matrix",
  "later-resonances": ".resonances li:has([aria-pressed=true]) + li",
};

/** Follows a run to the time `until`. It may be as slow as the machine is, but it may not stand still. */
async function expectRunTo(page: Page, until: number) {
  const message = `the run goes on to t = ${until}`;
  let now = await time(page);
  while (!(Math.abs(now - until) < 5e-10)) {
    await expect
      .poll(() => time(page), { message, timeout: 60_000, intervals: [150] })
      .not.toBe(now);
    now = await time(page);
  }
}

async function expectPart(page: Page, part, claims, where: string) {
  await expect(page.locator(".lesson")).toContainText(part.text.split("$")[0]);
  await expect(page.locator(".lesson")).toHaveAttribute("aria-busy", "false");
  // Readouts follow the field at a rate that can be read.
  await page.waitForTimeout(150);
  const blowsUp = claims.some((claim) => claim.equals === "unstable");
  if (part.until && !blowsUp) {
    await expectRunTo(page, part.until);
    await expect(button(page, "Play")).toBeVisible();
  }
  for (const claim of claims) await expectClaim(page, claim);

  expect(part.figure, where).toBeDefined();
  const figure =
    part.figure === "field" ? ".centre .clear" : `.showcase[data-figure=${part.figure}] figure`;
  expect(await expectInView(page, page.locator(figure)), where).toBeGreaterThan(0.18);
  await expectInView(page, page.locator(".clear"));
  if (part.beside)
    await expectInView(page, page.locator(`.lab [data-figure=${part.beside}] figure`));
  if (part.inspect)
    await expect(page.locator(".showcase :is(table, .basis, .sums)").first()).toBeVisible();
  for (const secret of part.hide ?? []) await expect(page.locator(ANSWERS[secret])).toHaveCount(0);
  await expect(page.locator(".katex-error")).toHaveCount(0);
  await expect(page.getByRole("alert")).toHaveCount(blowsUp ? 1 : 0);
  await expectNothingCut(page, where);
  if (process.env.SHOTS) await page.screenshot({ path: `${process.env.SHOTS}/${where}.png` });
}

for (const viewport of [
  { width: 1024, height: 768 },
  { width: 1920, height: 1080 },
]) {
  test.describe(`at ${viewport.width}x${viewport.height}`, () => {
    // Drawing every step once is enough to find a scene that the renderer cannot take.
    test.use({ viewport, ...(viewport.width === 1024 && RENDERER) });

    for (const name of readdirSync("lessons").map((file) => file.replace(".json", ""))) {
      const pass = name === "02-assembly" && viewport.width === 1024 ? {} : EXHAUSTIVE;

      test(`each step of ${name} shows what it says`, pass, async ({ page }) => {
        test.setTimeout(480_000);
        await visit(page, `#lesson=${name.replace(/^\d+-/, "")}`, PLAYING);
        await page.keyboard.press("p");
        await expect(page.locator(".katex, .lesson").first()).toBeVisible();
        for (const [k, step] of read(`lessons/${name}.json`).steps.entries()) {
          await expect(page).toHaveURL(new RegExp(`step=${k + 1}&`));
          const isOfAnswer = (claim) => claim.answer || !step.text.includes(claim.says);
          const claims = CLAIMS[name][k];
          const where = `${viewport.width}-${name.slice(0, 2)}.${k + 1}`;
          await expectPart(
            page,
            step,
            claims.filter((claim) => !isOfAnswer(claim)),
            where,
          );
          await page.keyboard.press("PageDown");
          if (!step.answer) continue;
          await expectPart(page, step.answer, claims.filter(isOfAnswer), `${where}a`);
          await page.keyboard.press("PageDown");
        }
      });
    }
  });
}
