/** The method of moments on wires, beside nec2c. */

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "@playwright/test";
import { installDebian, output } from "../scripts/shell";
import { inTurn, type Measure, milliseconds, ratio, row, short, table } from "./figures";
import { visit } from "./page";
import type { Side } from "./sides";
import { builtIn } from "./works";

const SEGMENTS = 1001;
const [LENGTH, RADIUS] = [10, 0.001];

/** A centre-fed wire, at a wavelength of 1 m. */
const LONG_WIRE = {
  wires: [
    {
      points: [
        [0, 0, -LENGTH / 2],
        [0, 0, LENGTH / 2],
      ],
      radius: RADIUS,
    },
  ],
  mesh: { h: LENGTH / SEGMENTS },
  method: { name: "mom" },
  sources: [{ kind: "voltage", at: [0, 0, 0], wavelength: 1 }],
};

/** The long wire as a NEC-2 deck for nec2c. The deck asks for no radiation pattern. */
const DECK = [
  "CE",
  `GW 1 ${SEGMENTS} 0 0 ${-LENGTH / 2} 0 0 ${LENGTH / 2} ${RADIUS}`,
  "GE 0",
  `EX 0 1 ${(SEGMENTS + 1) / 2} 0 1 0`,
  "FR 0 1 0 0 299.7925 0",
  "XQ",
  "EN",
  "",
].join("\n");

/** The whole of a run, with its checks, its gain and its pattern. */
function timeOf(side: Side, scene: object): Measure {
  return async () => {
    const { seconds, answer } = await side({ scene });
    if (!answer) throw new Error(`This was refused: ${JSON.stringify(scene)}`);
    return seconds;
  };
}

export async function besideNec(native: Side, chromium: Side): Promise<void> {
  if (output("nec2c", ["-v"]) === undefined)
    installDebian(["nec2c"], "The benchmark needs nec2c.", "Any build of it will do.");
  const folder = mkdtempSync(join(tmpdir(), "curlscope-"));
  writeFileSync(join(folder, "wire.nec"), DECK);
  const nec2c: Measure = async () => {
    const started = performance.now();
    execFileSync("nec2c", ["-i", "wire.nec", "-o", "wire.out"], { cwd: folder });
    return (performance.now() - started) / 1000;
  };

  table("Work", "nec2c", "Native", "Chromium");
  const sides = [native, chromium];
  const [peer, ...ours] = await inTurn(9, [nec2c, ...sides.map((side) => timeOf(side, LONG_WIRE))]);
  const ratios = ours.map((times) => `${milliseconds(times)}, ${ratio(peer, times)}`);
  row("A wire of 1,001 segments", milliseconds(peer), ...ratios);
  const yagi = sides.map((side) => timeOf(side, builtIn("yagi")));
  row("The Yagi", "", ...(await inTurn(21, yagi)).map(milliseconds));
  rmSync(folder, { recursive: true });
}

/** How many new impedances a second the page shows, while the Yagi's spacing moves in every frame. */
export async function followingASlider(browser: Browser, site: string): Promise<void> {
  table("The Yagi under a slider", "Solves a second");
  for (const draws of [false, true]) {
    const page = await visit(browser, `${site}#scene=yagi`, { still: true, draws });
    const rate = await page
      .getByRole("slider", { name: "spacing" })
      .evaluate(async (slider: HTMLInputElement) => {
        const [started, seconds] = [performance.now(), 5];
        const [low, high] = [Number(slider.min), Number(slider.max)];
        let [solves, shown] = [0, ""];
        for (let elapsed = 0; elapsed < seconds; elapsed = (performance.now() - started) / 1000) {
          slider.valueAsNumber = low + (high - low) * (elapsed % 1);
          slider.dispatchEvent(new Event("input", { bubbles: true }));
          await new Promise(requestAnimationFrame);
          const now = document.querySelector(".readouts data")?.textContent ?? "";
          if (now !== shown) solves++;
          shown = now;
        }
        return solves / seconds;
      });
    row(draws ? "Drawn in software" : "With drawing off", short(rate));
    await page.close();
  }
}
