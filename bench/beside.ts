/** Fixed pieces of work, beside a peer or beside what the machine can do. */

import { execFileSync } from "node:child_process";
import { inTurn, type Measure, milliseconds, ratio, row, short, table } from "./figures";
import { fromPyPI, meep, type Report, release, type Side } from "./sides";
import { builtIn, cavity, DISC, POISSON, SQUARE } from "./works";

type Cost = (report: Report) => number;

const whole: Cost = ({ seconds }) => seconds.mesh + seconds.setup + seconds.solve;
const perStep: Cost = ({ seconds, steps }) => seconds.solve / (steps ?? 1);

function costOf(side: Side, scene: object, cost: Cost): Measure {
  return async () => {
    const { answer } = await side({ scene });
    if (!answer) throw new Error(`This was refused: ${JSON.stringify(scene)}`);
    return cost(answer);
  };
}

export async function besidePeers(native: Side, chromium: Side): Promise<void> {
  table("Work", "Peer", "Native", "Chromium");
  const compare = async (
    name: string,
    peer: string,
    theirs: Measure,
    scene: object,
    cost: Cost,
  ): Promise<void> => {
    const [beside, ...ours] = await inTurn(9, [
      theirs,
      costOf(native, scene, cost),
      costOf(chromium, scene, cost),
    ]);
    row(
      name,
      `${peer}, ${milliseconds(beside)}`,
      ...ours.map((times) => `${milliseconds(times)}, ${ratio(beside, times)}`),
    );
  };
  const [python, yee] = [fromPyPI("peers.py"), meep()];
  await compare(
    "Poisson, 100,000 nodes, mesh to solution",
    "scikit-fem",
    async () => (await python({ work: "poisson", side: 315 })).seconds,
    POISSON,
    whole,
  );
  await compare(
    "DistMesh, unit disc, h = 0.02",
    "distmeshpy",
    async () => (await python({ work: "distmesh", h: 0.02 })).seconds,
    { domain: DISC, mesh: { h: 0.02 }, end_time: 1e-9 },
    ({ seconds }) => seconds.mesh,
  );
  await compare(
    "A leapfrog step, 512 × 512",
    "Meep",
    async () => (await yee({ work: "yee", side: 512, steps: 512 })).seconds / 512,
    cavity(1 / 512, { name: "mimetic" }, 0.25),
    perStep,
  );
}

/** A unit square or cube of so many cells a side, ringing in its lowest mode for some steps of FDTD. */
function ringing(side: number, dimension: number, steps: number): object {
  const flat = cavity(1 / side, { name: "fdtd", courant: 0.5 }, (0.5 * steps) / side);
  const { domain, mode } = builtIn("cube") as { domain: object; mode: number[] };
  return dimension === 2 ? flat : { ...flat, domain, mode, mesh: { h: 1 / side } };
}

export async function besideMeep(native: Side, chromium: Side): Promise<void> {
  table("A step of FDTD", "Meep", "Native", "Chromium");
  const yee = meep();
  for (const [side, dimension, steps] of [
    [512, 2, 1024],
    [48, 3, 960],
    [128, 3, 64],
  ] as const) {
    const scene = ringing(side, dimension, steps);
    const [beside, ...ours] = await inTurn(5, [
      async () => (await yee({ work: "yee", side, steps, dimension })).seconds / steps,
      costOf(native, scene, perStep),
      costOf(chromium, scene, perStep),
    ]);
    const ratios = ours.map((times) => `${milliseconds(times)}, ${ratio(beside, times)}`);
    row(Array(dimension).fill(side).join(" × "), milliseconds(beside), ...ratios);
  }

  table("FDTD's mesh and set-up", "Native", "Chromium");
  const setUp: Cost = ({ seconds }) => seconds.mesh + seconds.setup;
  const sides = [native, chromium].map((side) => costOf(side, ringing(100, 3, 1), setUp));
  row("100 × 100 × 100", ...(await inTurn(5, sides)).map(milliseconds));
}

