/** The time from a shape to an answer of a given accuracy, beside NGSolve. Each side's settings are searched for. */

import type { SweepPoint } from "../web/generated/types";
import { inTurn, milliseconds, ratio, row, table } from "./figures";
import { fromPyPI, type Report, type Side } from "./sides";
import { BAND, builtIn, DISC, SQUARE } from "./works";

/** The first zero of J₀, and the root of Trefethen and Betcke's eigenvalue. */
const DISC_WAVENUMBER = 2.404825557695773;
const L_WAVENUMBER = Math.sqrt(9.6397238440219);

type Matrices = number[][][][];

interface Attempt {
  name: string;
  work: object;
}

interface Entry<T> {
  /** Each runs from quick and rough to slow and accurate. */
  ladders: Attempt[][];
  error(answer: T): number;
}

interface Race<Ours, Theirs> {
  name: string;
  tolerance: number;
  ours: Entry<Ours>;
  theirs: Entry<Theirs>;
}

/** The quickest attempt that is within the tolerance. */
async function best<T>(
  side: Side,
  { ladders, error }: Entry<T>,
  tolerance: number,
): Promise<Attempt> {
  let found: Attempt | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const ladder of ladders) {
    for (const attempt of ladder) {
      let { seconds, answer } = await side<T>(attempt.work);
      if (seconds > 2 * least) break;
      if (answer === null || !(error(answer) < tolerance)) continue;
      for (let again = 0; again < 3; again++)
        seconds = Math.min(seconds, (await side(attempt.work)).seconds);
      if (seconds < least) [found, least] = [attempt, seconds];
      break;
    }
  }
  if (!found) throw new Error(`Nothing reached ${tolerance}.`);
  return found;
}

function disc(): Race<Report, number> {
  const sizes = [2, 1, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2];
  const ladders = (degrees: number[], work: (degree: number, h: number) => object): Attempt[][] =>
    degrees.map((degree) =>
      sizes.map((h) => ({ name: `degree ${degree}, h = ${h}`, work: work(degree, h) })),
    );
  const error = (k = 0): number => Math.abs(k / DISC_WAVENUMBER - 1);
  return {
    name: "The disc's lowest resonance to 10⁻⁸",
    tolerance: 1e-8,
    ours: {
      ladders: ladders([6, 5, 4], (degree, h) => ({
        scene: { domain: DISC, mesh: { h }, method: { name: "modes", count: 1, degree } },
      })),
      error: (report) => error(report.wavenumbers?.[0]),
    },
    theirs: {
      ladders: ladders([10, 9, 8, 7, 6, 5, 4], (degree, h) => ({ work: "disc", degree, h })),
      error,
    },
  };
}

function cavity(): Race<Report, number> {
  const sizes = [1, 0.5, 0.34, 0.25];
  const ours = (degree: number, kind: string, h: number): Attempt[] =>
    [1.9, 1.7, 1.4, 1.1, 0.8].map((courant) => ({
      name: `degree ${degree}, ${kind}, h = ${h}, Courant number ${courant}`,
      work: {
        scene: {
          domain: SQUARE,
          mesh: { kind, h },
          method: { name: "dg", degree, courant },
          mode: [1, 1],
          end_time: 1,
        },
      },
    }));
  const theirs = (degree: number, h: number): Attempt[] =>
    [50, 60, 70, 80, 100, 130].map((steps) => ({
      name: `degree ${degree}, h = ${h}, ${steps} steps`,
      work: { work: "cavity", degree, h, steps },
    }));
  return {
    name: "The square cavity's TM11 at t = 1 to 10⁻⁶",
    tolerance: 1e-6,
    ours: {
      ladders: [8, 7, 6, 5].flatMap((degree) =>
        ["crisscross", "structured"].flatMap((kind) => sizes.map((h) => ours(degree, kind, h))),
      ),
      error: (report) => report.error?.l2 ?? Number.NaN,
    },
    theirs: {
      ladders: [12, 11, 10, 9, 8, 7, 6].flatMap((degree) => sizes.map((h) => theirs(degree, h))),
      error: (error) => error,
    },
  };
}

