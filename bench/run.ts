/** Measures us natively and in Chromium beside the peers, one thread each, and prints Markdown. */

import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { launch } from "../scripts/browser";
import { serveSite } from "../scripts/served";
import type { Report } from "../web/generated/types";
import { loading, longTasks, remeshing, studying } from "./page";
import { inModule, native, peer, prepare, type Runner, stageAndStream } from "./runners";

prepare();
const [site, browser] = [await serveSite(), await launch()];
const chromium: Runner = async (scene, times) =>
  (await inModule(browser, site, scene, times)).reports;

const square = { shape: "rectangle", min: [0, 0], max: [1, 1] };
const disc = { shape: "disc", radius: 1 };
const cavity = (h: number, method: object, end_time: number): object => ({
  domain: square,
  mesh: { h },
  method,
  end_time,
  initial: { ez: "sin(pi x) sin(pi y)" },
});

const whole = ({ seconds }: Report): number => seconds.mesh + seconds.setup + seconds.solve;
const perStep = ({ seconds, steps }: Report): number => seconds.solve / (steps ?? 1);
const perUpdate = (report: Report): number => perStep(report) / report.cells;
const short = (value: number): string =>
  Number(value.toPrecision(value < 100 ? 2 : 3)).toLocaleString("en-GB", {
    maximumFractionDigits: 5,
  });
const row = (...cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);

function table(...columns: string[]): void {
  console.log();
  row(...columns);
  row(...columns.map(() => "---"));
}

/** The least cost in several runs, natively and then in Chromium. */
async function least(
  scene: object,
  cost: (report: Report) => number,
  times = 15,
): Promise<[number, number]> {
  return [
    Math.min(...(await native(scene, times)).map(cost)),
    Math.min(...(await chromium(scene, times)).map(cost)),
  ];
}

async function besidePeers(): Promise<void> {
  table("Work", "Beside", "Native", "Chromium");
  const against =
    (theirs = 0) =>
    (ours: number): string =>
      `${short(1000 * ours)} ms (${short(theirs / ours)}×)`;
  const meshing = peer("distmesh").seconds;
  const meshed = await least(
    { domain: disc, mesh: { h: 0.02 }, end_time: 1e-9 },
    ({ seconds }) => seconds.mesh,
  );
  row(
    "DistMesh, unit disc, h = 0.02",
    `distmeshpy ${short(meshing ?? 0)} s`,
    ...meshed.map(against(meshing)),
  );
  const solving = peer("poisson").seconds;
  const solved = await least(
    {
      domain: square,
      mesh: { kind: "structured", h: 1 / 315 },
      method: { name: "poisson" },
      charge: 1,
    },
    whole,
  );
  row(
    "Poisson, 100,000 nodes, mesh to solution",
    `scikit-fem ${short(solving ?? 0)} s`,
    ...solved.map(against(solving)),
  );
  const meep = peer("yee").rate ?? 0;
  const yee = await least(cavity(1 / 512, { name: "mimetic" }, 0.25), perUpdate);
  row(
    "Mimetic leapfrog, 512 × 512, TM, million cells/s",
    `Meep ${short(meep)}`,
    ...yee.map((cost) => `${short(1e-6 / cost)} (${short(1e-6 / cost / meep)}×)`),
  );
  const { stage, stream } = stageAndStream();
  row(
    "One Godunov stage, 100,000 triangles, million cells/s",
    `streaming ${short(stream)}`,
    `${short(stage)} (${short((100 * stage) / stream)}%)`,
    "",
  );
  const [here, there] = await least(
    cavity(0.0048, { flux: "godunov", stepper: "euler" }, 0.06),
    perUpdate,
  );
  row(
    "The same as a whole Euler step",
    "",
    short(1e-6 / here),
    `${short(1e-6 / there)} (${short((100 * here) / there)}% of native)`,
  );
  const rates = (costs: number[]): string[] => costs.map((cost) => short(1 / cost));
  row(
    "MUSCL with Lax-Wendroff, 50,000 triangles, steps/s",
    "",
    ...rates(await least(cavity(0.0068, {}, 0.05), perStep)),
  );
  const cube = JSON.parse(readFileSync("scenes/cube.json", "utf8"));
  row(
    "The same on 24,576 tetrahedra, steps/s",
    "",
    ...rates(await least({ ...cube, mesh: { h: 1 / 16 }, end_time: 0.15 }, perStep)),
  );
}