export async function kernels(native: Side, chromium: Side): Promise<void> {
  table("A stage, natively", "Time", "Beside", "Share of that rate");
  for (const [name, example, what] of [
    [
      "Discontinuous Galerkin, degree 4, 5,000 cells",
      "dense",
      "faer's products of the same shapes",
    ],
    ["Godunov, 100,000 triangles", "stage", "Streaming its bytes"],
  ] as const) {
    const { ours, beside } = JSON.parse(
      execFileSync(release(`examples/${example}`), { encoding: "utf8" }),
    );
    row(name, milliseconds(ours), what, ratio(beside, ours, "%"));
  }

  table("A step", "Native", "Chromium", "Share of the native rate");
  const galerkin = {
    domain: SQUARE,
    mesh: { kind: "structured", h: 0.02 },
    method: { name: "dg", degree: 4 },
    mode: [1, 1],
    end_time: 0.012,
  };
  for (const [name, scene] of [
    ["Discontinuous Galerkin with RK4, degree 4, 5,000 cells", galerkin],
    ["MUSCL with Lax-Wendroff, 50,000 triangles", cavity(0.0068, {}, 0.08)],
    ["The same on 24,576 tetrahedra", { ...builtIn("cube"), mesh: { h: 1 / 16 }, end_time: 0.15 }],
  ] as const) {
    const [here, there] = await inTurn(15, [
      costOf(native, scene, perStep),
      costOf(chromium, scene, perStep),
    ]);
    row(name, milliseconds(here), milliseconds(there), ratio(here, there, "%"));
  }
}

/** Each has ten times the unknowns at its second size. A method in time takes as many steps at both. */
const GROWING: [name: string, scene: (scale: number) => object, cost: Cost][] = [
  ["MUSCL, a step", (scale) => cavity(0.0048 * scale, {}, 0.015 * scale), perStep],
  [
    "Discontinuous Galerkin, degree 4, a step",
    (scale) => cavity(0.03 * scale, { name: "dg", degree: 4 }, 0.008 * scale),
    perStep,
  ],
  [
    "Elements in time, degree 3, a step",
    (scale) => cavity(0.03 * scale, { name: "fetd", degree: 3 }, 0.02 * scale),
    perStep,
  ],
  [
    "Poisson, degree 4",
    (scale) => ({
      domain: SQUARE,
      mesh: { h: 0.03 * scale },
      method: { name: "poisson", degree: 4 },
      charge: 1,
    }),
    whole,
  ],
  [
    "Six modes, degree 4",
    (scale) => ({
      domain: DISC,
      mesh: { h: 0.08 * scale },
      method: { name: "modes", degree: 4, count: 6 },
    }),
    whole,
  ],
  [
    "Adapting on the L-shape, degree 2",
    (scale) => ({
      ...builtIn("l-corner"),
      mesh: { h: 0.5, adapt: { unknowns: Math.round(10_000 / scale ** 2) } },
      method: { name: "poisson", degree: 2 },
    }),
    whole,
  ],
  [
    "One frequency, degree 3",
    (scale) => ({
      ...builtIn("glass-cylinder"),
      mesh: { h: 0.11 * scale },
      method: { name: "helmholtz", degree: 3 },
    }),
    whole,
  ],
];

/** Time is native. Memory is how far a fresh module's grew, so it counts all that was ever needed at once. */
export async function growth(
  native: Side,
  peakOf: (scene: object) => Promise<{ bytes: number; unknowns: number }>,
): Promise<void> {
  table("Method", "Unknowns", "Growth of time", "Growth of memory", "Bytes an unknown");
  for (const [name, sceneAt, cost] of GROWING) {
    const scenes = [sceneAt(1), sceneAt(10 ** -0.5)] as const;
    const [quick, slow] = await inTurn(
      5,
      scenes.map((scene) => costOf(native, scene, cost)),
    );
    const [small, large] = [await peakOf(scenes[0]), await peakOf(scenes[1])];
    row(
      name,
      `${short(small.unknowns)} to ${short(large.unknowns)}`,
      ratio(slow, quick),
      `${short(large.bytes / small.bytes)}×`,
      short(large.bytes / large.unknowns),
    );
  }
}