function lShape(): Race<Report, number> {
  const counts = Array.from({ length: 16 }, (_, k) => Math.round(20 * 1.15 ** k) * 100);
  const ladders = (work: (degree: number, unknowns: number) => object): Attempt[][] =>
    [4, 5, 6, 3].map((degree) =>
      counts.map((unknowns) => ({
        name: `degree ${degree}, ${unknowns} unknowns`,
        work: work(degree, unknowns),
      })),
    );
  const error = (k = 0): number => Math.abs(k / L_WAVENUMBER - 1);
  const { domain } = builtIn("l-modes");
  return {
    name: "The L-shape's lowest resonance to 10⁻⁸, adaptively",
    tolerance: 1e-8,
    ours: {
      ladders: ladders((degree, unknowns) => ({
        scene: {
          domain,
          mesh: { h: 1, adapt: { unknowns } },
          method: { name: "modes", count: 1, degree },
        },
      })),
      error: (report) => error(report.wavenumbers?.[0]),
    },
    theirs: {
      ladders: ladders((degree, unknowns) => ({ work: "l_shape", degree, unknowns })),
      error,
    },
  };
}

/** The filter, with cells that shrink towards the corners of its irises. */
function gradedFilter(degree: number, h: number, growth: number): object {
  const outer = "hypot(abs(abs(x - 45) - 17.3) - 1, abs(y - 11.43) - 6)";
  const inner = "hypot(abs(x - 45) - 1, abs(y - 11.43) - 4.6)";
  return {
    ...builtIn("filter"),
    mesh: { h, size: `min(${2 * degree}, ${h} + ${growth} min(${outer}, ${inner}))` },
    method: { name: "helmholtz", degree },
    walls: { default: "pec" },
  };
}

/** Both sides are set against a far finer run of NGSolve's. */
async function filter(ngsolve: Side): Promise<Race<SweepPoint[], Matrices>> {
  const sweep = (degree: number, h: number, layers: number): object => ({
    work: "sweep",
    degree,
    h,
    layers,
    wavelengths: BAND,
  });
  const reference = (await ngsolve<Matrices>(sweep(7, 8, 6))).answer?.flat(2) ?? [];
  const error = (found: Matrices): number => {
    const entries = found.flat(2);
    return Math.max(
      ...reference.map(([re = 0, im = 0], k) =>
        Math.hypot(re - (entries[k]?.[0] ?? Number.NaN), im - (entries[k]?.[1] ?? Number.NaN)),
      ),
    );
  };
  return {
    name: "The filter's sweep of 81 points to 10⁻³",
    tolerance: 1e-3,
    ours: {
      ladders: [4, 3].flatMap((degree) =>
        [1, 0.7].map((growth) =>
          [0.04, 0.03, 0.02, 0.015].map((h) => ({
            name: `degree ${degree}, h = ${h} at the corners, growing by ${growth}`,
            work: { scene: gradedFilter(degree, h, growth), wavelengths: BAND },
          })),
        ),
      ),
      error: (points) => error(points.map(({ s }) => s ?? [])),
    },
    theirs: {
      ladders: [4, 5].flatMap((degree) =>
        [2, 3, 4].map((layers) =>
          [20, 8, 7, 6, 5].map((h) => ({
            name: `degree ${degree}, h = ${h}, ${layers} layers`,
            work: sweep(degree, h, layers),
          })),
        ),
      ),
      error,
    },
  };
}

export async function races(native: Side, chromium: Side): Promise<void> {
  const ngsolve = fromPyPI("ngsolve_peer.py");
  table("Work", "NGSolve", "Native", "Chromium", "Our settings", "NGSolve's");
  const run = async <Ours, Theirs>({
    name,
    tolerance,
    ...entries
  }: Race<Ours, Theirs>): Promise<void> => {
    const ours = await best(native, entries.ours, tolerance);
    const theirs = await best(ngsolve, entries.theirs, tolerance);
    const timer =
      (side: Side, { work }: Attempt) =>
      async (): Promise<number> =>
        (await side(work)).seconds;
    const [peer, ...ourTimes] = await inTurn(21, [
      timer(ngsolve, theirs),
      timer(native, ours),
      timer(chromium, ours),
    ]);
    row(
      name,
      milliseconds(peer),
      ...ourTimes.map((times) => `${milliseconds(times)}, ${ratio(peer, times)}`),
      ours.name,
      theirs.name,
    );
  };
  await run(disc());
  await run(cavity());
  await run(lShape());
  await run(await filter(ngsolve));
}