async function growth(): Promise<void> {
  table("Cost a cell, MUSCL", "100,000 triangles", "1,000,000", "Growth");
  for (const [name, runner] of [
    ["native", native],
    ["Chromium", chromium],
  ] as const) {
    const sizes = [
      await runner(cavity(0.0048, {}, 0.03), 5),
      await runner(cavity(0.00152, {}, 0.004), 2),
    ];
    for (const [what, cost] of [
      ["Meshing", (report: Report): number => report.seconds.mesh / report.cells],
      ["A step", perUpdate],
    ] as const) {
      const [small = 0, large = 0] = sizes.map((reports) => 1e9 * Math.min(...reports.map(cost)));
      row(
        `${what}, ${name}`,
        `${short(small)} ns`,
        `${short(large)} ns`,
        `${short(large / small)}×`,
      );
    }
  }
}

async function onThePage(): Promise<void> {
  table("On the page", "Measured");
  row("Load to moving field", `${short(await loading(browser, site))} ms`);
  row(
    "Mesh size moved to new picture, 10,000 triangles",
    `${short(await remeshing(browser, site))} ms`,
  );
  row("The opening scene's four-level study", `${short(await studying(browser, site))} s`);
  const tasks = await longTasks(browser, site);
  row(
    "Main-thread tasks over 50 ms while meshing, solving and studying",
    tasks.length ? tasks.map((time) => `${short(time)} ms`).join(", ") : "none",
  );
  const { reports, bytes } = await inModule(browser, site, cavity(0.003, {}, 0.002), 1);
  row(
    "Peak memory for MUSCL, mesh included",
    `${short(bytes / (reports[0]?.cells ?? 1))} bytes a triangle`,
  );
}

const TOLERANCES = [0.001, 0.0001];

/** Refines by root 2 until the disc's lowest resonance is within each tolerance, and times that run. */
async function timeToResonance(runner: Runner, settings: object): Promise<string[]> {
  const found: string[] = [];
  for (let h = 0.2; found.length < TOLERANCES.length; h /= Math.SQRT2) {
    const reports = await runner({ domain: disc, ...settings, mesh: { h } }, h > 0.03 ? 3 : 1);
    const [report, seconds] = [reports[0], Math.min(...reports.map(whole))];
    const error = Math.abs(
      (report?.wavenumbers?.[0] ?? report?.probes?.[0]?.peaks[0] ?? 0) / 2.404825558 - 1,
    );
    while (error < (TOLERANCES[found.length] ?? 0)) found.push(`${short(seconds)} s`);
    while (seconds > 3 && found.length < TOLERANCES.length) found.push(`over ${short(seconds)} s`);
  }
  return found;
}

async function resonances(): Promise<void> {
  table(
    "The disc's lowest resonance",
    "0.1%, native",
    "0.01%, native",
    "0.1%, Chromium",
    "0.01%, Chromium",
  );
  const listening = { initial: { ez: "1 - r^2" }, probes: [[0.1, 0.05]], end_time: 30 };
  const ways = {
    ...Object.fromEntries(
      ["scalar", "edge", "mimetic"].map((basis) => [
        `Modes, ${basis} basis`,
        { method: { name: "modes", basis, count: 1 } },
      ]),
    ),
    "Finite volumes, probe": { ...listening, method: { courant: 0.9 } },
    "Finite elements, probe": { ...listening, method: { name: "fetd", courant: 2 } },
    "Mimetic, probe": { ...listening, method: { name: "mimetic", courant: 0.9 } },
  };
  for (const [name, settings] of Object.entries(ways))
    row(
      name,
      ...(await timeToResonance(native, settings)),
      ...(await timeToResonance(chromium, settings)),
    );
  const meep = peer("resonance");
  const missed = `over ${short(meep.last_seconds ?? 0)} s (at ${short(100 * (meep.last_error ?? 0))}%)`;
  row(
    "Meep, with Harminv",
    ...TOLERANCES.map((tolerance) => (meep[tolerance] ? `${short(meep[tolerance])} s` : missed)),
    "",
    "",
  );
}

console.log(`${cpus()[0]?.model}, ${cpus().length} cores; Chromium ${browser.version()}`);
const [parts, asked] = [
  { peers: besidePeers, growth, page: onThePage, resonance: resonances },
  process.argv.slice(2),
];
for (const [name, part] of Object.entries(parts))
  if (asked.length === 0 || asked.includes(name)) await part();
await browser.close();
